package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A problem's chain while it is restructured (Algorithm 4). Auxiliary states are numbered after the
 * exits. Every change is journalled, so that a failed candidate can take all of its own back.
 */
final class WorkingChain {

  private final Problem problem;
  private final List<Row> rows = new ArrayList<>();
  private final int[][] predecessors;
  private final Deque<Runnable> journal = new ArrayDeque<>();

  WorkingChain(Problem problem) {
    this.problem = problem;
    Matrix backward = problem.rows().transposed();
    predecessors = new int[problem.states()][];
    for (int state = 0; state < problem.states(); state++) {
      rows.add(Row.of(problem, state));
      predecessors[state] = targets(backward, state);
    }
    rows.addAll(Collections.nCopies(problem.exits(), Row.EXIT));
  }

  private static int[] targets(Matrix matrix, int row) {
    int[] targets = new int[matrix.end(row) - matrix.start(row)];
    for (int i = 0; i < targets.length; i++) {
      targets[i] = matrix.target(matrix.start(row) + i);
    }
    return targets;
  }

  Problem problem() {
    return problem;
  }

  /** The rows of the states, the exits and the auxiliary states. */
  List<Row> rows() {
    return Collections.unmodifiableList(rows);
  }

  Row row(int state) {
    return rows.get(state);
  }

  int[] successors(int state) {
    return rows.get(state).targets();
  }

  /** The predecessors of an original state, with auxiliary states looked through. */
  int[] predecessors(int state) {
    return predecessors[state];
  }

  boolean isOriginal(int state) {
    return state < problem.states();
  }

  /**
   * RestructureTrans: sends the given predecessors of a state straight to its successors. They take
   * their share of its reward along.
   */
  void bypass(int state, IntArrayList sources) {
    Circuit circuit = problem.circuit();
    Row through = row(state);
    int leaving = through.looping() ? Circuit.ZERO : Circuit.ONE;
    for (int weight : through.weights()) {
      leaving = through.looping() ? circuit.add(leaving, weight) : leaving;
    }
    for (int source : sources.toIntArray()) {
      Row old = row(source);
      IntArrayList targets = new IntArrayList(old.targets());
      IntArrayList weights = new IntArrayList(old.weights());
      int factor = circuit.divide(weights.removeInt(targets.indexOf(state)), leaving);
      targets.rem(state);
      boolean looping = old.looping();
      for (int i = 0; i < through.targets().length; i++) {
        int target = through.targets()[i];
        int weight = circuit.multiply(factor, through.weights()[i]);
        int at = targets.indexOf(target);
        if (target == source) {
          looping = true;
        } else if (at >= 0) {
          weights.set(at, circuit.add(weights.getInt(at), weight));
        } else {
          targets.add(target);
          weights.add(weight);
          addPredecessor(target, source);
        }
      }
      replaceRow(
          source,
          new Row(
              targets.toIntArray(),
              weights.toIntArray(),
              looping,
              circuit.add(old.reward(), circuit.multiply(factor, through.reward()))));
    }
    IntArrayList remaining = new IntArrayList(predecessors[state]);
    remaining.removeAll(sources);
    replacePredecessors(state, remaining.toIntArray());
  }

  /** RestructureState: puts a new state on each transition to a target that {@code leaves}. */
  IntArrayList divert(int state, IntPredicate leaves) {
    Row old = row(state);
    int[] targets = old.targets().clone();
    IntArrayList added = new IntArrayList();
    for (int i = 0; i < targets.length; i++) {
      if (leaves.test(targets[i])) {
        rows.add(Row.auxiliary(targets[i]));
        journal.push(() -> rows.remove(rows.size() - 1));
        targets[i] = rows.size() - 1;
        added.add(targets[i]);
      }
    }
    replaceRow(state, new Row(targets, old.weights(), old.looping(), old.reward()));
    return added;
  }

  void commit() {
    journal.clear();
  }

  /** Takes back every change since the last commit. */
  void rollBack() {
    while (!journal.isEmpty()) {
      journal.pop().run();
    }
  }

  private void addPredecessor(int state, int source) {
    if (isOriginal(state)) {
      int[] extended = Arrays.copyOf(predecessors[state], predecessors[state].length + 1);
      extended[extended.length - 1] = source;
      replacePredecessors(state, extended);
    }
  }

  private void replacePredecessors(int state, int[] replacement) {
    int[] old = predecessors[state];
    journal.push(() -> predecessors[state] = old);
    predecessors[state] = replacement;
  }

  private void replaceRow(int state, Row replacement) {
    Row old = rows.set(state, replacement);
    journal.push(() -> rows.set(state, old));
  }
}
