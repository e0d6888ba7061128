package dev.fragmc.internal.markov;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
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

  private volatile @Nullable Components components;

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
    Matrix other = new Matrix(rows, starts, targets, replacements);
    other.components = components;
    return other;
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
    return transposed(States.all(rows));
  }

  /** The same, with the entries of the chosen rows alone. */
  public Matrix transposed(BitSet chosen) {
    int[] next = new int[rows + 2];
    for (int row = chosen.nextSetBit(0); row >= 0; row = chosen.nextSetBit(row + 1)) {
      countTargets(row, next);
    }
    for (int row = 2; row < next.length; row++) {
      next[row] += next[row - 1];
    }
    Matrix transposed = new Matrix(rows, next, new int[next[rows + 1]], new int[next[rows + 1]]);
    for (int row = chosen.nextSetBit(0); row >= 0; row = chosen.nextSetBit(row + 1)) {
      scatter(row, transposed);
    }
    return transposed;
  }

  private void countTargets(int row, int[] counts) {
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      if (targets[e] < rows) {
        counts[targets[e] + 2]++;
      }
    }
  }

  private void scatter(int row, Matrix transposed) {
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      if (targets[e] < rows) {
        int at = transposed.starts[targets[e] + 1]++;
        transposed.targets[at] = row;
        transposed.weights[at] = weights[e];
      }
    }
  }

  /** How many entries these rows have together. */
  public int entriesOf(int[] chosen) {
    int count = 0;
    for (int row : chosen) {
      count += starts[row + 1] - starts[row];
    }
    return count;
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

  /** The strongly connected components, which are found once. */
  public Components components() {
    Components found = components;
    if (found == null) {
      found = new Components(pattern());
      components = found;
    }
    return found;
  }

  /** Builds a matrix row by row, adding up weights that go to the same target. */
  public static final class Builder {
    private static final int SCANNED = 16;

    private final Circuit circuit;
    private final IntArrayList starts = IntArrayList.of(0);
    private int[] targets;
    private int[] weights;
    private int size;
    private int rowStart;

    // A bit for each target of this row, modulo 64: most new targets need no search.
    private long residues;

    // For a long row, each target's entry. What earlier rows left there fails the test in find.
    private int[] entryOf = new int[0];
    private int indexedTo;

    public Builder(Circuit circuit) {
      this(circuit, 16);
    }

    /** A builder with room for so many entries before it must grow. */
    public Builder(Circuit circuit, int capacity) {
      this.circuit = circuit;
      targets = new int[capacity];
      weights = new int[capacity];
    }

    public void add(int target, int weight) {
      if (weight == Circuit.ZERO) {
        return;
      }
      int entry = (residues & (1L << target)) == 0 ? -1 : find(target);
      if (entry >= 0) {
        weights[entry] = circuit.add(weights[entry], weight);
        return;
      }
      if (size == targets.length) {
        grow();
      }
      residues |= 1L << target;
      targets[size] = target;
      weights[size++] = weight;
    }

    /** Adds the entries of another matrix's row, with new numbers for their targets. */
    public void addRow(Matrix other, int row, int[] numbers) {
      for (int e = other.start(row); e < other.end(row); e++) {
        add(numbers[other.target(e)], other.weight(e));
      }
    }

    private void grow() {
      if (size > Integer.MAX_VALUE / 3 * 2 - 8) {
        throw Failures.limit("the model has more than " + Words.count(size, "transition"));
      }
      targets = Arrays.copyOf(targets, Math.max(16, size + size / 2));
      weights = Arrays.copyOf(weights, targets.length);
    }

    private int find(int target) {
      if (size - rowStart > SCANNED) {
        return findInLongRow(target);
      }
      for (int e = rowStart; e < size; e++) {
        if (targets[e] == target) {
          return e;
        }
      }
      return -1;
    }

    private int findInLongRow(int target) {
      for (int e = Math.max(rowStart, indexedTo); e < size; e++) {
        if (targets[e] >= entryOf.length) {
          entryOf = IntArrays.grow(entryOf, targets[e] + 1);
        }
        entryOf[targets[e]] = e;
      }
      indexedTo = size;
      int entry = target < entryOf.length ? entryOf[target] : -1;
      return entry >= rowStart && targets[entry] == target ? entry : -1;
    }

    public void endRow() {
      starts.add(size);
      rowStart = size;
      residues = 0;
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
