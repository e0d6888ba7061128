package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.Entry;

/** Writes the comparison of a double with a threshold, which itself need not fit a double. */
final class Thresholds {
  private Thresholds() {}

  static boolean fitsDouble(Entry.Comparison comparison) {
    Rational threshold = comparison.threshold().value();
    double near = threshold.doubleValue();
    return threshold.signum() == 0 || (near != 0 && Double.isFinite(near));
  }

  /** The test of the expression {@code value}, as C, Java and Python spell it. */
  static String test(String value, Entry.Comparison comparison) {
    Operator relation = comparison.relation();
    Rational threshold = comparison.threshold().value();
    double near = threshold.doubleValue();
    if (fitsDouble(comparison)) {
      return value + " " + (relation == Operator.EQUAL ? "==" : relation.symbol()) + " " + near;
    }
    // No double equals the threshold, so all that counts is on which side of it the value lies.
    boolean holdsBelow = relation.holds(-1);
    if (holdsBelow == relation.holds(1)) {
      // Always or never, in a form that keeps the shape of an array of values.
      return "0.0 * " + value + (holdsBelow ? " == " : " > ") + "0.0";
    }
    double neighbour = near == 0 ? 0 : Math.copySign(Double.MAX_VALUE, near);
    boolean neighbourBelow = threshold.signum() > 0;
    return value
        + (holdsBelow ? " <" : " >")
        + (holdsBelow == neighbourBelow ? "= " : " ")
        + neighbour;
  }
}
