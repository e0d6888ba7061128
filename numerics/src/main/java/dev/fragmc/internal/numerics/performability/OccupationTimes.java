package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sericola, "Occupation times in Markov processes" (2000), on vectors: the expected value at a
 * time, if the reward until then is within a budget. Within a wedge that is, after n jumps, a
 * Bernstein polynomial in the budget, whose coefficients are means of those after n-1 jumps.
 * O(levels N² transitions) for N jumps.
 */
public final class OccupationTimes {
  private final UniformChain chain;
  private final int jumps;
  private final Losses losses;
  private final Monitor monitor;

  /** Follows paths for so many jumps, which must be enough for every spot that is asked for. */
  public OccupationTimes(UniformChain chain, int jumps, Losses losses, Monitor monitor) {
    this.chain = chain;
    this.jumps = jumps;
    this.losses = losses;
    this.monitor = monitor;
  }

  /** The expectation of {@code start} at each of some spots that have no wedge. */
  public double[][] at(List<Spot> spots, double[] start) {
    return at(spots, start, null, 0);
  }

  /** The same at any spots, where a path that has spent too much is worth {@code overspent}. */
  public double[][] at(List<Spot> spots, double[] start, @Nullable Levels given, double overspent) {
    Levels levels = spots.stream().allMatch(spot -> spot.wedge() == Spot.NO_WEDGE) ? null : given;
    int states = chain.states();
    int wedges = levels == null ? 0 : levels.wedges();
    double[][][] now = new double[wedges][jumps + 1][states];
    double[][][] stepped = new double[wedges][jumps][states];
    double[][] sums = new double[spots.size()][states];
    List<JumpWeights> weights = new ArrayList<>();
    for (Spot spot : spots) {
      monitor.check();
      weights.add(new JumpWeights(spot, losses.cut()));
    }
    double[] unlimited = start.clone();
    double[] scratch = new double[states];
    for (int n = 0; n <= jumps; n++) {
      monitor.progress(n, jumps);
      if (levels != null) {
        step(now, stepped, n);
        raiseDegree(levels, now, stepped, n, unlimited, overspent);
      }
      for (int i = 0; i < sums.length; i++) {
        JumpWeights weight = weights.get(i);
        int wedge = spots.get(i).wedge();
        if (weight.from(n) <= weight.to(n)) {
          monitor.check();
          Arrays.fill(scratch, 0);
          for (int k = weight.from(n); k <= weight.to(n); k++) {
            addTo(scratch, weight.of(n, k), wedge == Spot.NO_WEDGE ? unlimited : now[wedge][k]);
          }
          addTo(sums[i], 1, scratch);
        }
      }
      chain.steps().apply(unlimited, scratch);
      System.arraycopy(scratch, 0, unlimited, 0, states);
    }
    losses.addSeries(chain, levels, jumps, 1);
    return sums;
  }

  private void step(double[][][] now, double[][][] stepped, int n) {
    long stepsPerReport = chain.steps().stepsPerReport();
    for (int h = 0; h < now.length; h++) {
      for (int k = 0; k < n; k++) {
        if (k % stepsPerReport == 0) {
          monitor.check();
        }
        chain.steps().apply(now[h][k], stepped[h][k]);
      }
    }
  }

  private static void raiseDegree(
      Levels levels,
      double[][][] now,
      double[][][] stepped,
      int n,
      double[] unlimited,
      double overspent) {
    // In wedges below a state's own reward, start from no budget at all and go up.
    for (int h = 0; h < now.length; h++) {
      int[] states = levels.above(h);
      for (int s : states) {
        now[h][0][s] = h == 0 ? overspent : now[h - 1][n][s];
      }
      for (int k = 1; k <= n; k++) {
        levels.blend(h, states, stepped[h][k - 1], now[h][k - 1], now[h][k]);
      }
    }
    // In those above it, start from a budget that cannot be spent and go down.
    for (int h = now.length - 1; h >= 0; h--) {
      int[] states = levels.below(h);
      for (int s : states) {
        now[h][n][s] = h == now.length - 1 ? unlimited[s] : now[h + 1][0][s];
      }
      for (int k = n - 1; k >= 0; k--) {
        levels.blend(h, states, stepped[h][k], now[h][k + 1], now[h][k]);
      }
    }
  }

  static void addTo(double[] sum, double weight, double[] values) {
    for (int i = 0; weight != 0 && i < sum.length; i++) {
      sum[i] += weight * values[i];
    }
  }
}
