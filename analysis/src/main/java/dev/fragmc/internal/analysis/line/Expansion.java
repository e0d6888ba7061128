package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.runtime.Value;
import java.util.Arrays;

/** A formula's limit towards a fraction, from the first terms of its Laurent series there. */
final class Expansion {
  /** Products of coefficients that one limit may cost, beyond its first two terms. */
  private static final long MAX_PRODUCTS = 5_000_000;

  private static final int MAX_TERMS = 256;

  /** As good as no error term. */
  private static final long FAR = 1L << 40;

  /** The sum of terms[i] * t^(order + i), and of unknown higher powers. */
  private record Series(long order, Constant[] terms) {
    long end() {
      return order + terms.length;
    }

    Constant coefficient(long power) {
      return power < order ? Constant.ZERO : terms[(int) (power - order)];
    }
  }

  /** So much has cancelled that no term of a divisor or the result is left. */
  private static final class TooFewTerms extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooFewTerms() {
      super(null, null, false, false);
    }
  }

  private final int length;
  private final Rounding rounding;

  private Expansion(int length, Rounding rounding) {
    this.length = length;
    this.rounding = rounding;
  }

  /**
   * The limit from above if {@code side} is 1, or from below if it is -1.
   *
   * @throws TooClose if rounding or the budget leaves it open
   */
  static Value limit(Formula formula, Rational point, int side) {
    try {
      return limit(formula, point, side, Rounding.FINE);
    } catch (TooClose e) {
      return limit(formula, point, side, Rounding.FINEST);
    }
  }

  private static Value limit(Formula formula, Rational point, int side, Rounding rounding) {
    for (int length = 1;
        length <= 2
            || (length <= MAX_TERMS
                && (long) length * length * formula.program().size() <= MAX_PRODUCTS);
        length *= 2) {
      Expansion expansion = new Expansion(length, rounding);
      try {
        Series variable = expansion.line(Constant.of(point), Constant.of(side));
        return limit(
            formula.run(
                number -> expansion.line(number, Constant.ZERO), variable, expansion::apply),
            formula.program().error());
      } catch (TooFewTerms e) {
        // On to twice as many.
      }
    }
    throw new TooClose();
  }

  private static Value limit(Series series, double inherentError) {
    if (series.order > 0) {
      return new Value.Precise(Constant.ZERO);
    }
    Constant first = first(series);
    if (series.order < 0) {
      return new Value.Real(Double.POSITIVE_INFINITY * Decision.sign(first));
    }
    if (!Accuracy.suffices(first, inherentError)) {
      throw new TooClose();
    }
    return new Value.Precise(first);
  }

  private static Constant first(Series series) {
    if (series.terms.length == 0) {
      throw new TooFewTerms();
    }
    return series.terms[0];
  }

  private Series line(Constant value, Constant slope) {
    if (isZero(value)) {
      return isZero(slope)
          ? new Series(FAR, new Constant[0])
          : new Series(1, line(slope, Constant.ZERO).terms);
    }
    Constant[] terms = new Constant[length];
    Arrays.setAll(terms, i -> i == 0 ? value : i == 1 ? slope : Constant.ZERO);
    return new Series(0, terms);
  }

  private Series apply(Op op, Series a, Series b) {
    if (op.isAdditive()) {
      return sum(op, a, b);
    }
    Constant[] terms = new Constant[Math.min(a.terms.length, b.terms.length)];
    if (op == Op.MULTIPLY) {
      Arrays.setAll(terms, i -> convolution(a.terms, b.terms, i, i + 1));
      return new Series(Math.min(FAR, a.order + b.order), terms);
    }
    Constant divisor = first(b);
    Decision.sign(divisor);
    for (int i = 0; i < terms.length; i++) {
      terms[i] = of(op, of(Op.SUBTRACT, a.terms[i], convolution(terms, b.terms, i, i)), divisor);
    }
    return new Series(Math.min(FAR, a.order - b.order), terms);
  }

  private Series sum(Op op, Series a, Series b) {
    long order = Math.min(a.order, b.order);
    Constant[] terms = new Constant[(int) (Math.min(a.end(), b.end()) - order)];
    Arrays.setAll(terms, i -> of(op, a.coefficient(order + i), b.coefficient(order + i)));
    int zeros = 0;
    while (zeros < terms.length && isZero(terms[zeros])) {
      zeros++;
    }
    return new Series(order + zeros, Arrays.copyOfRange(terms, zeros, terms.length));
  }

  /** The sum of the first {@code count} products a[i] * b[power - i]. */
  private Constant convolution(Constant[] a, Constant[] b, int power, int count) {
    Constant sum = Constant.ZERO;
    for (int i = 0; i < count; i++) {
      sum = of(Op.ADD, of(Op.MULTIPLY, a[i], b[power - i]), sum);
    }
    return sum;
  }

  private Constant of(Op op, Constant a, Constant b) {
    return op.isAdditive() && isZero(b) ? a : rounding.apply(a.apply(op, b));
  }

  private static boolean isZero(Constant number) {
    return !number.isRounded() && number.value().signum() == 0;
  }
}
