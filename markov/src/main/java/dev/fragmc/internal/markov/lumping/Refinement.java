package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Supplier;

/**
 * The coarsest partition in which the states of a block have equal weight into every block. Valmari
 * and Franceschinis, "Simple O(m log n) time Markov chain lumping" (2010). Parametric weights are
 * compared by their fingerprints, so a sum costs one modular addition.
 */
final class Refinement {
  /** Past the seeds of the parameters. */
  private static final long BLOCK_SEEDS = 1L << 40;

  private final Matrix predecessors;
  private final Signatures signatures;
  private final PrimeField field;
  private final long[] prints;
  private final Blocks blocks;
  private final long[] sums;
  private final IntArrayList touched = new IntArrayList();
  private final IntArrayList touchedBlocks = new IntArrayList();
  private final IntArrayList cuts = new IntArrayList();

  private Refinement(Matrix predecessors, Signatures signatures, int[] blockOf) {
    this.predecessors = predecessors;
    this.signatures = signatures;
    field = signatures.field();
    prints = signatures.weights();
    blocks = new Blocks(blockOf);
    sums = new long[blockOf.length];
  }

  /**
   * Each state's block, numbered in the order of their first states. Among millions of states one
   * prime could confuse two, so the result is checked with a second, and refined further if need
   * be.
   *
   * @param rows a matrix whose weights are indices into those of the signatures
   */
  static int[] blocks(Matrix rows, Signatures first, Supplier<Signatures> second, Monitor monitor) {
    long[] marks = AcyclicMarks.of(rows, first, monitor);
    int[] blockOf =
        marks != null
            ? new Sieve(rows, first, marks, monitor).numbered()
            : refined(rows, first, first.keys(), monitor);
    if (blockOf[blockOf.length - 1] == blockOf.length - 1) {
      return blockOf;
    }
    Signatures check = second.get();
    while (true) {
      long[] keys = weightsIntoBlocks(rows, check, blockOf);
      if (isConstantOnBlocks(keys, blockOf)) {
        return blockOf;
      }
      blockOf = refined(rows, first, keys, monitor);
    }
  }

  private static int[] refined(Matrix rows, Signatures signatures, long[] keys, Monitor monitor) {
    Sieve sieve = new Sieve(rows, signatures, keys, monitor);
    if (sieve.settle()) {
      return sieve.numbered();
    }
    // A state that is alone in its block cannot be split off, so its transitions do not matter.
    return new Refinement(rows.transposed(sieve.openStates()), signatures, sieve.numbered())
        .run(monitor);
  }

  /**
   * For each state, one number that stands for its block and, unless it is alone there, for its key
   * and its weight into every block.
   */
  private static long[] weightsIntoBlocks(Matrix rows, Signatures signatures, int[] blockOf) {
    PrimeField field = signatures.field();
    long[] marks = new long[blockOf.length];
    int[] sizes = new int[blockOf.length];
    for (int state = 0; state < marks.length; state++) {
      marks[state] = field.sample(BLOCK_SEEDS + 2L * blockOf[state]) >>> 1;
      sizes[blockOf[state]]++;
    }
    long[] sums = new long[blockOf.length];
    for (int state = 0; state < sums.length; state++) {
      sums[state] = field.sample(BLOCK_SEEDS + 2L * blockOf[state] + 1);
      if (sizes[blockOf[state]] > 1) {
        long own =
            field.add(signatures.keys()[state], signatures.weightIntoClasses(rows, state, marks));
        sums[state] = field.add(sums[state], own);
      }
    }
    return sums;
  }

  private static boolean isConstantOnBlocks(long[] values, int[] blockOf) {
    int[] firsts = representatives(blockOf);
    for (int state = 0; state < values.length; state++) {
      if (values[state] != values[firsts[blockOf[state]]]) {
        return false;
      }
    }
    return true;
  }

  private int[] run(Monitor monitor) {
    // Every block is a splitter once, in the order in which they are made.
    for (int next = 0; next < blocks.count(); next++) {
      splitBy(next);
      if (next % 4096 == 0) {
        monitor.progress(next, 0);
      }
    }
    return blocks.numbered();
  }

  private void splitBy(int splitter) {
    weigh(splitter);
    for (int i = 0; i < touched.size(); i++) {
      int state = touched.getInt(i);
      if (blocks.mark(state)) {
        touchedBlocks.add(blocks.of(state));
      }
    }
    for (int i = 0; i < touchedBlocks.size(); i++) {
      split(touchedBlocks.getInt(i));
    }
    touched.clear();
    touchedBlocks.clear();
  }

  /** Sums, for each state, its weight into the splitter. */
  private void weigh(int splitter) {
    for (int at = blocks.start(splitter); at < blocks.end(splitter); at++) {
      weighPredecessors(blocks.stateAt(at));
    }
  }

  private void weighPredecessors(int state) {
    for (int e = predecessors.start(state); e < predecessors.end(state); e++) {
      int source = predecessors.target(e);
      if (sums[source] == 0) {
        touched.add(source);
      }
      sums[source] = field.add(sums[source], prints[predecessors.weight(e)]);
    }
  }

  /**
   * Splits a block by its marked states' sums. The largest part keeps the number, and is not queued
   * again.
   */
  private void split(int block) {
    int start = blocks.start(block);
    int end = blocks.end(block);
    int marked = blocks.markedEnd(block);
    if (end - start == 1) {
      sums[blocks.stateAt(start)] = 0;
      blocks.shrink(block, start, end);
      return;
    }
    for (int at = start; at < marked && signatures.scales() != null; at++) {
      int state = blocks.stateAt(at);
      sums[state] = signatures.scaled(state, sums[state]);
    }
    cuts.clear();
    cuts.add(start);
    group(start, marked);
    if (marked < end) {
      cuts.add(end);
    }
    for (int at = start; at < marked; at++) {
      sums[blocks.stateAt(at)] = 0;
    }
    int largest = 0;
    for (int part = 1; part + 1 < cuts.size(); part++) {
      largest =
          cuts.getInt(part + 1) - cuts.getInt(part)
                  > cuts.getInt(largest + 1) - cuts.getInt(largest)
              ? part
              : largest;
    }
    for (int part = 0; part + 1 < cuts.size(); part++) {
      if (part != largest) {
        blocks.add(cuts.getInt(part), cuts.getInt(part + 1));
      }
    }
    blocks.shrink(block, cuts.getInt(largest), cuts.getInt(largest + 1));
  }

  /** Brings equal sums together, and notes where each run ends: a three-way quicksort. */
  private void group(int start, int end) {
    int from = start;
    while (from < end) {
      long pivot = sums[blocks.stateAt((from + end) >>> 1)];
      int below = from;
      int above = end;
      for (int at = from; at < above; ) {
        // Fingerprints are as good as random, so the pivot is, and the recursion stays shallow.
        long sum = sums[blocks.stateAt(at)];
        if (sum == pivot) {
          at++;
        } else {
          blocks.swap(sum < pivot ? at++ : at, sum < pivot ? below++ : --above);
        }
      }
      group(from, below);
      cuts.add(above);
      from = above;
    }
  }

  /** The first state of each block. */
  static int[] representatives(int[] blockOf) {
    IntArrayList firsts = new IntArrayList();
    for (int state = 0; state < blockOf.length; state++) {
      if (blockOf[state] == firsts.size()) {
        firsts.add(state);
      }
    }
    return firsts.toIntArray();
  }
}
