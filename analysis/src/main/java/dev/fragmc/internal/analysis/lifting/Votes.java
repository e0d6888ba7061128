package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.analysis.box.Box;

/** Where in its range, from 0 to 1, the states want each parameter, and how much. */
final class Votes {
  private final double[] weights;
  private final double[] means;
  private final double[] squares;

  Votes(int parameters) {
    weights = new double[parameters];
    means = new double[parameters];
    squares = new double[parameters];
  }

  /** The weight is what a unit of the parameter is worth. Equal places leave no spread at all. */
  void add(int parameter, double weight, double place) {
    if (weight > 0 && weight < Double.POSITIVE_INFINITY) {
      double off = place - means[parameter];
      weights[parameter] += weight;
      means[parameter] += off * (weight / weights[parameter]);
      squares[parameter] += weight * off * (place - means[parameter]);
    }
  }

  /** The weight of the wish for one end. */
  double towards(int parameter, boolean high) {
    return weights[parameter] * (high ? means[parameter] : 1 - means[parameter]);
  }

  Lifted result(double bound, Box box) {
    double[] corner = new double[box.size()];
    double[] disagreement = new double[box.size()];
    for (int i = 0; i < corner.length; i++) {
      // States that agree on an inner place are held there by a weight that must not be negative.
      double mean = means[i];
      boolean inner = squares[i] < 0.5 * weights[i] * mean * (1 - mean);
      double place = weights[i] == 0 ? 0.5 : inner ? mean : Math.rint(mean);
      double high = box.highs()[i];
      corner[i] = place == 1 ? high : Math.min(high, box.lows()[i] + place * box.width(i));
      disagreement[i] = 2 * Math.max(0, squares[i]) * box.width(i);
    }
    return new Lifted(bound, corner, disagreement);
  }
}
