package dev.fragmc.internal.algebra;

/**
 * An interval of doubles that surely contains a value: every operation rounds outwards (Moore
 * 1966). It is the first and cheapest step of every decision on a formula.
 */
public record Enclosure(double low, double high) {
  public static final Enclosure ALL =
      new Enclosure(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  public static final Enclosure ZERO = of(0);

  public static Enclosure of(double exact) {
    return new Enclosure(exact, exact);
  }

  /** Encloses any number whose nearest double is this one. */
  public static Enclosure near(double nearest) {
    return outwards(nearest, nearest);
  }

  public static Enclosure around(Rational value) {
    return value.signum() == 0 ? ZERO : near(value.doubleValue());
  }

  /** Encloses the true number that a constant stands for. */
  public static Enclosure around(Constant constant) {
    if (!constant.isRounded()) {
      return around(constant.value());
    }
    Enclosure error = new Enclosure(-constant.error(), constant.error());
    return constant.value().signum() == 0
        ? error
        : around(constant.value()).apply(Op.MULTIPLY, of(1).apply(Op.ADD, error));
  }

  private static Enclosure outwards(double low, double high) {
    return Double.isNaN(low) || Double.isNaN(high)
        ? ALL
        : new Enclosure(Math.nextDown(low), Math.nextUp(high));
  }

  public boolean containsZero() {
    return low <= 0 && high >= 0;
  }

  public boolean isBounded() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  /** Whether every value of this one is less than every value of the other. */
  public boolean isBelow(Enclosure other) {
    return high < other.low;
  }

  public Enclosure intersect(Enclosure other) {
    return new Enclosure(Math.max(low, other.low), Math.min(high, other.high));
  }

  public Enclosure apply(Op op, Enclosure other) {
    return switch (op) {
      case ADD -> outwards(low + other.low, high + other.high);
      case SUBTRACT -> outwards(low - other.high, high - other.low);
      case MULTIPLY -> corners(op, other);
      case DIVIDE -> other.containsZero() ? ALL : corners(op, other);
    };
  }

  private Enclosure corners(Op op, Enclosure other) {
    double a = op.apply(low, other.low);
    double b = op.apply(low, other.high);
    double c = op.apply(high, other.low);
    double d = op.apply(high, other.high);
    return outwards(
        Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
  }

  /** The same range as a number and an error bound. */
  public Constant toConstant() {
    if (!isBounded()) {
      return Constant.within(Rational.ZERO, Double.POSITIVE_INFINITY);
    }
    double middle = low / 2 + high / 2;
    return Constant.within(
        Rational.ofBinary(middle), Math.nextUp(Math.max(high - middle, middle - low)));
  }
}
