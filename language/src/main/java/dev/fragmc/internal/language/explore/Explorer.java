package dev.fragmc.internal.language.explore;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.FutureTask;

/**
 * Breadth-first exploration. Helper threads expand batches of states ahead; this thread numbers
 * their successors strictly in order, so the result does not depend on the number of threads.
 */
public final class Explorer {
  private static final int BATCH = 1024;
  private static final int BATCHES_PER_THREAD = 4;

  private final CompiledModel model;
  private final Code deciding;
  private final int exploredWhole;
  private final long maxStates;
  private final Monitor monitor;
  private final StateStore store;
  private final Matrix.Builder matrix;
  private final BitSet deadlocks = new BitSet();
  private final StateGenerator.Expander expander;
  private final Successors scratch;
  private final long[] current;
  private int recorded;
  private boolean complete = true;

  private Explorer(CompiledModel model, EarlyStop stop, long maxStates, Monitor monitor) {
    this.model = model;
    deciding = model.compile(stop.deciding());
    exploredWhole = stop.exploredWhole();
    this.maxStates = maxStates;
    this.monitor = monitor;
    store = new StateStore(model.layout().words());
    matrix = new Matrix.Builder(model.circuit());
    expander = model.generator().newExpander();
    scratch = new Successors(model.layout().words());
    current = new long[model.layout().words()];
  }

  /** Explores a model as far as {@code stop} lets it. */
  public static StateSpace explore(
      CompiledModel model, EarlyStop stop, long maxStates, int threads, Monitor monitor) {
    monitor.phase("generating states");
    return new Explorer(model, stop, maxStates, monitor).run(threads);
  }

  private StateSpace run(int threads) {
    model.generator().initialStates(state -> number(state, 0));
    int initialCount = store.size();
    while (recorded < store.size() && (threads == 1 || store.size() - recorded < 2 * BATCH)) {
      expandHere();
    }
    if (recorded < store.size()) {
      expandInParallel(threads);
    }
    store.seal();
    if (!deadlocks.isEmpty()) {
      monitor.warn(
          Words.count(deadlocks.cardinality(), "deadlock state")
              + " given a self-loop, such as "
              + model.layout().describe(store.read(deadlocks.nextSetBit(0), current)));
    }
    return new StateSpace(
        model,
        store,
        new Chain(matrix.build(), model.model().continuous()),
        initialCount,
        deadlocks,
        complete);
  }

  private void expandHere() {
    store.read(recorded, current);
    scratch.truncate(0);
    if (isCutOff(recorded, current)) {
      complete = false;
      scratch.add(current, Circuit.ONE);
    } else {
      expander.expand(current, scratch, true);
    }
    addRow(scratch, 0, scratch.size());
  }

  private boolean isCutOff(int index, long[] state) {
    try {
      return index >= exploredWhole && deciding.run(state) != 0;
    } catch (NoValue reportedWithItsProperty) {
      return false;
    }
  }

  private void expandInParallel(int threads) {
    Deque<Batch> ahead = new ArrayDeque<>();
    Deque<Batch> spare = new ArrayDeque<>();
    try (Workers helpers = new Workers(threads - 1)) {
      int handedOut = recorded;
      while (recorded < store.size()) {
        for (;
            store.size() - handedOut >= BATCH && ahead.size() < BATCHES_PER_THREAD * threads;
            handedOut += BATCH) {
          ahead.add((spare.isEmpty() ? new Batch() : spare.pop()).start(handedOut, helpers));
        }
        if (ahead.isEmpty()) {
          expandHere();
          handedOut = recorded;
          continue;
        }
        // Rather than wait for the first batch, expand those that no helper has begun.
        for (Iterator<Batch> batches = ahead.descendingIterator();
            batches.hasNext() && !ahead.element().task.isDone(); ) {
          batches.next().task.run();
        }
        ahead.element().addRows();
        spare.push(ahead.remove());
      }
    }
  }

  private void addRow(Successors successors, int from, int to) {
    for (int i = from; i < to; i++) {
      matrix.add(number(successors.states(), successors.start(i)), successors.weight(i));
    }
    if (from == to) {
      deadlocks.set(recorded);
      matrix.add(recorded, Circuit.ONE);
    }
    matrix.endRow();
    if (++recorded % (8 * BATCH) == 0) {
      monitor.progress(store.size(), 0);
    }
  }

  private int number(long[] words, int start) {
    int index = store.add(words, start);
    if (index >= maxStates) {
      throw Failures.limit(
          "the model has more than "
              + Words.count(maxStates, "state")
              + ", of which "
              + Words.grouped(recorded)
              + " were expanded; raise --max-states, or make the model smaller");
    }
    return index;
  }

  /** Consecutive states, expanded by whichever thread gets to them first. */
  private final class Batch {
    private static final int LEFT_OVER = -1;

    private final long[][] states = new long[BATCH][model.layout().words()];
    private final int[] counts = new int[BATCH];
    private final StateGenerator.Expander own = model.generator().newExpander();
    private final Successors successors = new Successors(model.layout().words());
    private FutureTask<Boolean> task = new FutureTask<>(() -> true);

    Batch start(int first, Workers helpers) {
      for (int i = 0; i < BATCH; i++) {
        store.read(first + i, states[i]);
      }
      task = new FutureTask<>(() -> expand(first), true);
      helpers.execute(task);
      return this;
    }

    private void expand(int first) {
      successors.truncate(0);
      for (int i = 0; i < BATCH; i++) {
        int before = successors.size();
        boolean expanded = !isCutOff(first + i, states[i]) && tryExpanding(states[i]);
        counts[i] = expanded ? successors.size() - before : LEFT_OVER;
        successors.truncate(expanded ? successors.size() : before);
      }
    }

    private boolean tryExpanding(long[] state) {
      try {
        return own.expand(state, successors, false);
      } catch (FragmcException metAgainInOrder) {
        return false;
      }
    }

    void addRows() {
      Workers.await(task);
      int from = 0;
      for (int count : counts) {
        if (count == LEFT_OVER) {
          expandHere();
        } else {
          addRow(successors, from, from + count);
          from += count;
        }
      }
    }
  }
}
