package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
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
    // By wedge, state and place in the polynomial.
    double[][][] coefficients = new double[wedges][states][jumps + 1];
    double[][] spare = new double[wedges == 0 ? 0 : states][jumps + 1];
    WeightRows rows = new WeightRows(wedges == 0 ? 0 : jumps + 1);
    double[][] sums = new double[spots.size()][states];
    List<JumpWeights> weights = new ArrayList<>();
    List<List<JumpWeights>> inWedges = new ArrayList<>();
    for (Spot spot : spots) {
      monitor.check();
      JumpWeights own = new JumpWeights(spot, 1, losses.cut());
      weights.add(own);
      inWedges.add(spot.wedge() == Spot.NO_WEDGE ? List.of() : List.of(own));
    }
    double[] unlimited = start;
    for (int n = 0; n <= jumps; n++) {
      monitor.progress(n, jumps);
      for (int h = 0; h < wedges; h++) {
        double[][] previous = coefficients[h];
        chain.step(previous, spare, n, monitor);
        coefficients[h] = spare;
        spare = previous;
      }
      for (int s = 0; levels != null && s < states; s++) {
        raiseDegree(levels, coefficients, s, n, unlimited[s], overspent);
      }
      for (int i = 0; i < sums.length; i++) {
        if (spots.get(i).wedge() == Spot.NO_WEDGE) {
          addTo(sums[i], weights.get(i).of(n), unlimited);
        }
      }
      for (int next = 0; wedges > 0 && next < sums.length; ) {
        monitor.check();
        next = rows.load(inWedges, next, n);
        addProducts(rows, spots, coefficients, sums);
      }
      unlimited = chain.step(unlimited);
    }
    losses.addSeries(chain, levels, jumps, 1);
    return sums;
  }

  /** Turns a state's n coefficients, which have taken a step, into those after n jumps. */
  private static void raiseDegree(
      Levels levels,
      double[][][] coefficients,
      int state,
      int n,
      double unlimited,
      double overspent) {
    // In wedges below the state's own reward, start from no budget at all and go up.
    double carried = overspent;
    for (int h = 0; h < levels.of(state); h++) {
      double[] values = coefficients[h][state];
      double last = levels.carryUp(h, state, carried, values, n);
      System.arraycopy(values, 0, values, 1, n);
      values[0] = carried;
      carried = last;
    }
    // In those above it, start from a budget that cannot be spent and go down.
    carried = unlimited;
    for (int h = levels.wedges() - 1; h >= levels.of(state); h--) {
      coefficients[h][state][n] = carried;
      carried = levels.carryDown(h, state, carried, coefficients[h][state], n);
    }
  }

  private void addProducts(
      WeightRows rows, List<Spot> spots, double[][][] coefficients, double[][] sums) {
    for (int s = 0; s < chain.states(); s++) {
      for (int row = 0; row < rows.size(); row++) {
        int spot = rows.owner(row);
        sums[spot][s] += rows.times(row, coefficients[spots.get(spot).wedge()][s]);
      }
    }
  }

  static void addTo(double[] sum, double weight, double[] values) {
    addTo(sum, weight, values, 0, sum.length);
  }

  static void addTo(double[] sum, double weight, double[] values, int from, int to) {
    if (weight != 0) {
      for (int i = from; i < to; i++) {
        sum[i] += weight * values[i];
      }
    }
  }
}
