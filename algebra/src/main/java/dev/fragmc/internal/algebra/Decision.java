package dev.fragmc.internal.algebra;

/**
 * The one comparison. It answers only what the error bounds prove, and else throws {@link
 * TooClose}, on which {@link Rounding#escalate} or {@link FormulaOrder} works the numbers out more
 * finely.
 */
public final class Decision {
  /**
   * Only an irrational constant, worked out to 60 digits, has a bound as small as this at the end.
   */
  private static final double IRRATIONAL = 1e-45;

  private Decision() {}

  /** The sign of the true number. */
  public static int sign(Constant number) {
    if (number.isSignUnknown()) {
      throw new TooClose();
    }
    return number.value().signum();
  }

  /** The order of the true numbers. */
  public static int order(Constant a, Constant b) {
    return a.isRounded() || b.isRounded()
        ? sign(a.apply(Op.SUBTRACT, b))
        : a.value().compareTo(b.value());
  }

  /** Whether the bounds leave the order open. */
  public static boolean isOpen(Constant a, Constant b) {
    return (a.isRounded() || b.isRounded()) && a.apply(Op.SUBTRACT, b).isSignUnknown();
  }

  /**
   * The order where no rounding is left to refine. Irrational numbers that agree in all their
   * digits count as equal, so that pow(2,0.5)^2 is 2; other open cases go by their values.
   */
  public static int presumedOrder(Constant a, Constant b) {
    return isTie(a, b) ? 0 : a.value().compareTo(b.value());
  }

  /** Whether {@link #presumedOrder} takes two numbers for equal that are not known to be. */
  public static boolean isTie(Constant a, Constant b) {
    return isOpen(a, b) && isAllButExact(a) && isAllButExact(b);
  }

  /** A sum of two numbers, which is 0 if they are irrational and cancel in all their digits. */
  public static Constant presumedSum(Constant sum, Constant a, Constant b) {
    return sum.isSignUnknown() && isAllButExact(a) && isAllButExact(b)
        ? Constant.adjusted(Rational.ZERO)
        : sum;
  }

  private static boolean isAllButExact(Constant number) {
    return number.error() < IRRATIONAL;
  }
}
