package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The iteration {@code x = A x + b} in doubles, over the moving states of a chain. Lane 0 holds the
 * values, and each further lane their derivatives by one parameter.
 */
final class Recurrence {
  private final int[] indices;
  private final int size;
  private final int[] starts;
  private final int[] columns;
  private final double[][] weights;
  private final double[][] offsets;
  private double[][] current;
  private double[][] next;

  /**
   * Sets the iteration up.
   *
   * @param entryLanes the coefficient of each entry of the matrix
   * @param startLanes each state's first value, which a state that does not move keeps
   * @param rewardLanes what each state adds in every step
   */
  Recurrence(
      Matrix matrix,
      BitSet moving,
      double[][] entryLanes,
      double[][] startLanes,
      double @Nullable [][] rewardLanes) {
    size = moving.cardinality();
    int[] states = moving.stream().toArray();
    indices = new int[matrix.rows()];
    Arrays.fill(indices, -1);
    for (int i = 0; i < size; i++) {
      indices[states[i]] = i;
    }
    int lanes = startLanes.length;
    starts = new int[size + 1];
    columns = new int[matrix.entries()];
    weights = new double[lanes][matrix.entries()];
    offsets = new double[lanes][size];
    current = new double[lanes][size];
    next = new double[lanes][size];
    int at = 0;
    for (int i = 0; i < size; i++) {
      for (int lane = 0; lane < lanes; lane++) {
        current[lane][i] = startLanes[lane][states[i]];
        offsets[lane][i] = rewardLanes == null ? 0 : rewardLanes[lane][states[i]];
      }
      for (int e = matrix.start(states[i]); e < matrix.end(states[i]); e++) {
        int target = matrix.target(e);
        for (int lane = 0; lane < lanes; lane++) {
          if (indices[target] >= 0) {
            weights[lane][at] = entryLanes[lane][e];
          } else {
            offsets[lane][i] +=
                entryLanes[lane][e] * startLanes[0][target]
                    + (lane == 0 ? 0 : entryLanes[0][e] * startLanes[lane][target]);
          }
        }
        if (indices[target] >= 0) {
          columns[at++] = indices[target];
        }
      }
      starts[i + 1] = at;
    }
  }

  /** The steps of a DTMC; {@code purpose} is as for {@link Context#number}. */
  static Recurrence ofSteps(
      Context context, BitSet moving, int[] start, int @Nullable [] rewards, String purpose) {
    Matrix matrix = context.chain().matrix();
    BitSet touched = matrix.reachable(moving, moving);
    return new Recurrence(
        matrix,
        moving,
        context.lanes(weightsOf(matrix, moving), purpose),
        context.lanes(within(start, touched), purpose),
        rewards == null ? null : context.lanes(within(rewards, moving), purpose));
  }

  /** The weights of the given rows, and zero for the rest, which may then depend on anything. */
  static int[] weightsOf(Matrix matrix, BitSet rows) {
    int[] weights = matrix.weights();
    for (int s = rows.nextClearBit(0); s < matrix.rows(); s = rows.nextClearBit(s + 1)) {
      Arrays.fill(weights, matrix.start(s), matrix.end(s), Circuit.ZERO);
    }
    return weights;
  }

  static int[] within(int[] nodes, BitSet states) {
    return States.fill(nodes.clone(), States.complement(states, nodes.length), Circuit.ZERO);
  }

  /** Where a moving state stands in the lanes. */
  int indexOf(int state) {
    return indices[state];
  }

  double[][] lanes() {
    return current;
  }

  /** How many steps make about a millisecond's work. */
  long stepsPerReport() {
    return 1 + 500_000L / (size + starts[size]);
  }

  /** Takes one step, and gives the largest change in any lane. */
  double advance() {
    double change = 0;
    for (int lane = 0; lane < current.length; lane++) {
      double[] from = current[lane];
      double[] to = next[lane];
      for (int i = 0; i < size; i++) {
        double value =
            offsets[lane][i]
                + dot(weights[0], from, i)
                + (lane == 0 ? 0 : dot(weights[lane], current[0], i));
        // Arithmetic on subnormal numbers is a hundred times slower, and they carry no digits.
        to[i] = Math.abs(value) < Double.MIN_NORMAL ? 0 : value;
        change = Math.max(change, Math.abs(to[i] - from[i]));
      }
    }
    double[][] previous = current;
    current = next;
    next = previous;
    return change;
  }

  private double dot(double[] coefficients, double[] vector, int row) {
    double sum = 0;
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      sum += coefficients[at] * vector[columns[at]];
    }
    return sum;
  }
}
