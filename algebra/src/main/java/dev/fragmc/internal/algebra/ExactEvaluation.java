package dev.fragmc.internal.algebra;

import java.util.List;
import java.util.Optional;

/** Evaluates a program in rationals. */
public final class ExactEvaluation implements Arithmetic<Rational> {
  /** Ends an evaluation whose numbers have grown past its budget. */
  private static final class TooLong extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooLong() {
      super(null, null, false, false);
    }
  }

  private final Rational[] point;
  private long budget;

  private ExactEvaluation(Rational[] point, long budget) {
    this.point = point;
    this.budget = budget;
  }

  /**
   * Every output's exact value.
   *
   * @throws ArithmeticException on a division by zero
   */
  public static List<Rational> of(Program program, Rational[] point) {
    return program.run(new ExactEvaluation(point, Long.MAX_VALUE));
  }

  /** The first output, unless it takes more than about {@code budget} word operations. */
  public static Optional<Rational> within(Program program, Rational[] point, long budget) {
    try {
      return Optional.of(program.run(new ExactEvaluation(point, budget)).get(0));
    } catch (TooLong e) {
      return Optional.empty();
    }
  }

  @Override
  public Rational constant(Constant constant) {
    return constant.value();
  }

  @Override
  public Rational parameter(int index) {
    return point[index];
  }

  @Override
  public Rational apply(Op op, Rational left, Rational right) {
    long words = 1 + (left.bits() + (long) right.bits()) / 64;
    budget -= words * words;
    if (budget < 0) {
      throw new TooLong();
    }
    return op.apply(left, right);
  }
}
