package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A polynomial in t for each state, and one for the gain, as a candidate for the solution of some
 * {@link VaryingFlows}. Each coefficient takes one solve with the matrix at t = 0. Nothing rests on
 * how well they were found: only {@link #residuals} proves anything.
 */
final class Series {
  /** Covers the rounding of the sums that make up a bound. */
  private static final double MARGIN = 1.001;

  private final int paidExit;
  private final List<Potential> terms = new ArrayList<>();
  private final DoubleArrayList gains = new DoubleArrayList();

  /** A candidate with no term yet. One exit has the value 1, or with -1 none. */
  Series(int paidExit) {
    this.paidExit = paidExit;
  }

  int degree() {
    return terms.size() - 1;
  }

  void add(Approximation term) {
    terms.add(term.potential());
    gains.add(term.gain());
  }

  /** The payoffs of the equations for the next coefficient: what the earlier ones leave of it. */
  double[] nextPayoffs(VaryingFlows flows, IntFunction<TaylorModel> rewards) {
    SparsePattern pattern = flows.pattern();
    int power = terms.size();
    double[] payoffs = new double[flows.states()];
    for (int state = 0; state < payoffs.length; state++) {
      double sum = rewards.apply(state).coefficient(power);
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        double[] weight = flows.weight(e).coefficients();
        int target = pattern.target(e);
        if (power == 0 && paidExit >= 0 && target - payoffs.length == paidExit) {
          sum += weight[0];
        }
        for (int m = Math.min(power, weight.length - 1); m > 0; m--) {
          Potential term = terms.get(power - m);
          sum +=
              weight[m]
                  * (target < payoffs.length
                      ? term.rise(state, target)
                      : (exitValue(target - payoffs.length, power - m) - term.high()[state])
                          - term.low()[state]);
        }
      }
      payoffs[state] = sum;
    }
    return payoffs;
  }

  private double exitValue(int exit, int power) {
    return power == 0 && exit == paidExit ? 1 : 0;
  }

  /**
   * For each state, a size that its true residual passes at no t. As in {@link Approximation}, the
   * residual is made of differences between neighbours.
   */
  double[] residuals(VaryingFlows flows, IntFunction<TaylorModel> rewards, Monitor monitor) {
    SparsePattern pattern = flows.pattern();
    int count = terms.size();
    double[][] high = terms.stream().map(Potential::high).toArray(double[][]::new);
    double[][] low = terms.stream().map(Potential::low).toArray(double[][]::new);
    double[] residual = new double[count + TaylorModel.MAX_DEGREE];
    double[] bounds = new double[flows.states()];
    for (int state = 0; state < bounds.length; state++) {
      if (state % 4096 == 0) {
        monitor.check();
      }
      TaylorModel reward = rewards.apply(state);
      double size = reward.norm();
      double unknown = reward.remainder();
      System.arraycopy(reward.coefficients(), 0, residual, 0, reward.degree() + 1);
      for (int k = 0; k < count; k++) {
        residual[k] -= gains.getDouble(k);
        size += Math.abs(gains.getDouble(k));
      }
      double roundings = 5;
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        TaylorModel weight = flows.weight(e);
        double[] factors = weight.coefficients();
        int target = pattern.target(e);
        boolean stays = target < bounds.length;
        double span = 0;
        for (int k = 0; k < count; k++) {
          double coarse =
              (stays ? high[k][target] : exitValue(target - bounds.length, k)) - high[k][state];
          double fine = (stays ? low[k][target] : 0) - low[k][state];
          span += Math.abs(coarse) + Math.abs(fine);
          for (int m = 0; m < factors.length; m++) {
            residual[k + m] += factors[m] * (coarse + fine);
          }
        }
        size += weight.norm() * span;
        unknown += weight.remainder() * span;
        roundings += Math.min(count, factors.length);
      }
      double bound = unknown + roundings * Flows.UNIT * size + Double.MIN_NORMAL;
      for (int k = 0; k < residual.length; k++) {
        bound += Math.abs(residual[k]);
        residual[k] = 0;
      }
      bounds[state] = Double.isNaN(bound) ? Double.POSITIVE_INFINITY : MARGIN * bound;
    }
    return bounds;
  }

  /** The gain, or else the value of state 0, where that is off by at most {@code error}. */
  TaylorModel result(boolean gain, double error) {
    double[] coefficients = new double[terms.size()];
    Arrays.setAll(coefficients, k -> gain ? gains.getDouble(k) : terms.get(k).at(0));
    return new TaylorModel(
        coefficients, MARGIN * (error + Flows.UNIT * TaylorModel.of(coefficients).norm()));
  }
}
