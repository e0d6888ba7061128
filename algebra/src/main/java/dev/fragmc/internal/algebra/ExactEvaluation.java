package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.Optional;

/** Evaluates a program in rationals. */
public final class ExactEvaluation implements Arithmetic<Constant> {
  /** Ends an evaluation whose numbers have grown past its budget. */
  private static final class TooLong extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooLong() {
      super(null, null, false, false);
    }
  }

  private static final long WORK_PER_STEP = 4;

  private final Rational[] point;
  private final boolean presumes;
  private long budget;
  private int maxBits = Integer.MAX_VALUE;

  private ExactEvaluation(Rational[] point, long budget, boolean presumes) {
    this.presumes = presumes;
    this.point = point;
    this.budget = budget;
  }

  /**
   * Every output's value, with rounded constants taken as they are.
   *
   * @throws ArithmeticException on a division by zero
   */
  public static List<Rational> of(Program program, Rational[] point) {
    return presumed(program, point, Monitor.silent()).stream().map(Constant::value).toList();
  }

  /**
   * Every output of a model's own expressions, in which only irrational numbers are rounded.
   *
   * @throws ArithmeticException on a division by zero
   */
  public static List<Constant> presumed(Program program, Rational[] point, Monitor monitor) {
    try {
      return program.run(new ExactEvaluation(point, Long.MAX_VALUE, true), monitor);
    } catch (TooClose e) {
      throw new ArithmeticException("division by zero");
    }
  }

  /** The first output's value, unless it takes more than about {@code budget} word operations. */
  public static Optional<Rational> within(Program program, Rational[] point, long budget) {
    return outputsWithin(program, point, budget).map(outputs -> outputs.get(0).value());
  }

  /** Every output with its error bound, unless that is past the budget or a divisor may be 0. */
  public static Optional<List<Constant>> outputsWithin(
      Program program, Rational[] point, long budget) {
    return attempt(program, new ExactEvaluation(point, budget, false));
  }

  /** The same, as long as no operand is longer than a constant that stays exact in a circuit. */
  static Optional<List<Constant>> outputsIfShort(Program program, Rational[] point) {
    ExactEvaluation evaluation =
        new ExactEvaluation(
            point, Refinements.EXACT_BUDGET + WORK_PER_STEP * program.size(), false);
    evaluation.maxBits = Circuit.BIT_BUDGET;
    return attempt(program, evaluation);
  }

  private static Optional<List<Constant>> attempt(Program program, ExactEvaluation evaluation) {
    try {
      return Optional.of(program.run(evaluation));
    } catch (TooLong | TooClose e) {
      return Optional.empty();
    }
  }

  @Override
  public Constant constant(Constant constant) {
    return constant;
  }

  @Override
  public Constant parameter(int index) {
    return Constant.of(point[index]);
  }

  @Override
  public Constant apply(Op op, Constant left, Constant right) {
    long words = 1 + (left.value().bits() + (long) right.value().bits()) / 64;
    budget -= words * words;
    if (budget < 0 || Math.max(left.value().bits(), right.value().bits()) > maxBits) {
      throw new TooLong();
    }
    Constant result = left.apply(op, right);
    return presumes && op.isAdditive() ? Decision.presumedSum(result, left, right) : result;
  }
}
