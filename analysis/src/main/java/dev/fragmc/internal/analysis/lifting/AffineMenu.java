package dev.fragmc.internal.analysis.lifting;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.analysis.box.IntervalCells;
import java.util.Arrays;

/** Labels that are affine in any number of parameters, each of which is then chosen by itself. */
final class AffineMenu extends Menu {
  /** Where the terms of each label start. */
  private final int[] starts;

  /** The parameter of each term, by its index here; one past the last stands for the number 1. */
  private final int[] factors;

  private final double[] coefficients;

  /** The error of each coefficient, and of the sums and products that it goes into. */
  private final double[] errors;

  private final double[] gains;
  private final double[] doubts;
  private final double[] point;

  AffineMenu(Labelling labelling, int[] labels, int weights, int[] parameters, boolean[] tied) {
    super(labelling, labels, weights, parameters, tied);
    starts = new int[labels.length + 1];
    for (int i = 0; i < labels.length; i++) {
      starts[i + 1] = starts[i] + (tied[i] ? support(i).length + 1 : 0);
    }
    factors = new int[starts[labels.length]];
    coefficients = new double[factors.length];
    errors = new double[factors.length];
    double rounding = (labels.length + parameters.length + 8) * UNIT;
    for (int i = 0; i < labels.length; i++) {
      for (int k = 0, at = starts[i]; at < starts[i + 1]; k++, at++) {
        IntervalCells terms = labelling.coefficients(labels[i]);
        int[] own = support(i);
        factors[at] = k < own.length ? Arrays.binarySearch(parameters, own[k]) : parameters.length;
        coefficients[at] = terms.low(k) / 2 + terms.high(k) / 2;
        errors[at] = terms.high(k) - terms.low(k) + rounding * Math.abs(coefficients[at]);
      }
    }
    gains = new double[parameters.length + 1];
    doubts = new double[gains.length];
    point = new double[gains.length];
    point[parameters.length] = 1;
  }

  private int[] support(int label) {
    return requireNonNull(labelling.support(labels[label]));
  }

  @Override
  boolean mayBeNegative(int weight) {
    double[] rises = new double[labels.length];
    rises[weight] = -1;
    return pick(rises, new double[size()]) > 0;
  }

  private void weigh(double[] rises) {
    Arrays.fill(gains, 0);
    Arrays.fill(doubts, 0);
    for (int i = 0; i < labels.length; i++) {
      for (int at = starts[i]; rises[i] != 0 && at < starts[i + 1]; at++) {
        gains[factors[at]] += coefficients[at] * rises[i];
        doubts[factors[at]] += errors[at] * Math.abs(rises[i]) + UNDERFLOW;
      }
    }
  }

  @Override
  double pick(double[] rises, double[] choice) {
    weigh(rises);
    double missed = 0;
    for (int k = 0; k < parameters.length; k++) {
      double low = labelling.low(parameters[k]);
      double high = labelling.high(parameters[k]);
      point[k] = gains[k] > 0 ? high : low;
      choice[labels.length + k] = gains[k] > 0 ? 1 : 0;
      // Where the sign is in doubt, the other end may be a little better.
      missed += Math.abs(gains[k]) >= doubts[k] ? 0 : 2 * doubts[k] * (high - low) + UNDERFLOW;
    }
    double sum = 0;
    double size = 0;
    for (int i = 0; i < labels.length; i++) {
      double low = tied[i] ? 0 : labelling.cells().low(labels[i]);
      double high = tied[i] ? 0 : labelling.cells().high(labels[i]);
      double error = 0;
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        double factor = point[factors[at]];
        if (factor != 0 && errors[at] != 0) {
          low += coefficients[at] * factor;
          high = low;
          error += errors[at] * Math.abs(factor) + UNDERFLOW;
        }
      }
      choice[i] = rises[i] > 0 ? high + error : low - error;
      double term = term(choice[i], choice[i], rises[i]);
      sum += term;
      size += Math.abs(term);
    }
    return above(sum + missed, size);
  }

  @Override
  void slopes(double[] rises, double[] choices, int offset, double[] slopes) {
    weigh(rises);
    for (int k = 0; k < parameters.length; k++) {
      slopes[k] = Math.abs(gains[k]);
    }
  }

  @Override
  int cost() {
    return 50 + 8 * factors.length + 5 * size();
  }
}
