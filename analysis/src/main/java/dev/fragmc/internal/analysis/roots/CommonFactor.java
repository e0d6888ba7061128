package dev.fragmc.internal.analysis.roots;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * The greatest common divisor of two polynomials, from its images modulo primes (Brown 1971). It is
 * checked by division. Unlike a library's, it can be stopped and its work counted.
 */
final class CommonFactor {
  private CommonFactor() {}

  /** The primitive divisor of two polynomials that are not 0. */
  static IntegerPolynomial of(IntegerPolynomial a, IntegerPolynomial b, Work work) {
    if (a.degree() == 0 || b.degree() == 0) {
      return IntegerPolynomial.ONE;
    }
    if (a.equals(b)) {
      return a.primitive(work);
    }
    BigInteger leading = BigInteger.ZERO;
    BigInteger[] known = {};
    BigInteger modulus = BigInteger.ONE;
    for (int prime = Integer.MAX_VALUE; ; prime = primeBelow(prime, work)) {
      long[] first = residues(a, prime, work);
      long[] second = residues(b, prime, work);
      if (first[a.degree()] == 0 || second[b.degree()] == 0) {
        continue;
      }
      long[] image = euclid(first, second, prime, work);
      if (image.length == 1) {
        return IntegerPolynomial.ONE;
      }
      if (known.length == 0 || image.length < known.length) {
        // The primes so far, if any, saw a factor that is not there.
        leading = work.gcd(a.leading(), b.leading());
        known = new BigInteger[image.length];
        Arrays.fill(known, BigInteger.ZERO);
        modulus = BigInteger.ONE;
      }
      if (image.length == known.length) {
        work.spend(8.0 * known.length, modulus.bitLength(), 0);
        boolean changed = lift(known, modulus, image, residue(leading, prime), prime);
        modulus = modulus.multiply(BigInteger.valueOf(prime));
        if (!changed) {
          IntegerPolynomial factor = IntegerPolynomial.of(known).primitive(work);
          if (a.quotient(factor, work).isPresent() && b.quotient(factor, work).isPresent()) {
            return factor;
          }
        }
      }
    }
  }

  /** Makes the known coefficients agree with one more image, and tells whether any changed. */
  private static boolean lift(
      BigInteger[] known, BigInteger modulus, long[] image, long leading, int prime) {
    long scale = leading * inverse(image[image.length - 1], prime) % prime;
    long step = inverse(residue(modulus, prime), prime);
    boolean changed = false;
    for (int i = 0; i < known.length; i++) {
      long digit = Math.floorMod(image[i] * scale - residue(known[i], prime), prime) * step % prime;
      changed |= digit != 0;
      known[i] =
          known[i].add(
              modulus.multiply(BigInteger.valueOf(digit > prime / 2 ? digit - prime : digit)));
    }
    return changed;
  }

  private static long[] euclid(long[] first, long[] second, int prime, Work work) {
    long[] a = first;
    long[] b = second;
    while (b.length > 0) {
      long inverse = inverse(b[b.length - 1], prime);
      int length = a.length;
      while (length >= b.length) {
        work.spend(1 + b.length / 4.0, 0, 0);
        long factor = prime - a[length - 1] * inverse % prime;
        for (int j = 0, i = length - b.length; j < b.length; i++, j++) {
          a[i] = (a[i] + factor * b[j]) % prime;
        }
        while (length > 0 && a[length - 1] == 0) {
          length--;
        }
      }
      long[] rest = Arrays.copyOf(a, length);
      a = b;
      b = rest;
    }
    return a;
  }

  private static long[] residues(IntegerPolynomial polynomial, int prime, Work work) {
    long[] residues = new long[polynomial.degree() + 1];
    work.spend(2.0 * residues.length, polynomial.bits(), 256);
    Arrays.setAll(residues, i -> residue(polynomial.get(i), prime));
    return residues;
  }

  private static long residue(BigInteger number, int prime) {
    return number.mod(BigInteger.valueOf(prime)).longValue();
  }

  private static long inverse(long number, int prime) {
    return power(number, prime - 2, prime);
  }

  private static int primeBelow(int odd, Work work) {
    work.spend(200, 0, 0);
    int candidate = odd - 2;
    while (!isPrime(candidate)) {
      candidate -= 2;
    }
    return candidate;
  }

  /** Miller and Rabin's test, for which these bases suffice below 2^32 (Jaeschke 1993). */
  private static boolean isPrime(int odd) {
    for (long base : new long[] {2, 7, 61}) {
      int twos = Integer.numberOfTrailingZeros(odd - 1);
      long x = power(base, (odd - 1) >> twos, odd);
      boolean passes = x == 1;
      for (int i = 0; i < twos; i++, x = x * x % odd) {
        passes |= x == odd - 1;
      }
      if (!passes) {
        return false;
      }
    }
    return true;
  }

  private static long power(long base, int exponent, int modulus) {
    long result = 1;
    for (int bit = Integer.highestOneBit(exponent); bit != 0; bit >>= 1) {
      result = result * result % modulus * ((exponent & bit) == 0 ? 1 : base) % modulus;
    }
    return result;
  }
}
