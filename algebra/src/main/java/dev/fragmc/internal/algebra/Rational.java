package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exact fraction in lowest terms, with a positive denominator. */
public final class Rational implements Comparable<Rational> {
  public static final Rational ZERO = of(0);
  public static final Rational ONE = of(1);

  /** The most digits in a literal, and the largest decimal exponent. */
  public static final int MAX_LITERAL_DIGITS = 100_000;

  private static final BigInteger FIVE = BigInteger.valueOf(5);

  private final BigInteger numerator;
  private final BigInteger denominator;

  private Rational(BigInteger numerator, BigInteger denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  public static Rational of(long whole) {
    return of(BigInteger.valueOf(whole));
  }

  public static Rational of(BigInteger whole) {
    return new Rational(whole, BigInteger.ONE);
  }

  public static Rational of(long numerator, long denominator) {
    return of(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
  }

  public static Rational of(BigInteger numerator, BigInteger denominator) {
    if (denominator.signum() == 0) {
      throw new ArithmeticException("division by zero");
    }
    if (numerator.bitLength() < 63 && denominator.bitLength() < 63) {
      long top = numerator.longValue();
      long bottom = denominator.longValue();
      long divisor = gcd(Math.abs(top), Math.abs(bottom)) * Long.signum(bottom);
      return divisor == 1
          ? new Rational(numerator, denominator)
          : new Rational(BigInteger.valueOf(top / divisor), BigInteger.valueOf(bottom / divisor));
    }
    if (denominator.signum() > 0 && denominator.bitCount() == 1) {
      return scaled(numerator, -denominator.getLowestSetBit());
    }
    BigInteger divisor = numerator.gcd(denominator);
    divisor = denominator.signum() < 0 ? divisor.negate() : divisor;
    return new Rational(numerator.divide(divisor), denominator.divide(divisor));
  }

  public static Rational of(BigDecimal decimal) {
    return decimal.scale() <= 0
        ? of(decimal.toBigIntegerExact())
        : of(decimal.unscaledValue(), BigInteger.TEN.pow(decimal.scale()));
  }

  /** The exact value of a finite double. */
  public static Rational ofBinary(double value) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException(value + " is not a finite number");
    }
    int exponent = Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - 52;
    return scaled(BigInteger.valueOf((long) Math.scalb(value, -exponent)), exponent);
  }

  /** The decimal that a finite double prints as, so that 0.1 is one tenth. */
  public static Rational ofDecimal(double value) {
    return of(BigDecimal.valueOf(value));
  }

  /**
   * Reads a decimal such as {@code -1.5e-3}, or a quotient of two.
   *
   * @throws NumberFormatException if the text is neither, or is beyond the limit on literals
   */
  public static Rational parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      return parseDecimal(text, text);
    }
    Rational divisor = parseDecimal(text.substring(slash + 1), text);
    if (divisor.signum() == 0) {
      throw new NumberFormatException("'" + text + "' divides by zero");
    }
    return parseDecimal(text.substring(0, slash), text).divide(divisor);
  }

  private static Rational parseDecimal(String text, String whole) {
    BigDecimal decimal;
    try {
      decimal = text.length() > MAX_LITERAL_DIGITS ? null : new BigDecimal(text.strip());
    } catch (NumberFormatException e) {
      throw new NumberFormatException(quoted(whole) + " is not a number");
    }
    if (decimal == null || Math.abs((long) decimal.scale()) > MAX_LITERAL_DIGITS) {
      throw new NumberFormatException(
          quoted(whole) + " is beyond the limit of " + Words.count(MAX_LITERAL_DIGITS, "digit"));
    }
    return of(decimal);
  }

  private static String quoted(String text) {
    return "'" + Words.abridged(text.strip(), 30) + "'";
  }

  private static Rational scaled(BigInteger mantissa, int exponent) {
    if (mantissa.signum() == 0) {
      return ZERO;
    }
    int twos = mantissa.getLowestSetBit();
    return exponent + twos >= 0
        ? of(mantissa.shiftLeft(exponent))
        : new Rational(mantissa.shiftRight(twos), BigInteger.ONE.shiftLeft(-exponent - twos));
  }

  private static long gcd(long first, long second) {
    long a = first;
    long b = second;
    while (b != 0) {
      long rest = a % b;
      a = b;
      b = rest;
    }
    return a;
  }

  public BigInteger numerator() {
    return numerator;
  }

  public BigInteger denominator() {
    return denominator;
  }

  public Rational add(Rational other) {
    if (denominator.equals(other.denominator)) {
      return of(numerator.add(other.numerator), denominator);
    }
    if (isShort(other)) {
      return of(
          numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
          denominator.multiply(other.denominator));
    }
    // Two GCDs of the operands' length, or less, cost far less than one of twice that (Knuth,
    // 4.5.1).
    BigInteger shared = gcd(denominator, other.denominator);
    BigInteger own = denominator.divide(shared);
    BigInteger top =
        numerator.multiply(other.denominator.divide(shared)).add(other.numerator.multiply(own));
    BigInteger rest = gcd(top, shared);
    return top.signum() == 0
        ? ZERO
        : new Rational(top.divide(rest), own.multiply(other.denominator.divide(rest)));
  }

  private boolean isShort(Rational other) {
    return bits() + other.bits() < 62;
  }

  /** The library's GCD takes one bit at a time, even from a power of two. */
  private static BigInteger gcd(BigInteger a, BigInteger b) {
    if (a.signum() == 0 || b.signum() == 0) {
      return a.add(b).abs();
    }
    int twos = Math.min(a.getLowestSetBit(), b.getLowestSetBit());
    return a.shiftRight(a.getLowestSetBit()).gcd(b.shiftRight(b.getLowestSetBit())).shiftLeft(twos);
  }

  public Rational subtract(Rational other) {
    return add(other.negate());
  }

  public Rational multiply(Rational other) {
    if (signum() == 0 || other.signum() == 0) {
      return ZERO;
    }
    if (bits() < 63 && other.bits() < 63) {
      return multiplyInLongs(other);
    }
    BigInteger first = gcd(numerator, other.denominator);
    BigInteger second = gcd(other.numerator, denominator);
    return new Rational(
        numerator.divide(first).multiply(other.numerator.divide(second)),
        denominator.divide(second).multiply(other.denominator.divide(first)));
  }

  private Rational multiplyInLongs(Rational other) {
    long first = gcd(Math.abs(numerator.longValue()), other.denominator.longValue());
    long second = gcd(Math.abs(other.numerator.longValue()), denominator.longValue());
    return new Rational(
        product(numerator.longValue() / first, other.numerator.longValue() / second),
        product(denominator.longValue() / second, other.denominator.longValue() / first));
  }

  private static BigInteger product(long a, long b) {
    return Math.multiplyHigh(a, b) == (a * b) >> 63
        ? BigInteger.valueOf(a * b)
        : BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }

  public Rational divide(Rational other) {
    if (other.signum() == 0) {
      throw new ArithmeticException("division by zero");
    }
    return multiply(
        new Rational(
            other.signum() < 0 ? other.denominator.negate() : other.denominator,
            other.numerator.abs()));
  }

  public Rational negate() {
    return new Rational(numerator.negate(), denominator);
  }

  public Rational abs() {
    return signum() < 0 ? negate() : this;
  }

  public Rational pow(int exponent) {
    return exponent < 0
        ? ONE.divide(this).pow(-exponent)
        : new Rational(numerator.pow(exponent), denominator.pow(exponent));
  }

  public BigInteger floor() {
    return numerator.subtract(numerator.mod(denominator)).divide(denominator);
  }

  public BigInteger ceiling() {
    return negate().floor().negate();
  }

  public int signum() {
    return numerator.signum();
  }

  public boolean isWhole() {
    return denominator.equals(BigInteger.ONE);
  }

  /** The size of the larger of numerator and denominator. */
  public int bits() {
    return Math.max(numerator.bitLength(), denominator.bitLength());
  }

  /** The binary logarithm of the magnitude, to within one. */
  public int magnitude() {
    return numerator.bitLength() - denominator.bitLength();
  }

  /** The nearest value with 53 significant bits, whatever its exponent. */
  public Rational rounded() {
    int exponent = magnitude() - 64;
    return scaled(new BigDecimal(leadingBits(exponent).doubleValue()).toBigInteger(), exponent);
  }

  /** A value with about so many significant bits, off by less than 2^(1-bits) of itself. */
  Rational rounded(int bits) {
    return bits == 53
        ? rounded()
        : scaled(leadingBits(magnitude() - bits - 1), magnitude() - bits - 1);
  }

  public double doubleValue() {
    if (bits() <= 53) {
      return numerator.doubleValue() / denominator.doubleValue();
    }
    int exponent = magnitude() - 64;
    return Math.scalb(leadingBits(exponent).doubleValue(), exponent);
  }

  /** The double nearest to this over 2^scale. */
  double doubleValueOver(int scale) {
    return Math.scalb(leadingBits(magnitude() - 64).doubleValue(), magnitude() - 64 - scale);
  }

  Rational timesPowerOfTwo(int exponent) {
    return denominator.bitCount() == 1
        ? scaled(numerator, exponent - denominator.getLowestSetBit())
        : multiply(of(2).pow(exponent));
  }

  /** This over 2^exponent, truncated; the last bit marks a remainder, so that rounding is right. */
  private BigInteger leadingBits(int exponent) {
    BigInteger[] parts =
        numerator
            .abs()
            .shiftLeft(Math.max(0, -exponent))
            .divideAndRemainder(denominator.shiftLeft(Math.max(0, exponent)));
    BigInteger bits = parts[1].signum() == 0 ? parts[0] : parts[0].setBit(0);
    return signum() < 0 ? bits.negate() : bits;
  }

  public BigDecimal toDecimal(MathContext precision) {
    return new BigDecimal(numerator).divide(new BigDecimal(denominator), precision);
  }

  /** The value as a decimal, if it has one that is not much longer than the fraction. */
  public Optional<BigDecimal> asShortDecimal() {
    int twos = denominator.getLowestSetBit();
    BigInteger odd = denominator.shiftRight(twos);
    int fives = (int) Math.round((odd.bitLength() - 0.5) / (Math.log(5) / Math.log(2)));
    if (twos > fives + 8 || !FIVE.pow(fives).equals(odd)) {
      return Optional.empty();
    }
    int scale = Math.max(twos, fives);
    return Optional.of(
        new BigDecimal(numerator.multiply(FIVE.pow(scale - fives)).shiftLeft(scale - twos), scale));
  }

  @Override
  public int compareTo(Rational other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rational that
        && numerator.equals(that.numerator)
        && denominator.equals(that.denominator);
  }

  @Override
  public int hashCode() {
    return 0x9E3779B1 * numerator.hashCode() + denominator.hashCode();
  }

  /** A decimal or a fraction, which {@link #parse} reads back exactly. */
  @Override
  public String toString() {
    return asShortDecimal()
        .map(decimal -> decimal.toString().replace('E', 'e'))
        .orElseGet(() -> numerator + "/" + denominator);
  }
}
