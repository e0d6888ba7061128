package dev.fragmc.internal.markov.core;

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
      labels.values[i] = number.value().doubleValue();
      labels.errors[i] = (number.error() + Flows.UNIT) * 1.001;
      if (number.isSignUnknown()
          || !(number.value().signum() == 0 || Scalars.inRange(labels.values[i]))) {
        throw NoBound.outOfRange();
      }
    }
    return labels;
  }
}
