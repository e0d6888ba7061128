package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tells the states of a chain apart in one sweep from its end, if it has no cycles but self-loops.
 * A state's class is then fixed by its weights into the classes of its successors. It joins the
 * highest of those, if it is like that class's states, or else stands above them all.
 */
final class AcyclicMarks {
  private static final int STATES_PER_CHECK = 4096;

  /** Stands in a mark for the class that the mark is of. */
  private static final long OWN_CLASS = 0x0123_4567_89AB_CDEFL;

  private static final int UNSEEN = 0;
  private static final int ON_PATH = -1;

  private final Matrix rows;
  private final Signatures signatures;
  private final Monitor monitor;
  private final long[] marks;

  /** For a marked state, how many classes lie on the longest path from it. */
  private final int[] heights;

  // The states being searched, each with the entry that it has come to.
  private int[] path = new int[64];
  private int depth;
  private int marked;

  private AcyclicMarks(Matrix rows, Signatures signatures, Monitor monitor) {
    this.rows = rows;
    this.signatures = signatures;
    this.monitor = monitor;
    marks = new long[rows.rows()];
    heights = new int[rows.rows()];
  }

  /** A number for each state that bisimilar states share, or null as soon as a cycle is met. */
  static long @Nullable [] of(Matrix rows, Signatures signatures, Monitor monitor) {
    AcyclicMarks search = new AcyclicMarks(rows, signatures, monitor);
    return search.markAll() ? search.marks : null;
  }

  private boolean markAll() {
    // Later states mostly lie nearer to the end, so that in this order the searches are short.
    for (int root = marks.length - 1; root >= 0; root--) {
      if (heights[root] == UNSEEN && !markFrom(root)) {
        return false;
      }
    }
    return true;
  }

  private boolean markFrom(int root) {
    enter(root);
    while (depth > 0) {
      int state = path[depth - 2];
      int entry = path[depth - 1]++;
      if (entry == rows.end(state)) {
        depth -= 2;
        mark(state);
        continue;
      }
      int target = rows.target(entry);
      if (leadsOn(state, target) && heights[target] == ON_PATH) {
        return false;
      }
      if (leadsOn(state, target) && heights[target] == UNSEEN) {
        enter(target);
      }
    }
    return true;
  }

  private boolean leadsOn(int state, int target) {
    return target != state && target < marks.length;
  }

  private void enter(int state) {
    if (depth == path.length) {
      path = Arrays.copyOf(path, 2 * depth);
    }
    heights[state] = ON_PATH;
    path[depth++] = state;
    path[depth++] = rows.start(state);
  }

  private void mark(int state) {
    int height = 0;
    long highest = OWN_CLASS;
    for (int e = rows.start(state); e < rows.end(state); e++) {
      int target = rows.target(e);
      if (leadsOn(state, target) && heights[target] > height) {
        height = heights[target];
        highest = marks[target];
      }
    }
    marks[state] = OWN_CLASS;
    boolean joins = height > 0 && markWithin(highest, state) == highest;
    marks[state] = joins ? highest : markWithin(OWN_CLASS, state);
    heights[state] = joins ? height : height + 1;
    if (++marked % STATES_PER_CHECK == 0) {
      monitor.check();
    }
  }

  /** The mark that a state has if the states with the mark {@code own} are in its class. */
  private long markWithin(long own, int state) {
    PrimeField field = signatures.field();
    long sum = 0;
    for (int e = rows.start(state); e < rows.end(state); e++) {
      int target = rows.target(e);
      if (target < marks.length) {
        long mark = marks[target] == own ? OWN_CLASS : marks[target];
        sum = field.add(sum, field.multiply(mark, signatures.weights()[rows.weight(e)]));
      }
    }
    return Sieve.mark(signatures.keys()[state], signatures.scaled(state, sum));
  }
}
