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

  Enclosure apply(byte op, Enclosure other) {
    if (op == Op.ADD || op == Op.SUBTRACT) {
      return op == Op.ADD
          ? outwards(low + other.low, high + other.high)
          : outwards(low - other.high, high - other.low);
    }
    if (op == Op.DIVIDE && other.containsZero()) {
      return ALL;
    }
    double a = Op.apply(op, low, other.low);
    double b = Op.apply(op, low, other.high);
    double c = Op.apply(op, high, other.low);
    double d = Op.apply(op, high, other.high);
    return outwards(
        Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
  }
}
