package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.numerics.linear.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Minus the length of what some demands lack, each in units of its first slope. */
final class Shortfall implements Smooth {
  /** The share of its first lack by which a demand should be passed, so that a climb crosses it. */
  private static final double BEYOND = 1e-9;

  private final List<Smooth> demands;
  private final double[] units;
  private final double[] aims;

  Shortfall(List<Smooth> demands, Axes axes, double[] start) {
    this.demands = demands;
    units = new double[demands.size()];
    aims = new double[demands.size()];
    for (int j = 0; j < units.length; j++) {
      double[] gradient = new double[start.length];
      double size = Math.abs(demands.get(j).at(start, gradient));
      double unit = size + Vectors.largest(axes.slopes(gradient, start));
      units[j] = unit > 0 ? unit : 1;
      aims[j] = size > 0 ? BEYOND * size : 0;
    }
  }

  @Override
  public double at(double[] point, double @Nullable [] gradient) {
    double[] sum = new double[point.length];
    double[] own = new double[point.length];
    double squares = 0;
    for (int j = 0; j < units.length; j++) {
      double lack = Math.max(0, aims[j] - demands.get(j).at(point, own)) / units[j];
      squares += lack * lack;
      Vectors.addMultiple(sum, lack / units[j], own);
    }
    double length = Math.sqrt(squares);
    for (int i = 0; gradient != null && i < sum.length; i++) {
      gradient[i] = length > 0 ? sum[i] / length : 0;
    }
    return -length;
  }

  @Override
  public long cost() {
    return demands.stream().mapToLong(Smooth::cost).sum();
  }
}
