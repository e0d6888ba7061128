package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.PrimeField;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds fractions from their residues modulo more and more primes. They are taken to share most of
 * their denominator, so once that is known, each needs only as many bits as its numerator has.
 */
final class Lifting {
  /** A number counts as found when it leaves so many bits of the modulus unused. */
  static final int SPARE_BITS = 24;

  private final List<PrimeField> fields = new ArrayList<>();
  private final List<long[]> residues = new ArrayList<>();

  private final List<BigInteger> numerators = new ArrayList<>();
  private final List<BigInteger> denominators = new ArrayList<>();
  private BigInteger modulus = BigInteger.ONE;
  private BigInteger denominator = BigInteger.ONE;

  /** Takes the residues modulo a further prime, and tells whether all fractions are now found. */
  boolean add(PrimeField field, long[] elements) {
    fields.add(field);
    residues.add(elements);
    modulus = modulus.multiply(field.modulus());
    BigInteger[] units = units();
    while (numerators.size() < elements.length) {
      BigInteger scaled = combined(numerators.size(), units);
      if (scaled.bitLength() + SPARE_BITS < modulus.bitLength()) {
        numerators.add(scaled);
        denominators.add(denominator);
      } else {
        BigInteger missing = denominatorOf(scaled.mod(modulus));
        if (missing.equals(BigInteger.ONE)) {
          return false;
        }
        denominator = denominator.multiply(missing);
        units = units();
      }
    }
    return true;
  }

  /** For each prime, the number that is the denominator modulo it, and 0 modulo the others. */
  private BigInteger[] units() {
    BigInteger[] units = new BigInteger[fields.size()];
    for (int i = 0; i < units.length; i++) {
      BigInteger prime = fields.get(i).modulus();
      BigInteger others = modulus.divide(prime);
      units[i] = others.multiply(others.modInverse(prime).multiply(denominator).mod(prime));
    }
    return units;
  }

  /** The number nearest to 0 that has the residues of a fraction times the denominator. */
  private BigInteger combined(int index, BigInteger[] units) {
    BigInteger sum = BigInteger.ZERO;
    for (int i = 0; i < units.length; i++) {
      long residue = fields.get(i).residue(residues.get(i)[index]);
      sum = sum.add(units[i].multiply(BigInteger.valueOf(residue)));
    }
    BigInteger positive = sum.mod(modulus);
    BigInteger negative = positive.subtract(modulus);
    return negative.bitLength() < positive.bitLength() ? negative : positive;
  }

  /**
   * The denominator of a short fraction with this residue, or 1 if there is none. It shows as a
   * large quotient in Euclid's algorithm (Monagan 2004).
   */
  private BigInteger denominatorOf(BigInteger residue) {
    BigInteger[] previous = {modulus, BigInteger.ZERO};
    BigInteger[] current = {residue, BigInteger.ONE};
    while (current[0].signum() != 0) {
      if (current[0].bitLength() + current[1].bitLength() + SPARE_BITS < modulus.bitLength()) {
        return current[1].abs();
      }
      BigInteger[] division = previous[0].divideAndRemainder(current[0]);
      BigInteger[] next = {division[1], previous[1].subtract(division[0].multiply(current[1]))};
      previous = current;
      current = next;
    }
    return BigInteger.ONE;
  }

  /** Forgets the fractions, which turned out wrong, and keeps the residues. */
  void startOver() {
    numerators.clear();
    denominators.clear();
    denominator = BigInteger.ONE;
  }

  /** The fractions times their least common denominator, followed by that. */
  BigInteger[] overCommonDenominator() {
    BigInteger[] whole = new BigInteger[numerators.size() + 1];
    whole[numerators.size()] = denominator;
    // A prime that divides a true denominator turns up once too often.
    BigInteger excess = denominator;
    for (int i = 0; i < numerators.size(); i++) {
      BigInteger own = denominators.get(i);
      whole[i] =
          own.equals(denominator)
              ? numerators.get(i)
              : numerators.get(i).multiply(denominator.divide(own));
      excess = excess.equals(BigInteger.ONE) ? excess : excess.gcd(whole[i]);
    }
    for (int i = 0; !excess.equals(BigInteger.ONE) && i < whole.length; i++) {
      whole[i] = whole[i].divide(excess);
    }
    return whole;
  }
}
