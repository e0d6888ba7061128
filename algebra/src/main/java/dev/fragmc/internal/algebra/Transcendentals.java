package dev.fragmc.internal.algebra;

/**
 * The exponential and the natural logarithm, with error bounds. A model may need them in every
 * state, and the libraries for decimals take a hundred times as long.
 */
public final class Transcendentals {
  /** The argument of a series is made this many bits smaller than 1. */
  private static final int REDUCTION = 12;

  /** Covers what squaring the series back up loses. */
  private static final int GUARD_BITS = 40;

  private Transcendentals() {}

  /** The exponential, to about so many bits, of a number of size below a million. */
  public static Constant exp(Constant x, int bits) {
    requireKnown(x.absoluteError());
    return exp(Ball.of(x, bits + GUARD_BITS), bits + GUARD_BITS).toConstant(bits);
  }

  private static Ball exp(Ball x, int bits) {
    long halvings = x.mantissa().signum() == 0 ? 0 : Math.max(0, x.magnitude() + REDUCTION);
    Ball small = x.timesPowerOfTwo(-halvings);
    Ball sum = Ball.ONE;
    Ball term = Ball.ONE;
    for (int k = 1; term.mantissa().signum() != 0 && term.magnitude() > -bits; k++) {
      term = term.apply(Op.MULTIPLY, small, bits).apply(Op.DIVIDE, Ball.of(k), bits);
      sum = sum.apply(Op.ADD, term, bits);
    }
    // The terms fall so fast that all the rest come to less than the last.
    sum = sum.widened(term);
    for (long i = 0; i < halvings; i++) {
      sum = sum.apply(Op.MULTIPLY, sum, bits);
    }
    return sum;
  }

  /** The logarithm of a positive number, off by about 2^-bits at most. */
  public static Constant log(Constant x, int bits) {
    requireKnown(x.error());
    int working = bits + GUARD_BITS;
    int scale = x.value().magnitude();
    Ball guess =
        Ball.of(
            Constant.of(
                Rational.ofBinary(
                    Math.log(x.value().doubleValueOver(scale)) + scale * Math.log(2))),
            working);
    // What the guess leaves is log(1/(1-rest)), which is the sum of rest^k/k.
    Ball rest =
        Ball.ONE.apply(
            Op.SUBTRACT,
            exp(guess, working).apply(Op.DIVIDE, Ball.of(x, working), working),
            working);
    Ball sum = guess;
    Ball power = Ball.ONE;
    for (int k = 1; power.mantissa().signum() != 0 && power.magnitude() > -working; k++) {
      power = power.apply(Op.MULTIPLY, rest, working);
      sum = sum.apply(Op.ADD, power.apply(Op.DIVIDE, Ball.of(k), working), working);
    }
    return sum.widened(power).toConstant(bits);
  }

  /** The series are cut where their middles are spent, so their radii must not be large. */
  private static void requireKnown(double error) {
    if (error > Accuracy.WORST) {
      throw new TooClose();
    }
  }
}
