package dev.fragmc.internal.markov.core;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.numerics.linear.Flows;
import dev.fragmc.internal.numerics.linear.NoBound;
import java.util.function.IntFunction;

/**
 * The labels of a {@link Core} at a point.
 *
 * @param errors the relative error of each
 */
public record Labels(double[] values, double[] errors) {
  /**
   * The nearest doubles.
   *
   * @throws NoBound if one does not fit a double, or its sign is not known
   */
  public static Labels of(int count, IntFunction<Constant> numbers) {
    Labels labels = new Labels(new double[count], new double[count]);
    for (int i = 0; i < count; i++) {
      Constant number = numbers.apply(i);
      labels.set(i, number.value().doubleValue(), number.value().signum() == 0, number.error());
    }
    return labels;
  }

  /** The same for constant nodes, whose fractions are not worked out. */
  public static Labels of(Circuit circuit, int[] nodes) {
    Labels labels = new Labels(new double[nodes.length], new double[nodes.length]);
    for (int i = 0; i < nodes.length; i++) {
      double error = circuit.isRounded(nodes[i]) ? circuit.constantAt(nodes[i]).error() : 0;
      labels.set(i, circuit.doubleAt(nodes[i]), circuit.isZero(nodes[i]), error);
    }
    return labels;
  }

  private void set(int label, double nearest, boolean zero, double error) {
    if (zero ? error > 0 : error >= 1 || !Scalars.inRange(nearest)) {
      throw NoBound.outOfRange();
    }
    values[label] = nearest;
    errors[label] = (error + Flows.UNIT) * 1.001;
  }
}
