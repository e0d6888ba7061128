package dev.fragmc.internal.analysis.roots;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A polynomial in one variable with whole coefficients. */
public final class IntegerPolynomial {
  static final IntegerPolynomial ONE = of(BigInteger.ONE);

  private final BigInteger[] coefficients;
  private final int bits;

  private IntegerPolynomial(BigInteger[] coefficients) {
    this.coefficients = coefficients;
    int longest = 0;
    for (BigInteger coefficient : coefficients) {
      longest = Math.max(longest, coefficient.bitLength());
    }
    bits = longest;
  }

  /** From its coefficients, the constant first. */
  static IntegerPolynomial of(BigInteger... coefficients) {
    int length = coefficients.length;
    while (length > 0 && coefficients[length - 1].signum() == 0) {
      length--;
    }
    return new IntegerPolynomial(Arrays.copyOf(coefficients, length));
  }

  /** The line whose root is this number. */
  static IntegerPolynomial vanishingAt(Rational root) {
    return of(root.numerator().negate(), root.denominator());
  }

  /** The degree, which is -1 for zero. */
  public int degree() {
    return coefficients.length - 1;
  }

  public boolean isZero() {
    return coefficients.length == 0;
  }

  int bits() {
    return bits;
  }

  BigInteger get(int power) {
    return power < coefficients.length ? coefficients[power] : BigInteger.ZERO;
  }

  BigInteger leading() {
    return coefficients[degree()];
  }

  IntegerPolynomial apply(Op additive, IntegerPolynomial other, Work work) {
    BigInteger[] sum = new BigInteger[Math.max(degree(), other.degree()) + 1];
    work.spend(sum.length, Math.max(bits, other.bits), 0);
    Arrays.setAll(
        sum, i -> additive == Op.ADD ? get(i).add(other.get(i)) : get(i).subtract(other.get(i)));
    return of(sum);
  }

  IntegerPolynomial times(BigInteger factor, Work work) {
    return factor.equals(BigInteger.ONE) ? this : times(of(factor), work);
  }

  IntegerPolynomial times(IntegerPolynomial other, Work work) {
    if (isZero() || other.equals(ONE)) {
      return this;
    }
    if (other.isZero() || equals(ONE)) {
      return other;
    }
    work.spend(2.0 * coefficients.length * other.coefficients.length, bits, other.bits);
    BigInteger[] product = new BigInteger[degree() + other.degree() + 1];
    Arrays.fill(product, BigInteger.ZERO);
    for (int i = 0; i <= degree(); i++) {
      if (other.degree() > 16) {
        work.check();
      }
      for (int j = 0; j <= other.degree(); j++) {
        product[i + j] = product[i + j].add(coefficients[i].multiply(other.coefficients[j]));
      }
    }
    return new IntegerPolynomial(product);
  }

  /** The greatest number that divides all coefficients, and {@code multiple}. */
  BigInteger content(BigInteger multiple, Work work) {
    BigInteger content = multiple;
    for (int i = degree(); i >= 0 && !content.equals(BigInteger.ONE); i--) {
      work.spend(2, bits, content.bitLength());
      BigInteger rest = content.signum() == 0 ? coefficients[i] : coefficients[i].mod(content);
      content = work.gcd(content, rest);
    }
    return content;
  }

  /** Divides by a number that divides all coefficients. */
  IntegerPolynomial over(BigInteger divisor, Work work) {
    if (divisor.equals(BigInteger.ONE)) {
      return this;
    }
    work.spend(2.0 * coefficients.length, bits, divisor.bitLength());
    BigInteger[] quotient = new BigInteger[coefficients.length];
    Arrays.setAll(quotient, i -> coefficients[i].divide(divisor));
    return new IntegerPolynomial(quotient);
  }

  /** Divides by a polynomial that is known to be a factor. */
  IntegerPolynomial over(IntegerPolynomial factor, Work work) {
    return quotient(factor, work).orElseThrow();
  }

  /** The quotient, if it is whole and leaves no remainder. */
  Optional<IntegerPolynomial> quotient(IntegerPolynomial divisor, Work work) {
    if (isZero() || divisor.equals(ONE)) {
      return Optional.of(this);
    }
    BigInteger[] rest = coefficients.clone();
    BigInteger[] quotient = new BigInteger[Math.max(0, degree() - divisor.degree() + 1)];
    for (int i = quotient.length - 1; i >= 0; i--) {
      BigInteger[] parts = rest[i + divisor.degree()].divideAndRemainder(divisor.leading());
      if (parts[1].signum() != 0) {
        return Optional.empty();
      }
      quotient[i] = parts[0];
      work.spend(2.0 * divisor.coefficients.length, parts[0].bitLength(), divisor.bits);
      for (int j = 0; j <= divisor.degree(); j++) {
        rest[i + j] = rest[i + j].subtract(parts[0].multiply(divisor.coefficients[j]));
      }
    }
    return of(rest).isZero() ? Optional.of(of(quotient)) : Optional.empty();
  }

  /** The same roots, with coprime coefficients of which the leading one is positive. */
  IntegerPolynomial primitive(Work work) {
    BigInteger content = content(BigInteger.ZERO, work);
    return over(leading().signum() < 0 ? content.negate() : content, work);
  }

  IntegerPolynomial derivative() {
    BigInteger[] slope = new BigInteger[Math.max(0, degree())];
    Arrays.setAll(slope, i -> coefficients[i + 1].multiply(BigInteger.valueOf(i + 1L)));
    return new IntegerPolynomial(slope);
  }

  public int signAt(Rational x, Work work) {
    return scaledValueAt(x, work).signum();
  }

  /** The value, times the denominator of x to the power of the degree. */
  BigInteger scaledValueAt(Rational x, Work work) {
    double grown = (double) degree() * x.bits();
    work.spend(coefficients.length, bits + grown, x.bits());
    int twos = x.denominator().getLowestSetBit();
    BigInteger odd = x.denominator().shiftRight(twos);
    work.spend(coefficients.length, (double) degree() * (odd.bitLength() - 1), bits);
    BigInteger value = BigInteger.ZERO;
    BigInteger power = BigInteger.ONE;
    for (int i = degree(); i >= 0; i--) {
      if (i % 16 == 15) {
        work.check();
      }
      value =
          value
              .multiply(x.numerator())
              .add(coefficients[i].multiply(power).shiftLeft(twos * (degree() - i)));
      power = power.multiply(odd);
    }
    return value;
  }

  /** The polynomial in t for x = (start + t * width) / scale, times scale^degree. */
  IntegerPolynomial stretched(BigInteger start, BigInteger width, BigInteger scale, Work work) {
    BigInteger[] result = coefficients.clone();
    multiplyByPowers(result, scale, true, work);
    shift(result, start, work);
    multiplyByPowers(result, width, false, work);
    return of(result);
  }

  private static void multiplyByPowers(
      BigInteger[] coefficients, BigInteger base, boolean descending, Work work) {
    int twos = base.getLowestSetBit();
    BigInteger odd = base.shiftRight(twos);
    BigInteger power = BigInteger.ONE;
    for (int i = 0; i < coefficients.length; i++) {
      int at = descending ? coefficients.length - 1 - i : i;
      work.spend(2, coefficients[at].bitLength() + (double) twos * i, power.bitLength());
      coefficients[at] = coefficients[at].multiply(power).shiftLeft(twos * i);
      power = power.multiply(odd);
    }
  }

  /** Puts x + distance in place of x. */
  private static void shift(BigInteger[] coefficients, BigInteger distance, Work work) {
    if (distance.signum() == 0) {
      return;
    }
    boolean unit = distance.equals(BigInteger.ONE);
    int length = coefficients.length;
    work.spend((double) length * length, of(coefficients).bits, distance.bitLength());
    for (int i = 0; i < length - 1; i++) {
      work.check();
      for (int j = length - 2; j >= i; j--) {
        BigInteger next = coefficients[j + 1];
        coefficients[j] = coefficients[j].add(unit ? next : next.multiply(distance));
      }
    }
  }

  /** The count of roots strictly between 0 and 1, or more by an even number (Descartes). */
  int rootBoundInUnitInterval(Work work) {
    BigInteger[] mapped = coefficients.clone();
    Collections.reverse(Arrays.asList(mapped));
    shift(mapped, BigInteger.ONE, work);
    int changes = 0;
    int last = 0;
    for (BigInteger coefficient : mapped) {
      changes += last * coefficient.signum() < 0 ? 1 : 0;
      last = coefficient.signum() == 0 ? last : coefficient.signum();
    }
    return changes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IntegerPolynomial that
        && Arrays.equals(coefficients, that.coefficients);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(coefficients);
  }
}
