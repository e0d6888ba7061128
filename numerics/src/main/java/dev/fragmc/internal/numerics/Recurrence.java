package dev.fragmc.internal.numerics;

import dev.fragmc.internal.common.Workers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The iteration {@code x = A x + b} in doubles, over the moving states of a chain. Lane 0 holds the
 * values, and each further lane their derivatives by one parameter.
 */
public final class Recurrence {
  /** A smaller value is taken for 0. */
  public static final double LEAST_VALUE = 1e-300;

  private final int[] indices;
  private final int size;
  private final int[] starts;
  private final int[] columns;
  private final double[][] weights;
  private final double[][] offsets;
  private double[][] current;
  private double[][] next;
  private int longestRow;

  /** The least row that is at or after each, or reads such a row. */
  private final int[] firstReaders;

  /** The greatest row that is at or before each, or reads such a row. */
  private final int[] lastReaders;

  /** Only rows in this range can change in the next step. On a long chain it is a narrow band. */
  private int activeFrom;

  private int activeTo;

  /**
   * Sets the iteration up. A state that does not move keeps its first value.
   *
   * @param entryLanes the coefficient of each entry of the matrix
   * @param diagonalLanes a further coefficient of each state's own value
   * @param rewardLanes what each state adds in every step
   */
  public Recurrence(
      SparsePattern matrix,
      BitSet moving,
      double[][] entryLanes,
      double @Nullable [][] diagonalLanes,
      double[][] startLanes,
      double @Nullable [][] rewardLanes) {
    int[] states = moving.stream().toArray();
    size = states.length;
    indices = new int[matrix.rows()];
    Arrays.fill(indices, -1);
    for (int i = 0; i < size; i++) {
      indices[states[i]] = i;
    }
    int lanes = startLanes.length;
    starts = new int[size + 1];
    columns = new int[matrix.entries() + size];
    weights = new double[lanes][columns.length];
    offsets = new double[lanes][size];
    current = new double[lanes][size];
    next = new double[lanes][size];
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = 0; i < size; i++) {
        current[lane][i] = startLanes[lane][states[i]];
        offsets[lane][i] = rewardLanes == null ? 0 : rewardLanes[lane][states[i]];
        starts[i + 1] = starts[i];
        if (diagonalLanes != null) {
          append(lane, i, i, diagonalLanes[lane][states[i]]);
        }
        addRow(matrix, states[i], lane, entryLanes, startLanes);
        longestRow =
            Math.max(
                longestRow,
                matrix.end(states[i]) - matrix.start(states[i]) + (diagonalLanes == null ? 0 : 1));
      }
    }
    activeTo = size;
    firstReaders = IntStream.range(0, size).toArray();
    lastReaders = firstReaders.clone();
    findReaders();
  }

  private void findReaders() {
    for (int row = 0; row < size; row++) {
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        firstReaders[columns[at]] = Math.min(firstReaders[columns[at]], row);
        lastReaders[columns[at]] = Math.max(lastReaders[columns[at]], row);
      }
    }
    for (int row = 1; row < size; row++) {
      lastReaders[row] = Math.max(lastReaders[row], lastReaders[row - 1]);
      firstReaders[size - 1 - row] =
          Math.min(firstReaders[size - 1 - row], firstReaders[size - row]);
    }
  }

  private void addRow(
      SparsePattern matrix, int state, int lane, double[][] entryLanes, double[][] startLanes) {
    int row = indices[state];
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      int target = matrix.target(e);
      if (indices[target] >= 0) {
        append(lane, row, indices[target], entryLanes[lane][e]);
      } else {
        offsets[lane][row] +=
            entryLanes[lane][e] * startLanes[0][target]
                + (lane == 0 ? 0 : entryLanes[0][e] * startLanes[lane][target]);
      }
    }
  }

  private void append(int lane, int row, int column, double weight) {
    columns[starts[row + 1]] = column;
    weights[lane][starts[row + 1]++] = weight;
  }

  public int size() {
    return size;
  }

  public int entries() {
    return starts[size];
  }

  /** Where a moving state stands in the lanes. */
  public int indexOf(int state) {
    return indices[state];
  }

  /** Bounds the relative error that a step adds, in a row of nonnegative numbers. */
  public double roundingPerStep() {
    return (longestRow + 2) * 0x1p-53;
  }

  public double[][] lanes() {
    return current;
  }

  /** How many steps make about a millisecond's work. */
  public long stepsPerReport() {
    return 1 + 500_000L / (size + entries());
  }

  /** Takes one step, in as many slices at once as there are helpers, plus one. */
  public void advance(@Nullable Workers helpers, int slices) {
    List<Future<Boolean>> pending =
        helpers == null
            ? List.of()
            : IntStream.range(1, slices)
                .mapToObj(slice -> helpers.submit(() -> advanceSlice(slice, slices)))
                .toList();
    advanceSlice(0, helpers == null ? 1 : slices);
    pending.forEach(Workers::await);
    swap();
    while (activeFrom < activeTo && isUnchanged(activeFrom)) {
      activeFrom++;
    }
    while (activeFrom < activeTo && isUnchanged(activeTo - 1)) {
      activeTo--;
    }
    if (activeFrom < activeTo) {
      activeFrom = firstReaders[activeFrom];
      activeTo = lastReaders[activeTo - 1] + 1;
    }
  }

  /**
   * Takes one step in some states, after which the others' values mean nothing. So the states must
   * read only those of the step before, and {@link #advance} cannot follow.
   */
  public void advanceOnly(int[] states) {
    for (int state : states) {
      advanceRows(indices[state], indices[state] + 1);
    }
    swap();
  }

  private boolean isUnchanged(int row) {
    for (int lane = 0; lane < current.length; lane++) {
      if (Double.compare(current[lane][row], next[lane][row]) != 0) {
        return false;
      }
    }
    return true;
  }

  private void swap() {
    double[][] previous = current;
    current = next;
    next = previous;
  }

  /** Whether the last step changed nothing, so that no later one will. */
  public boolean isFixed() {
    return activeFrom == activeTo;
  }

  /** One step of lane 0 applied to any vector. */
  public void apply(double[] from, double[] to) {
    multiplyAdd(weights[0], from, offsets[0], to, 0, size);
  }

  private boolean advanceSlice(int slice, int slices) {
    long active = (long) activeTo - activeFrom;
    advanceRows(
        activeFrom + (int) (active * slice / slices),
        activeFrom + (int) (active * (slice + 1) / slices));
    return true;
  }

  private void advanceRows(int from, int to) {
    for (int lane = 0; lane < current.length; lane++) {
      multiplyAdd(weights[0], current[lane], offsets[lane], next[lane], from, to);
      if (lane > 0) {
        multiplyAdd(weights[lane], current[0], next[lane], next[lane], from, to);
      }
    }
  }

  private void multiplyAdd(
      double[] coefficients, double[] vector, double[] addend, double[] result, int from, int to) {
    int at = starts[from];
    for (int row = from; row < to; row++) {
      double sum = addend[row];
      for (int end = starts[row + 1]; at < end; at++) {
        sum += coefficients[at] * vector[columns[at]];
      }
      // Arithmetic on subnormal numbers is a hundred times slower, and they carry no digits.
      result[row] = Math.abs(sum) < LEAST_VALUE ? 0 : sum;
    }
  }
}
