package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/** Works a program's first output out ever more finely, until its error bound is of use. */
final class Refinements {
  /** Exact arithmetic this cheap goes before any digits are counted. */
  static final long EXACT_BUDGET = 200_000;

  private static final int FIRST_DIGITS = 36;
  private static final int MAX_DIGITS = 40_000;

  /** More digits than this do nothing against the errors of a program's own constants. */
  private static final int MAX_DIGITS_IF_ROUNDED = 150;

  private Refinements() {}

  /**
   * The first value that is {@code good}.
   *
   * @param candidate a number that the output may equal, which no count of digits would show
   * @throws TooClose if the program's rounded constants leave too wide a bound
   * @throws ArithmeticException on a division by zero
   */
  static Constant until(
      Predicate<Constant> good,
      Program program,
      Rational[] point,
      Rational candidate,
      Monitor monitor) {
    Optional<Constant> exact =
        ExactEvaluation.outputsWithin(program, point, EXACT_BUDGET).map(outputs -> outputs.get(0));
    boolean rounded = program.error() > 0;
    if (exact.isPresent()) {
      return exact
          .filter(value -> !value.isRounded() || good.test(value))
          .orElseThrow(TooClose::new);
    }
    if (!rounded && Residues.agree(program, point, candidate)) {
      return new Constant(candidate, program.isExact(), 0);
    }
    int first = FIRST_DIGITS + Arrays.stream(point).mapToInt(Rational::bits).max().orElse(0) / 3;
    for (int digits = first;
        digits <= Math.max(rounded ? MAX_DIGITS_IF_ROUNDED : MAX_DIGITS, 4 * first);
        digits *= 2) {
      Optional<Constant> value = DecimalEnclosures.of(program, point, digits, monitor);
      if (value.filter(good).isPresent()) {
        return value.get();
      }
      // A bound that is as small as a double can say gets no better.
      if (value.filter(Refinements::isAtItsFinest).isPresent()) {
        break;
      }
    }
    if (rounded) {
      throw new TooClose();
    }
    return ExactEvaluation.presumed(program, point, monitor).get(0);
  }

  private static boolean isAtItsFinest(Constant value) {
    return value.value().signum() != 0 && value.error() <= Constant.LEAST_ERROR;
  }
}
