package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finishes a block of rounded constants that has become dense, in plain arrays of doubles whose
 * inner loop the JIT vectorises. The arithmetic is that of {@link SparseSystem}.
 */
final class DenseKernel {
  /** No product of two numbers between this and its inverse underflows or overflows. */
  private static final double SAFE = 1e-140;

  private final SparseSystem system;
  private final BitSet pending;
  private final int pivots;
  // The pending states come first in both lists.
  private final IntArrayList rowStates = new IntArrayList();
  private final IntArrayList columns = new IntArrayList();
  private final int[] columnIndex;

  private DenseKernel(SparseSystem system, BitSet pending) {
    this.system = system;
    this.pending = pending;
    pivots = pending.cardinality();
    columnIndex = new int[system.columns()];
    Arrays.fill(columnIndex, -1);
    pending.stream()
        .forEach(
            state -> {
              rowStates.add(state);
              include(state);
            });
    BitSet outsiders = new BitSet();
    pending.stream()
        .forEach(
            state -> {
              system
                  .predecessors(state)
                  .forEach(
                      source ->
                          outsiders.set(
                              source, !pending.get(source) && !system.isEliminated(source)));
              Row row = system.row(state);
              for (int at = 0; at < row.size; at++) {
                include(row.columns[at]);
              }
            });
    outsiders.stream().forEach(rowStates::add);
  }

  /** Eliminates the pending states, or changes nothing if an entry is parametric or extreme. */
  static boolean eliminate(SparseSystem system, BitSet pending, Effort effort) {
    DenseKernel kernel = new DenseKernel(system, pending);
    double[][] matrix = kernel.load();
    if (matrix.length == 0 || !kernel.reduce(matrix, effort)) {
      return false;
    }
    kernel.store(matrix);
    return true;
  }

  private void include(int column) {
    if (columnIndex[column] < 0) {
      columnIndex[column] = columns.size();
      columns.add(column);
    }
  }

  /** The pending rows, and of the other rows their entries for pending states. */
  private double[][] load() {
    double[][] matrix = new double[rowStates.size()][];
    for (int r = 0; r < matrix.length; r++) {
      matrix[r] = new double[columns.size()];
      Row row = system.row(rowStates.getInt(r));
      for (int at = 0; at < row.size; at++) {
        if (r < pivots || pending.get(row.columns[at])) {
          matrix[r][columnIndex[row.columns[at]]] = system.scalars().approximate(row.values[at]);
          if (!isSafe(matrix[r][columnIndex[row.columns[at]]])) {
            return new double[0][];
          }
        }
      }
    }
    return matrix;
  }

  private boolean reduce(double[][] matrix, Effort effort) {
    for (int p = 0; p < pivots; p++) {
      double[] pivot = matrix[p];
      double sum = 0;
      for (int c = p + 1; c < pivot.length; c++) {
        sum += system.isPayoff(columns.getInt(c)) ? 0 : pivot[c];
      }
      for (int c = p + 1; c < pivot.length; c++) {
        pivot[c] /= sum;
        if (!isSafe(pivot[c])) {
          return false;
        }
      }
      for (int r = p + 1; r < matrix.length; r++) {
        if (!isSafe(matrix[r][p])) {
          return false;
        }
        if (matrix[r][p] != 0) {
          addMultiple(matrix[r], matrix[r][p], pivot, p + 1);
        }
      }
      effort.spend(1, (long) (matrix.length - p) * (pivot.length - p));
    }
    return true;
  }

  private static void addMultiple(double[] row, double factor, double[] pivot, int from) {
    for (int c = from; c < row.length; c++) {
      row[c] += factor * pivot[c];
    }
  }

  private void store(double[][] matrix) {
    for (int r = 0; r < matrix.length; r++) {
      int state = rowStates.getInt(r);
      Row row = system.row(state);
      if (r < pivots) {
        system.retire(state, Scalars.ONE);
        row.clear();
      }
      for (int at = row.size - 1; at >= 0; at--) {
        if (pending.get(row.columns[at])) {
          row.removeAt(at);
        }
      }
      for (int c = Math.min(r + 1, pivots); c < columns.size(); c++) {
        if (matrix[r][c] == 0) {
          continue;
        }
        if (r < pivots) {
          row.append(columns.getInt(c), Scalars.ofDouble(matrix[r][c]));
        } else if (columns.getInt(c) == state) {
          row.looping = true;
        } else {
          system.add(state, columns.getInt(c), Scalars.ofDouble(matrix[r][c]));
        }
      }
    }
  }

  private static boolean isSafe(double value) {
    return value == 0 || (Math.abs(value) > SAFE && Math.abs(value) < 1 / SAFE);
  }
}
