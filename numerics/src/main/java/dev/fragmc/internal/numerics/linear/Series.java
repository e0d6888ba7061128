package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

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

  /** The number of coefficients so far. */
  int size() {
    return terms.size();
  }

  void add(Approximation term) {
    terms.add(term.potential());
    gains.add(term.gain());
  }

  /** The payoffs of the equations for the next coefficient: what the earlier ones leave of it. */
  double[] nextPayoffs(VaryingFlows flows, IntFunction<Approximant> rewards) {
    SparsePattern pattern = flows.pattern();
    int next = terms.size();
    // The pairs of a weight's monomial and an earlier term whose product is the next monomial.
    IntArrayList pairs = new IntArrayList();
    for (int m = 1; m <= next; m++) {
      int k = IntArrayList.wrap(flows.basis().products(m)).indexOf(next);
      if (k >= 0) {
        pairs.add(m);
        pairs.add(k);
      }
    }
    double[] payoffs = new double[flows.states()];
    for (int state = 0; state < payoffs.length; state++) {
      double sum = rewards.apply(state).coefficient(next);
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        double[] weight = flows.weight(e).coefficients;
        int target = pattern.target(e);
        if (next == 0 && paidExit >= 0 && target - payoffs.length == paidExit) {
          sum += weight[0];
        }
        for (int i = 0; i < pairs.size() && pairs.getInt(i) < weight.length; i += 2) {
          int k = pairs.getInt(i + 1);
          Potential term = terms.get(k);
          sum +=
              weight[pairs.getInt(i)]
                  * (target < payoffs.length
                      ? term.rise(state, target)
                      : (exitValue(target - payoffs.length, k) - term.high()[state])
                          - term.low()[state]);
        }
      }
      payoffs[state] = sum;
    }
    return payoffs;
  }

  private double exitValue(int exit, int monomial) {
    return monomial == 0 && exit == paidExit ? 1 : 0;
  }

  /**
   * For each state, a size that its true residual passes at no t. As in {@link Approximation}, the
   * residual is made of differences between neighbours.
   */
  double[] residuals(VaryingFlows flows, IntFunction<Approximant> rewards, Monitor monitor) {
    SparsePattern pattern = flows.pattern();
    int count = terms.size();
    double[][] high = terms.stream().map(Potential::high).toArray(double[][]::new);
    double[][] low = terms.stream().map(Potential::low).toArray(double[][]::new);
    PowerBasis basis = flows.basis();
    double[] residual = new double[basis.count(basis.order())];
    int[][] products =
        IntStream.range(0, residual.length).mapToObj(basis::products).toArray(int[][]::new);
    double[] rises = new double[count];
    // The sizes of the rises from each term on.
    double[] spans = new double[count + 1];
    double[] bounds = new double[flows.states()];
    for (int state = 0; state < bounds.length; state++) {
      if (state % 1024 == 0) {
        monitor.check();
      }
      Approximant reward = rewards.apply(state);
      double size = reward.norm();
      double unknown = reward.remainder();
      System.arraycopy(reward.coefficients, 0, residual, 0, reward.coefficients.length);
      for (int k = 0; k < count; k++) {
        residual[k] -= gains.getDouble(k);
        size += Math.abs(gains.getDouble(k));
      }
      double roundings = 5;
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        Approximant weight = flows.weight(e);
        double[] factors = weight.coefficients;
        int target = pattern.target(e);
        boolean stays = target < bounds.length;
        for (int k = count - 1; k >= 0; k--) {
          double coarse =
              (stays ? high[k][target] : exitValue(target - bounds.length, k)) - high[k][state];
          double fine = (stays ? low[k][target] : 0) - low[k][state];
          spans[k] = spans[k + 1] + Math.abs(coarse) + Math.abs(fine);
          rises[k] = coarse + fine;
        }
        for (int m = 0; m < factors.length; m++) {
          int kept = factors[m] == 0 ? 0 : Math.min(count, products[m].length);
          for (int k = 0; k < kept; k++) {
            residual[products[m][k]] += factors[m] * rises[k];
          }
          unknown += Math.abs(factors[m]) * spans[kept];
        }
        size += weight.norm() * spans[0];
        unknown += weight.remainder() * spans[0];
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
  Approximant result(boolean gain, double error) {
    double[] coefficients = new double[terms.size()];
    Arrays.setAll(coefficients, k -> gain ? gains.getDouble(k) : terms.get(k).at(0));
    return new Approximant(
        coefficients, MARGIN * (error + Flows.UNIT * Approximant.sizeFrom(coefficients, 0)));
  }
}
