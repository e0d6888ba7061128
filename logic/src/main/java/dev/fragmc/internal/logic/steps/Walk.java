package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A run of steps back through a DTMC: in each, a moving state gets its reward plus the mean of its
 * successors' values. Only the values of the needed states have to come out right.
 */
record Walk(
    Context context,
    int[] start,
    BitSet moving,
    int @Nullable [] rewards,
    long count,
    BitSet needed) {
  static final String TOO_LONG = "the step bound is too large to unroll";

  Matrix matrix() {
    return context.chain().matrix();
  }

  /** The transitions out of the moving states. */
  long entries() {
    return rowLengths().sum();
  }

  long longestRow() {
    return rowLengths().max().orElse(0);
  }

  private LongStream rowLengths() {
    Matrix matrix = matrix();
    return moving.stream().mapToLong(state -> matrix.end(state) - matrix.start(state));
  }

  /** The errors of the values that the walk starts from. */
  InputErrors givenErrors() {
    return InputErrors.of(context.circuit(), startsRead());
  }

  /** The first values, with zero for those that no moving state reads. */
  int[] startsRead() {
    return States.within(start, matrix().reachable(moving, moving));
  }

  /** The same walk without the states that paths from the needed ones cannot leave in time. */
  Walk withinReach() {
    Matrix matrix = matrix();
    BitSet near = States.both(needed, moving);
    IntArrayList found = new IntArrayList(near.stream().toArray());
    int next = 0;
    for (long depth = 1; depth < count && next < found.size(); depth++) {
      for (int end = found.size(); next < end; next++) {
        int state = found.getInt(next);
        for (int e = matrix.start(state); e < matrix.end(state); e++) {
          if (!near.get(matrix.target(e)) && moving.get(matrix.target(e))) {
            near.set(matrix.target(e));
            found.add(matrix.target(e));
          }
        }
      }
    }
    return new Walk(context, start, near, rewards, count, needed);
  }
}
