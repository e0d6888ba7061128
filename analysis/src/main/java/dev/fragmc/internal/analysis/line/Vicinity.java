package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;

/**
 * Encloses a formula just beside a point at which it may vanish or divide by zero, where plain
 * intervals never get clear of 0. At a distance t from the point, each step is a number plus a
 * power of t times an enclosure.
 */
final class Vicinity {
  private record Germ(Constant base, long power, Enclosure factor) {}

  private final double reach;
  private final Germ result;

  /**
   * For all points between {@code point}, which is left out, and {@code point + offset}.
   *
   * @throws TooClose if a divisor may be 0 there
   */
  Vicinity(Formula formula, Rational point, double offset) {
    reach = Math.abs(offset);
    result =
        formula.run(
            Vicinity::constant,
            new Germ(Constant.of(point), 1, Enclosure.of(Math.signum(offset))),
            this::apply);
  }

  boolean avoids(Constant threshold) {
    return !scaled(apply(Op.SUBTRACT, result, constant(threshold))).factor.containsZero();
  }

  Enclosure values() {
    Germ scaled = scaled(result);
    return scaled.power < 0 ? Enclosure.ALL : lowered(scaled, 0);
  }

  private static Germ constant(Constant number) {
    return new Germ(number, 0, Enclosure.ZERO);
  }

  private Germ apply(Op op, Germ a, Germ b) {
    if (op == Op.DIVIDE) {
      Germ divisor = scaled(b);
      if (divisor.factor.containsZero() || !divisor.factor.isBounded()) {
        throw new TooClose();
      }
      if (b.base.isSignUnknown() || b.base.value().signum() == 0) {
        return quotient(Constant.ZERO, scaled(a), divisor);
      }
    }
    Constant base = Rounding.FINE.apply(a.base.apply(op, b.base));
    return switch (op) {
      case ADD, SUBTRACT -> sum(base, op, a, b);
      case MULTIPLY ->
          sum(base, Op.ADD, product(a, scaled(b)), product(b, scaled(constant(a.base))));
      case DIVIDE ->
          quotient(base, sum(base, Op.SUBTRACT, a, product(b, scaled(constant(base)))), scaled(b));
    };
  }

  // These three work on the parts that vary, and pay no heed to their operands' bases.

  private Germ sum(Constant base, Op op, Germ a, Germ b) {
    long power =
        Jets.isZero(a.factor)
            ? b.power
            : Jets.isZero(b.factor) ? a.power : Math.min(a.power, b.power);
    return new Germ(base, power, Jets.of(op, lowered(a, power), lowered(b, power)));
  }

  private static Germ product(Germ a, Germ b) {
    return new Germ(Constant.ZERO, a.power + b.power, Jets.of(Op.MULTIPLY, a.factor, b.factor));
  }

  private static Germ quotient(Constant base, Germ a, Germ b) {
    return new Germ(base, a.power - b.power, Jets.of(Op.DIVIDE, a.factor, b.factor));
  }

  /** The same function with a base of 0. */
  private Germ scaled(Germ germ) {
    return sum(
        Constant.ZERO, Op.ADD, new Germ(Constant.ZERO, 0, Enclosure.around(germ.base)), germ);
  }

  /** The factor that goes with a power that is no higher. */
  private Enclosure lowered(Germ germ, long power) {
    return germ.power == power || Jets.isZero(germ.factor)
        ? germ.factor
        : germ.factor.apply(
            Op.MULTIPLY,
            new Enclosure(0, Math.nextUp(Math.pow(reach, (double) (germ.power - power)))));
  }
}
