package dev.fragmc.internal.numerics.uniformisation;

import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The rates of a CTMC's moving states as numbers, with the value that each state starts from.
 *
 * @param rates a lane of the matrix's entries for the values, and one for each derivative
 */
public record Generator(SparsePattern matrix, BitSet moving, double[][] rates, double[][] start) {

  /** A little room above the fastest state keeps the uniformised chain from being periodic. */
  private static final double HEADROOM = 1.02;

  /** The rate at which a state is left. */
  public double exit(int lane, int state) {
    double sum = 0;
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      sum += matrix.target(e) == state ? 0 : rates[lane][e];
    }
    return sum;
  }

  /** A rate that no state is left faster than. */
  public double uniformRate() {
    return Math.max(
        Double.MIN_NORMAL,
        HEADROOM * moving.stream().mapToDouble(state -> exit(0, state)).max().orElse(0));
  }

  /** The steps of the chain uniformised at a rate (Jensen 1953). */
  public Recurrence uniformised(double rate) {
    double[][] jumps = new double[rates.length][matrix.entries()];
    double[][] stays = new double[rates.length][matrix.rows()];
    for (int lane = 0; lane < rates.length; lane++) {
      for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
        stays[lane][s] = ((lane == 0 ? rate : 0) - exit(lane, s)) / rate;
        for (int e = matrix.start(s); e < matrix.end(s); e++) {
          jumps[lane][e] = matrix.target(e) == s ? 0 : rates[lane][e] / rate;
        }
      }
    }
    return new Recurrence(matrix, moving, jumps, stays, start, null);
  }

  /** The same chain with one lane, which starts from other values. */
  public Generator from(double[] values) {
    return new Generator(matrix, moving, new double[][] {rates[0]}, new double[][] {values});
  }

  /** A value that is equal for generators whose iterates are. */
  public List<Object> key() {
    int[] targets = new int[matrix.entries()];
    Arrays.setAll(targets, matrix::target);
    return List.of(
        moving,
        IntArrayList.wrap(targets),
        IntArrayList.wrap(moving.stream().map(matrix::end).toArray()),
        Arrays.stream(rates).map(DoubleArrayList::wrap).toList(),
        Arrays.stream(start).map(DoubleArrayList::wrap).toList());
  }
}
