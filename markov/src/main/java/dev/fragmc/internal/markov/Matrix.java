package dev.fragmc.internal.markov;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Sparse rows of circuit nodes. Entry {@code e} of row {@code s} lies between {@code start(s)} and
 * {@code end(s)}. A row has each target once and no zero weight.
 */
public final class Matrix {
  private final int rows;
  private final int[] starts;
  private final int[] targets;
  private final int[] weights;

  private Matrix(int rows, int[] starts, int[] targets, int[] weights) {
    this.rows = rows;
    this.starts = starts;
    this.targets = targets;
    this.weights = weights;
  }

  public int rows() {
    return rows;
  }

  public int entries() {
    return starts[rows];
  }

  public int start(int row) {
    return starts[row];
  }

  public int end(int row) {
    return starts[row + 1];
  }

  public int target(int entry) {
    return targets[entry];
  }

  public int weight(int entry) {
    return weights[entry];
  }

  /** A copy of every entry's weight. */
  public int[] weights() {
    return Arrays.copyOf(weights, entries());
  }

  /** The same pattern with other weights, none of them zero. */
  public Matrix withWeights(int[] replacements) {
    return new Matrix(rows, starts, targets, replacements);
  }

  /** The sum of a row's weights. */
  public int rowSum(Circuit circuit, int row) {
    int sum = Circuit.ZERO;
    for (int e = start(row); e < end(row); e++) {
      sum = circuit.add(sum, weights[e]);
    }
    return sum;
  }

  /** The columns as rows, leaving out targets that have no row. */
  public Matrix transposed() {
    int[] next = new int[rows + 2];
    for (int e = 0; e < entries(); e++) {
      if (targets[e] < rows) {
        next[targets[e] + 2]++;
      }
    }
    for (int row = 2; row < next.length; row++) {
      next[row] += next[row - 1];
    }
    int[] sources = new int[next[rows + 1]];
    int[] moved = new int[sources.length];
    for (int row = 0; row < rows; row++) {
      for (int e = starts[row]; e < starts[row + 1]; e++) {
        if (targets[e] < rows) {
          int at = next[targets[e] + 1]++;
          sources[at] = row;
          moved[at] = weights[e];
        }
      }
    }
    return new Matrix(rows, next, sources, moved);
  }

  /**
   * The states reached from {@code from} by paths that go on only from states in {@code through}.
   */
  public BitSet reachable(BitSet from, BitSet through) {
    return pattern().reachable(from, through);
  }

  /** The states reached from {@code from} by paths that enter only states in {@code within}. */
  public BitSet spread(BitSet from, BitSet within) {
    return pattern().spread(from, within);
  }

  public SparsePattern pattern() {
    return new SparsePattern(rows, starts, targets);
  }

  /** Builds a matrix row by row, adding up weights that go to the same target. */
  public static final class Builder {
    private static final int SCANNED = 16;

    private final Circuit circuit;
    private final IntArrayList starts = IntArrayList.of(0);
    private int[] targets = new int[16];
    private int[] weights = new int[16];
    private int size;
    private int rowStart;
    private @Nullable Int2IntOpenHashMap longRow;

    public Builder(Circuit circuit) {
      this.circuit = circuit;
    }

    public void add(int target, int weight) {
      if (weight == Circuit.ZERO) {
        return;
      }
      int entry = find(target);
      if (entry >= 0) {
        weights[entry] = circuit.add(weights[entry], weight);
        return;
      }
      if (size == targets.length) {
        if (size > Integer.MAX_VALUE / 3 * 2 - 8) {
          throw Failures.limit("the model has more than " + Words.count(size, "transition"));
        }
        targets = Arrays.copyOf(targets, size + size / 2);
        weights = Arrays.copyOf(weights, targets.length);
      }
      if (longRow != null) {
        longRow.put(target, size);
      }
      targets[size] = target;
      weights[size++] = weight;
    }

    private int find(int target) {
      if (size - rowStart <= SCANNED) {
        for (int e = rowStart; e < size; e++) {
          if (targets[e] == target) {
            return e;
          }
        }
        return -1;
      }
      if (longRow == null) {
        longRow = new Int2IntOpenHashMap();
        for (int e = rowStart; e < size; e++) {
          longRow.put(targets[e], e);
        }
      }
      return longRow.getOrDefault(target, -1);
    }

    public void endRow() {
      starts.add(size);
      rowStart = size;
      longRow = null;
    }

    /** Ends a row of probabilities. A lone entry is 1, even where only a condition says so. */
    public void endDistribution() {
      if (size - rowStart == 1) {
        weights[rowStart] = Circuit.ONE;
      }
      endRow();
    }

    public Matrix build() {
      return new Matrix(starts.size() - 1, starts.elements(), targets, weights);
    }
  }

  /** The weights of the given rows, and zero for the rest, which may then depend on anything. */
  public int[] weightsOf(BitSet chosen) {
    int[] copy = weights();
    for (int s = chosen.nextClearBit(0); s < rows; s = chosen.nextClearBit(s + 1)) {
      Arrays.fill(copy, start(s), end(s), Circuit.ZERO);
    }
    return copy;
  }
}
