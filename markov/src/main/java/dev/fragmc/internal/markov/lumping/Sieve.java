package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Tells states apart by rounds of hashing along their rows. A round is one sweep in the order of
 * memory, and a few settle most chains, above all those that do not lump. But a round looks only
 * one step further, so the sieve gives up where classes come slowly. It never parts bisimilar
 * states.
 */
final class Sieve {
  private static final int STATES_PER_CHECK = 1024;

  /** In sweeps over all states: about what {@link Refinement} takes on a chain that never lumps. */
  private static final int MAX_SWEEPS = 32;

  private final Matrix rows;
  private final Signatures signatures;
  private final Monitor monitor;
  private final long[] marks;
  private final int[] firstOfClass;
  private final boolean[] accompanied;

  // The states that share their class. The others keep their marks, and cost nothing further.
  private final int[] open;
  private final long[] nextMarks;
  private int openCount;

  private final int[] table;
  private int classes;

  /** Starts from the classes of states with equal keys. */
  Sieve(Matrix rows, Signatures signatures, long[] keys, Monitor monitor) {
    this.rows = rows;
    this.signatures = signatures;
    this.monitor = monitor;
    openCount = keys.length;
    marks = new long[openCount];
    firstOfClass = new int[openCount];
    accompanied = new boolean[openCount];
    open = new int[openCount];
    nextMarks = new long[openCount];
    table = new int[tableSize(openCount)];
    for (int state = 0; state < openCount; state++) {
      open[state] = state;
      nextMarks[state] = mark(keys[state], 1);
    }
    classify();
  }

  private static int tableSize(int states) {
    return (int) Math.min(1 << 30, 4L * Integer.highestOneBit(states));
  }

  static long mark(long before, long news) {
    return HashCommon.murmurHash3(HashCommon.mix(before) + news + 1) >>> 3;
  }

  /** Splits classes while that pays, and tells whether none can be split further. */
  boolean settle() {
    long budget = (long) MAX_SWEEPS * marks.length;
    int lastGain = 0;
    while (openCount > 0) {
      budget -= 2L * openCount;
      int before = classes;
      // Counting the classes costs as much as a sweep, so it follows every other one.
      sweep();
      for (int from = 0; from < openCount; from += STATES_PER_CHECK) {
        adopt(from, Math.min(openCount, from + STATES_PER_CHECK));
      }
      sweep();
      classify();
      int gain = classes - before;
      if (gain == 0) {
        return true;
      }
      // Classes first multiply, and near the end their gain dwindles. A steady gain can go on long.
      boolean multiplying = gain >= before;
      boolean ending = gain < lastGain || gain >= (marks.length - classes) / 8;
      if (openCount > 0 && (budget < 0 || !(multiplying || ending))) {
        return false;
      }
      lastGain = gain;
    }
    return true;
  }

  private void sweep() {
    for (int from = 0; from < openCount; from += STATES_PER_CHECK) {
      monitor.check();
      hash(from, Math.min(openCount, from + STATES_PER_CHECK));
    }
  }

  private void adopt(int from, int to) {
    for (int i = from; i < to; i++) {
      marks[open[i]] = nextMarks[i];
    }
  }

  private void hash(int from, int to) {
    for (int i = from; i < to; i++) {
      nextMarks[i] = mark(marks[open[i]], signatures.weightIntoClasses(rows, open[i], marks));
    }
  }

  /** Adopts the new marks, counts the classes, and closes the states that are alone in theirs. */
  private void classify() {
    int size = tableSize(openCount);
    Arrays.fill(table, 0, size, 0);
    classes = marks.length - openCount;
    for (int from = 0; from < openCount; from += STATES_PER_CHECK) {
      enter(from, Math.min(openCount, from + STATES_PER_CHECK), size - 1);
    }
    int kept = 0;
    for (int from = 0; from < openCount; from += STATES_PER_CHECK) {
      kept = keepAccompanied(from, Math.min(openCount, from + STATES_PER_CHECK), kept);
    }
    openCount = kept;
  }

  private void enter(int from, int to, int mask) {
    for (int i = from; i < to; i++) {
      int state = open[i];
      long mark = nextMarks[i];
      marks[state] = mark;
      int slot = (int) mark & mask;
      while (table[slot] != 0 && marks[table[slot] - 1] != mark) {
        slot = (slot + 1) & mask;
      }
      if (table[slot] == 0) {
        table[slot] = state + 1;
        classes++;
      }
      int first = table[slot] - 1;
      firstOfClass[state] = first;
      accompanied[state] = first != state;
      accompanied[first] = first != state;
    }
  }

  private int keepAccompanied(int from, int to, int keptBefore) {
    int kept = keptBefore;
    for (int i = from; i < to; i++) {
      int state = open[i];
      open[kept] = state;
      kept += accompanied[state] ? 1 : 0;
    }
    return kept;
  }

  /** The states that are not alone in their class. */
  BitSet openStates() {
    BitSet states = new BitSet(marks.length);
    for (int i = 0; i < openCount; i++) {
      states.set(open[i]);
    }
    return states;
  }

  /** Each state's class, numbered in the order of their first states. */
  int[] numbered() {
    int[] classOf = new int[marks.length];
    int next = 0;
    for (int state = 0; state < classOf.length; state++) {
      classOf[state] = firstOfClass[state] == state ? next++ : classOf[firstOfClass[state]];
    }
    return classOf;
  }
}
