package dev.fragmc.internal.numerics.linear;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import java.util.HashMap;
import java.util.Map;

/** The direct method: both triangular factors of some flows, made and used without subtraction. */
final class Factors implements Inverse {
  /** An entry of the factors costs five roundings when it is made, and more in sums and solves. */
  private static final double ROUNDINGS_PER_ENTRY = 5;

  private static final double PARALLEL_MULTIPLICATIONS = 1e8;

  private final Fronts fronts;
  private final double[] totals;
  private final double[] sums;
  // For each front and each of its pivots, the entries after the pivot.
  private final double[][] rows;
  private final double[][] columns;

  Factors(Fronts fronts, Flows flows, int threads, Monitor monitor) {
    this.fronts = fronts;
    totals = flows.totals();
    sums = new double[totals.length];
    rows = new double[fronts.count()][];
    columns = new double[fronts.count()][];
    try (Crew crew = new Crew(fronts.multiplications() < PARALLEL_MULTIPLICATIONS ? 1 : threads)) {
      factor(flows, new DenseFront(fronts.widest(), crew, monitor), monitor);
    }
  }

  private void factor(Flows flows, DenseFront dense, Monitor monitor) {
    double[] leaks = new double[totals.length];
    for (int at = 0; at < leaks.length; at++) {
      leaks[at] = flows.leaks()[fronts.stateAt(at)] / totals[fronts.stateAt(at)];
    }
    int[] local = new int[totals.length];
    Map<Integer, double[]> rests = new HashMap<>();
    for (int front = 0; front < fronts.count(); front++) {
      int start = fronts.start(front);
      int pivots = fronts.pivots(front);
      int[] border = fronts.border(front);
      int width = pivots + border.length;
      double[][] matrix = dense.cleared(width);
      for (int k = 0; k < width; k++) {
        int position = k < pivots ? start + k : border[k - pivots];
        local[position] = k;
        matrix[k][width] = leaks[position];
      }
      addEntries(front, flows, local, matrix);
      for (int child = fronts.firstChild(front);
          child != Fronts.NONE;
          child = fronts.nextChild(child)) {
        addRest(requireNonNull(rests.remove(child)), fronts.border(child), local, matrix);
      }
      dense.eliminate(pivots, sums, start);
      keep(front, matrix, pivots, width);
      double[] rest = new double[border.length * border.length];
      for (int r = 0; r < border.length; r++) {
        System.arraycopy(matrix[pivots + r], pivots, rest, r * border.length, border.length);
        leaks[border[r]] = matrix[pivots + r][width];
      }
      rests.put(front, rest);
      if (front % 1024 == 1023) {
        monitor.progress(start, totals.length);
      }
    }
  }

  private void addEntries(int front, Flows flows, int[] local, double[][] matrix) {
    for (int at = fronts.firstEntry(front); at < fronts.firstEntry(front + 1); at++) {
      int source = fronts.source(at);
      int target = flows.pattern().target(fronts.entry(at));
      matrix[local[fronts.position(source)]][local[fronts.position(target)]] =
          flows.weights()[fronts.entry(at)] / totals[source];
    }
  }

  private static void addRest(double[] rest, int[] border, int[] local, double[][] matrix) {
    int at = 0;
    for (int source : border) {
      double[] row = matrix[local[source]];
      for (int target : border) {
        row[local[target]] += rest[at++];
      }
    }
  }

  private void keep(int front, double[][] matrix, int pivots, int width) {
    int size = (int) ((long) pivots * (2 * width - pivots - 1) / 2);
    double[] row = new double[size];
    double[] column = new double[size];
    int at = 0;
    for (int k = 0; k < pivots; k++) {
      System.arraycopy(matrix[k], k + 1, row, at, width - k - 1);
      for (int r = k + 1; r < width; r++) {
        column[at++] = matrix[r][k];
      }
    }
    rows[front] = row;
    columns[front] = column;
  }

  @Override
  public double[] solve(double[] payoffs, double reduction) {
    return substitute(payoffs, false);
  }

  @Override
  public double[] solveTransposed(double[] seeds, double reduction) {
    return substitute(seeds, true);
  }

  private double[] substitute(double[] given, boolean transposed) {
    double[] values = new double[totals.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = given[fronts.stateAt(at)] / (transposed ? 1 : totals[fronts.stateAt(at)]);
    }
    for (int front = 0; front < fronts.count(); front++) {
      scatter(front, (transposed ? rows : columns)[front], values, !transposed);
    }
    for (int front = fronts.count() - 1; front >= 0; front--) {
      gather(front, (transposed ? columns : rows)[front], values, transposed);
    }
    double[] solution = new double[values.length];
    for (int state = 0; state < solution.length; state++) {
      solution[state] = values[fronts.position(state)] / (transposed ? totals[state] : 1);
    }
    return solution;
  }

  private void scatter(int front, double[] factor, double[] values, boolean divides) {
    int end = fronts.start(front + 1);
    int at = 0;
    for (int pivot = fronts.start(front); pivot < end; pivot++) {
      double value = divides ? values[pivot] / sums[pivot] : values[pivot];
      values[pivot] = value;
      for (int later = pivot + 1; later < end; later++) {
        values[later] += factor[at++] * value;
      }
      for (int later : fronts.border(front)) {
        values[later] += factor[at++] * value;
      }
    }
  }

  private void gather(int front, double[] factor, double[] values, boolean divides) {
    int end = fronts.start(front + 1);
    int[] border = fronts.border(front);
    int first = factor.length;
    for (int pivot = end - 1; pivot >= fronts.start(front); pivot--) {
      first -= end - pivot - 1 + border.length;
      int at = first;
      double sum = values[pivot];
      for (int later = pivot + 1; later < end; later++) {
        sum += factor[at++] * values[later];
      }
      for (int later : border) {
        sum += factor[at++] * values[later];
      }
      values[pivot] = divides ? sum / sums[pivot] : sum;
    }
  }

  @Override
  public double roundings() {
    return ROUNDINGS_PER_ENTRY * fronts.factorSize();
  }
}
