package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Works a program's outputs out ever more finely, until their error bounds are of use. It remembers
 * how many bits that took, as the next point is likely to need as many. Not thread-safe.
 */
final class Refinements {
  /** Exact arithmetic this cheap is worth a try. */
  static final long EXACT_BUDGET = 200_000;

  private static final int FIRST_BITS = 128;
  private static final int MAX_BITS = 1 << 17;

  /** More bits than this do nothing against the errors of a program's own constants. */
  private static final int MAX_BITS_IF_ROUNDED = 1024;

  /** A {@link Constant} cannot state the error of more. */
  private static final int MAX_KEPT_BITS = 1024;

  private record Balls(Rational[] point, int bits) implements Arithmetic<Ball> {
    @Override
    public Ball constant(Constant constant) {
      return Ball.of(constant, bits);
    }

    @Override
    public Ball parameter(int index) {
      return constant(Constant.of(point[index]));
    }

    @Override
    public Ball apply(Op op, Ball left, Ball right) {
      return left.apply(op, right, bits);
    }
  }

  private final Program program;
  private final Monitor monitor;
  private int firstBits = FIRST_BITS;

  Refinements(Program program, Monitor monitor) {
    this.program = program;
    this.monitor = monitor;
  }

  /**
   * The first output, as soon as it is {@code good} or exact.
   *
   * @param candidate a number that it may equal, which no count of bits would show
   * @throws TooClose if the program's rounded constants leave too wide a bound
   * @throws ArithmeticException on a division by zero
   */
  Constant first(Predicate<Constant> good, Rational[] point, Rational candidate) {
    boolean rounded = program.error() > 0;
    for (int bits = firstBits; bits <= (rounded ? MAX_BITS_IF_ROUNDED : MAX_BITS); bits *= 2) {
      Optional<Constant> value = with(bits, MAX_KEPT_BITS, point).map(outputs -> outputs.get(0));
      if (value.filter(good).isPresent()) {
        firstBits = Math.min(bits, MAX_BITS_IF_ROUNDED);
        return value.get();
      }
      if (bits == firstBits && !rounded && Residues.agree(program, point, candidate)) {
        return new Constant(candidate, program.isExact(), 0);
      }
      if (value
          .filter(found -> !found.isSignUnknown() && found.error() <= Constant.LEAST_ERROR)
          .isPresent()) {
        break;
      }
    }
    if (rounded) {
      throw new TooClose();
    }
    return ExactEvaluation.presumed(program, point, monitor).get(0);
  }

  /** All outputs with a double's digits, if a few hundred more make each of them {@code good}. */
  Optional<List<Constant>> all(Predicate<Constant> good, Rational[] point) {
    for (int bits = 2 * FIRST_BITS; bits <= MAX_BITS_IF_ROUNDED; bits *= 4) {
      Optional<List<Constant>> values =
          with(bits, Rounding.DOUBLE.bits(), point)
              .filter(outputs -> outputs.stream().allMatch(good));
      if (values.isPresent()) {
        return values;
      }
    }
    return Optional.empty();
  }

  /** The outputs, or nothing if a divisor may be zero. */
  private Optional<List<Constant>> with(int bits, int keptBits, Rational[] point) {
    try {
      return Optional.of(
          program.run(new Balls(point, bits), monitor).stream()
              .map(ball -> ball.toConstant(keptBits))
              .toList());
    } catch (TooClose divisor) {
      return Optional.empty();
    }
  }
}
