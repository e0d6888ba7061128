package dev.fragmc.internal.analysis.roots;

import dev.fragmc.internal.common.Monitor;
import java.math.BigInteger;

/**
 * A budget for exact arithmetic, in operations on words. Counting work, not time, makes an answer
 * the same on every machine.
 */
public final class Work {
  /** The next step would go past the budget. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  /** What an operation on long integers costs beside its words. */
  private static final int OVERHEAD = 20;

  private final Monitor monitor;
  private double left;

  public Work(double budget, Monitor monitor) {
    this.left = budget;
    this.monitor = monitor;
  }

  /** From now on only the monitor can stop the work. */
  public void liftBudget() {
    left = Double.POSITIVE_INFINITY;
  }

  /** Pays beforehand for so many products of numbers with these counts of bits. */
  void spend(double products, double bits, double otherBits) {
    check();
    left -= products * (OVERHEAD + (1 + bits / 64) * (1 + otherBits / 64));
    if (left < 0) {
      throw new Exhausted();
    }
  }

  /** The greatest common divisor, which takes a pass over the words for each bit. */
  BigInteger gcd(BigInteger a, BigInteger b) {
    int shorter = Math.min(a.bitLength(), b.bitLength());
    spend(1, Math.max(a.bitLength(), b.bitLength()) + 64.0 * shorter, shorter);
    return a.gcd(b);
  }

  /** Stops the run if its time is up. */
  void check() {
    monitor.check();
  }
}
