package dev.fragmc.internal.algebra;

import it.unimi.dsi.fastutil.HashCommon;
import java.math.BigInteger;
import java.util.SplittableRandom;

/**
 * Arithmetic modulo a prime below 2^62. Elements are in Montgomery form (Montgomery 1985), so they
 * must come from {@link #of} and leave through {@link #residue}; zero is 0.
 */
public final class PrimeField {
  // Drawn anew in each process: for any fixed prime there are two rates that it cannot tell apart.
  public static final PrimeField FIRST = random();
  public static final PrimeField SECOND = random();

  private final long prime;
  private final long primeInverse;
  private final long radixSquared;
  private final long one;
  private final BigInteger modulus;

  public PrimeField(long prime) {
    this.prime = prime;
    modulus = BigInteger.valueOf(prime);
    long inverse = prime;
    for (int step = 0; step < 5; step++) {
      inverse *= 2 - prime * inverse;
    }
    primeInverse = inverse;
    radixSquared = BigInteger.ONE.shiftLeft(128).mod(modulus).longValue();
    one = of(1);
  }

  /** The field of another prime, drawn at random. */
  public static PrimeField random() {
    SplittableRandom random = new SplittableRandom();
    while (true) {
      long candidate = random.nextLong(1L << 61, 1L << 62) | 1;
      if (isPrime(candidate)) {
        return new PrimeField(candidate);
      }
    }
  }

  /** The field of the greatest prime below a number. */
  public static PrimeField below(long bound) {
    long candidate = (bound - 2) | 1;
    while (!isPrime(candidate)) {
      candidate -= 2;
    }
    return new PrimeField(candidate);
  }

  /**
   * Miller and Rabin's test, on bases that no odd composite of 64 bits passes. BigInteger's slows
   * start-up.
   */
  static boolean isPrime(long odd) {
    int[] bases = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    for (int base : bases) {
      if (odd % base == 0) {
        return odd == base;
      }
    }
    PrimeField ring = new PrimeField(odd);
    int twos = Long.numberOfTrailingZeros(odd - 1);
    long minusOne = ring.subtract(0, ring.one);
    for (int base : bases) {
      long power = ring.power(ring.of(base), (odd - 1) >> twos);
      boolean passes = power == ring.one;
      for (int i = 0; i < twos && !passes; i++) {
        passes = power == minusOne;
        power = ring.multiply(power, power);
      }
      if (!passes) {
        return false;
      }
    }
    return true;
  }

  public BigInteger modulus() {
    return modulus;
  }

  public long one() {
    return one;
  }

  public long of(long whole) {
    return multiply(
        whole >= 0 && whole < prime ? whole : Math.floorMod(whole, prime), radixSquared);
  }

  public long of(Rational value) {
    long top = of(value.numerator());
    return value.isWhole() ? top : divide(top, of(value.denominator()));
  }

  private long of(BigInteger whole) {
    return of((whole.bitLength() < 64 ? whole : whole.mod(modulus)).longValue());
  }

  /** A pseudo-random element, the same for the same seed. */
  public long sample(long seed) {
    return of(HashCommon.murmurHash3(seed * 0x9E3779B97F4A7C15L + prime));
  }

  public long residue(long element) {
    return multiply(element, 1);
  }

  public long add(long a, long b) {
    long sum = a + b - prime;
    return sum + ((sum >> 63) & prime);
  }

  public long subtract(long a, long b) {
    long difference = a - b;
    return difference + ((difference >> 63) & prime);
  }

  /** The product; one of the two may be any long that is congruent to an element. */
  public long multiply(long a, long b) {
    long product = Math.multiplyHigh(a, b) - Math.multiplyHigh(a * b * primeInverse, prime);
    return product + ((product >> 63) & prime);
  }

  /**
   * Adds an element times a stretch of {@code terms} to a stretch of {@code sums}. Both may hold
   * any longs that are congruent to elements; each sum changes by less than the prime.
   */
  public void addUnreduced(long[] sums, int to, long factor, long[] terms, int from, int length) {
    long quotientFactor = factor * primeInverse;
    for (int i = 0; i < length; i++) {
      long term = terms[from + i];
      sums[to + i] +=
          Math.multiplyHigh(term, factor) - Math.multiplyHigh(term * quotientFactor, prime);
    }
  }

  public long divide(long a, long b) {
    return multiply(a, inverse(b));
  }

  /** The inverse by Fermat's theorem; that of 0 is 0. */
  public long inverse(long element) {
    return power(element, prime - 2);
  }

  /** Inverts each element in place, for one inverse and three products each (Montgomery 1987). */
  public void invertAll(long[] elements) {
    long[] productBefore = new long[elements.length];
    long product = one;
    for (int i = 0; i < elements.length; i++) {
      productBefore[i] = product;
      product = elements[i] == 0 ? product : multiply(product, elements[i]);
    }
    long inverse = inverse(product);
    for (int i = elements.length - 1; i >= 0; i--) {
      long element = elements[i];
      if (element != 0) {
        elements[i] = multiply(inverse, productBefore[i]);
        inverse = multiply(inverse, element);
      }
    }
  }

  public long power(long base, long exponent) {
    long result = one;
    long square = base;
    for (long rest = exponent; rest != 0; rest >>= 1) {
      if ((rest & 1) != 0) {
        result = multiply(result, square);
      }
      square = multiply(square, square);
    }
    return result;
  }

  /** Applies one of the four arithmetic operations of {@link Op}. */
  public long apply(Op op, long a, long b) {
    return switch (op) {
      case ADD -> add(a, b);
      case SUBTRACT -> subtract(a, b);
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> divide(a, b);
    };
  }
}
