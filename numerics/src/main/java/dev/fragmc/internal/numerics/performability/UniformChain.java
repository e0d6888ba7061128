package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import java.util.BitSet;

/** A CTMC as a step, and the rate at which steps are taken. Its vectors hold all states. */
public final class UniformChain {
  /** About a millisecond's work. */
  private static final int WORK_PER_CHECK = 1_000_000;

  private final SparsePattern pattern;
  private final double[] jumps;
  private final double[] stays;
  private final double rate;
  private final double errorPerStep;

  /**
   * The chain in which all but the {@code moving} states are absorbing.
   *
   * @param inputError the relative error of the rates
   */
  public UniformChain(SparsePattern all, double[] rates, BitSet moving, double inputError) {
    Generator generator = new Generator(all, moving, new double[][] {rates}, new double[0][]);
    rate = generator.uniformRate();
    stays = new double[all.rows()];
    BitSet kept = new BitSet();
    int longestRow = 0;
    for (int s = 0; s < stays.length; s++) {
      stays[s] = moving.get(s) ? (rate - generator.exit(0, s)) / rate : 1;
      for (int e = all.start(s); e < all.end(s); e++) {
        kept.set(e, moving.get(s) && all.target(e) != s);
      }
      longestRow = Math.max(longestRow, all.end(s) - all.start(s));
    }
    pattern = all.select(kept::get);
    jumps = kept.stream().mapToDouble(e -> rates[e] / rate).toArray();
    // It counts twice, as the diagonal is a sum of the row's other entries.
    errorPerStep = 2 * ((longestRow + 3) * 0x1p-53 + inputError);
  }

  public double rate() {
    return rate;
  }

  int states() {
    return stays.length;
  }

  /** Bounds the relative error that a step adds. */
  double errorPerStep() {
    return errorPerStep;
  }

  /** The expectation of some values after a step. */
  double[] step(double[] values) {
    double[] stepped = new double[stays.length];
    for (int s = 0; s < stepped.length; s++) {
      double sum = stays[s] * values[s];
      for (int e = pattern.start(s); e < pattern.end(s); e++) {
        sum += jumps[e] * values[pattern.target(e)];
      }
      stepped[s] = sum < Recurrence.LEAST_VALUE ? 0 : sum;
    }
    return stepped;
  }

  /** The same for {@code count} values in each state, which lie side by side for speed. */
  void step(double[][] from, double[][] to, int count, Monitor monitor) {
    long work = WORK_PER_CHECK;
    for (int s = 0; s < stays.length; s++) {
      if (work >= WORK_PER_CHECK) {
        monitor.check();
        work = 0;
      }
      double stay = stays[s];
      double[] own = from[s];
      double[] sums = to[s];
      for (int k = 0; k < count; k++) {
        sums[k] = stay * own[k];
      }
      for (int e = pattern.start(s); e < pattern.end(s); e++) {
        OccupationTimes.addTo(sums, jumps[e], from[pattern.target(e)], 0, count);
      }
      work += (1L + pattern.end(s) - pattern.start(s)) * count;
    }
  }
}
