package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.analysis.box.Box;
import java.util.Arrays;

/**
 * Coordinates for the varying parameters of a box, in which each range is about 1 wide. A range
 * that spans decades has a log scale.
 */
final class Axes {
  private static final double DECADES = 1000;

  private final Box box;
  private final int[] varying;
  private final boolean[] logarithmic;
  private final double[] scales;
  final double[] lows;
  final double[] highs;

  Axes(Box box) {
    this.box = box;
    varying = box.varying();
    logarithmic = new boolean[varying.length];
    scales = new double[varying.length];
    for (int axis = 0; axis < varying.length; axis++) {
      double low = box.lows()[varying[axis]];
      double high = box.highs()[varying[axis]];
      logarithmic[axis] = low > 0 && high > DECADES * low;
      double width = logarithmic[axis] ? Math.log(high) - Math.log(low) : high - low;
      // A power of two loses no digit.
      scales[axis] = Math.scalb(1.0, Math.min(1000, Math.getExponent(1.4 * width)));
    }
    lows = place(box.lows());
    highs = place(box.highs());
  }

  int size() {
    return varying.length;
  }

  /** The axis of a parameter, which is negative if that is fixed. */
  int of(int parameter) {
    return Arrays.binarySearch(varying, parameter);
  }

  /** The coordinates of the box's nearest point. */
  double[] place(double[] point) {
    double[] place = new double[size()];
    for (int axis = 0; axis < place.length; axis++) {
      double value = within(varying[axis], point[varying[axis]]);
      place[axis] = (logarithmic[axis] ? Math.log(value) : value) / scales[axis];
    }
    return place;
  }

  double[] point(double[] place) {
    double[] point = box.lows().clone();
    for (int axis = 0; axis < place.length; axis++) {
      int parameter = varying[axis];
      double value = place[axis] * scales[axis];
      if (place[axis] >= highs[axis]) {
        point[parameter] = box.highs()[parameter];
      } else if (place[axis] > lows[axis]) {
        point[parameter] = within(parameter, logarithmic[axis] ? Math.exp(value) : value);
      }
    }
    return point;
  }

  private double within(int parameter, double value) {
    return Math.max(box.lows()[parameter], Math.min(box.highs()[parameter], value));
  }

  /** How much a parameter changes along its axis. */
  double rate(int axis, double[] point) {
    return logarithmic[axis] ? scales[axis] * point[varying[axis]] : scales[axis];
  }

  /** The derivatives along the axes, from those by all parameters. */
  double[] slopes(double[] gradient, double[] point) {
    double[] slopes = new double[size()];
    for (int axis = 0; axis < slopes.length; axis++) {
      slopes[axis] = gradient[varying[axis]] * rate(axis, point);
    }
    return slopes;
  }

  /** A constraint with a value at a point, and slopes along some axes. */
  Row row(double value, int[] along, double[] slopes, double[] point) {
    double size = 0;
    double loose = 0;
    for (int k = 0; k < along.length; k++) {
      int parameter = varying[along[k]];
      double at = point[parameter];
      double term = Math.abs(slopes[k] / rate(along[k], point) * at);
      size += term;
      loose += at > box.lows()[parameter] && at < box.highs()[parameter] ? term : 0;
    }
    return new Row(along, slopes, value, size, loose);
  }
}
