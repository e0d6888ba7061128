package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.numerics.DenseElimination;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** Hands a block of rounded constants that has become dense to {@link DenseElimination}. */
final class DenseKernel {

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
          system.scalars().inherit(row.values[at]);
          if (!DenseElimination.isSafe(matrix[r][columnIndex[row.columns[at]]])) {
            return new double[0][];
          }
        }
      }
    }
    return matrix;
  }

  private boolean reduce(double[][] matrix, Effort effort) {
    BitSet payoffs = new BitSet();
    for (int c = 0; c < columns.size(); c++) {
      payoffs.set(c, system.isPayoff(columns.getInt(c)));
    }
    system.scalars().countRounded(2L * (pivots + 1) * matrix.length);
    return DenseElimination.reduce(matrix, pivots, payoffs, work -> effort.spend(1, work));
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
}
