package dev.fragmc.internal.algebra;

import java.math.BigDecimal;
import java.math.MathContext;

/** Evaluates a program with a fixed number of decimal digits, and an exponent of any size. */
public record DecimalEvaluation(Rational[] point, MathContext precision)
    implements Arithmetic<BigDecimal> {
  @Override
  public BigDecimal constant(Constant constant) {
    return constant.value().toDecimal(precision);
  }

  @Override
  public BigDecimal parameter(int index) {
    // A division that comes out even is slow, as it drops its zeros one by one.
    return point[index]
        .asShortDecimal()
        .map(decimal -> decimal.round(precision))
        .orElseGet(() -> point[index].toDecimal(precision));
  }

  @Override
  public BigDecimal apply(Op op, BigDecimal a, BigDecimal b) {
    return switch (op) {
      case ADD -> a.add(b, precision);
      case SUBTRACT -> a.subtract(b, precision);
      case MULTIPLY -> a.multiply(b, precision);
      case DIVIDE -> a.divide(b, precision);
    };
  }
}
