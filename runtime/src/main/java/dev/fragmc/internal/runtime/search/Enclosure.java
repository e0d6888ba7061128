package dev.fragmc.internal.runtime.search;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;

/**
 * An interval of doubles that surely contains a value: every operation rounds outwards (Moore
 * 1966).
 */
record Enclosure(double low, double high) {
  static final Enclosure ALL = new Enclosure(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  static final Enclosure ZERO = of(0);

  static Enclosure of(double exact) {
    return new Enclosure(exact, exact);
  }

  static Enclosure around(Rational value) {
    return value.signum() == 0 ? ZERO : outwards(value.doubleValue(), value.doubleValue());
  }

  private static Enclosure outwards(double low, double high) {
    return Double.isNaN(low) || Double.isNaN(high)
        ? ALL
        : new Enclosure(Math.nextDown(low), Math.nextUp(high));
  }

  boolean containsZero() {
    return low <= 0 && high >= 0;
  }

  boolean isBounded() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  Enclosure intersect(Enclosure other) {
    return new Enclosure(Math.max(low, other.low), Math.min(high, other.high));
  }

  Enclosure apply(Op op, Enclosure other) {
    if (op.isAdditive()) {
      return op == Op.ADD
          ? outwards(low + other.low, high + other.high)
          : outwards(low - other.high, high - other.low);
    }
    if (op == Op.DIVIDE && other.containsZero()) {
      return ALL;
    }
    double a = op.apply(low, other.low);
    double b = op.apply(low, other.high);
    double c = op.apply(high, other.low);
    double d = op.apply(high, other.high);
    return outwards(
        Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
  }
}
