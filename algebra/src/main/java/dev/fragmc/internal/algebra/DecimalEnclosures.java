package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Interval arithmetic with any number of digits, for where an {@link Enclosure} is too wide. */
final class DecimalEnclosures implements Arithmetic<DecimalEnclosures.Bounds> {
  record Bounds(BigDecimal low, BigDecimal high) {}

  private final Rational[] point;
  private final MathContext down;
  private final MathContext up;

  private DecimalEnclosures(Rational[] point, int digits) {
    this.point = point;

    down = new MathContext(digits, RoundingMode.FLOOR);
    up = new MathContext(digits, RoundingMode.CEILING);
  }

  /** The first output with its error bound, or nothing if a divisor may be zero. */
  static Optional<Constant> of(Program program, Rational[] point, int digits, Monitor monitor) {
    Bounds bounds;
    try {
      bounds = program.run(new DecimalEnclosures(point, digits), monitor).get(0);
    } catch (TooClose divisor) {
      return Optional.empty();
    }
    BigDecimal size = bounds.low.abs().max(bounds.high.abs());
    if (size.signum() == 0) {
      return Optional.of(new Constant(Rational.ZERO, program.isExact(), 0));
    }
    if (bounds.low.signum() * bounds.high.signum() <= 0) {
      return Optional.of(Constant.within(Rational.ZERO, Math.nextUp(size.doubleValue())));
    }
    if (Math.abs((long) size.precision() - size.scale()) > Rational.MAX_LITERAL_DIGITS) {
      throw Failures.limit(
          "the value's decimal exponent is beyond " + Words.grouped(Rational.MAX_LITERAL_DIGITS));
    }
    MathContext outwards = new MathContext(10, RoundingMode.UP);
    BigDecimal middle =
        bounds.low.add(bounds.high, new MathContext(digits)).multiply(new BigDecimal("0.5"));
    BigDecimal radius =
        bounds
            .high
            .subtract(middle, outwards)
            .abs()
            .max(middle.subtract(bounds.low, outwards).abs());
    return Optional.of(
        Constant.rounded(
            Rational.of(middle), Math.nextUp(radius.divide(middle.abs(), outwards).doubleValue())));
  }

  @Override
  public Bounds constant(Constant constant) {
    if (!constant.isRounded()) {
      return around(constant.value());
    }
    if (Double.isInfinite(constant.error())) {
      throw new TooClose();
    }
    BigDecimal error = new BigDecimal(constant.error(), up);
    return constant.value().signum() == 0
        ? new Bounds(error.negate(), error)
        : apply(
            Op.MULTIPLY,
            around(constant.value()),
            new Bounds(BigDecimal.ONE.subtract(error, down), BigDecimal.ONE.add(error, up)));
  }

  @Override
  public Bounds parameter(int index) {
    return around(point[index]);
  }

  private Bounds around(Rational value) {
    return new Bounds(value.toDecimal(down), value.toDecimal(up));
  }

  @Override
  public Bounds apply(Op op, Bounds a, Bounds b) {
    return switch (op) {
      case ADD -> new Bounds(a.low.add(b.low, down), a.high.add(b.high, up));
      case SUBTRACT -> new Bounds(a.low.subtract(b.high, down), a.high.subtract(b.low, up));
      case MULTIPLY -> product(a, b);
      case DIVIDE -> {
        if (b.low.signum() * b.high.signum() <= 0) {
          throw new TooClose();
        }
        yield product(
            a, new Bounds(BigDecimal.ONE.divide(b.high, down), BigDecimal.ONE.divide(b.low, up)));
      }
    };
  }

  private Bounds product(Bounds a, Bounds b) {
    if (a.low.signum() >= 0 && b.low.signum() >= 0) {
      return new Bounds(a.low.multiply(b.low, down), a.high.multiply(b.high, up));
    }
    List<BigDecimal> corners =
        List.of(
            a.low.multiply(b.low),
            a.low.multiply(b.high),
            a.high.multiply(b.low),
            a.high.multiply(b.high));
    return new Bounds(Collections.min(corners).round(down), Collections.max(corners).round(up));
  }
}
