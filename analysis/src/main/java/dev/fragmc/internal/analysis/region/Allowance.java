package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.logic.context.Numerics;
import java.time.Duration;

/**
 * How much to spend on one question. When its time is up, what is known by then is the answer.
 *
 * @param precision the relative gap between a value and its bound that will do
 */
public record Allowance(double precision, Duration time, Numerics numerics) {
  public static final double DEFAULT_PRECISION = 1e-4;
  public static final Duration DEFAULT_TIME = Duration.ofSeconds(60);

  public Allowance withTime(Duration other) {
    return new Allowance(precision, other, numerics);
  }

  /** One of so many shares of the time that is left since {@code start}, on the nano clock. */
  public Allowance shareSince(long start, int shares) {
    Duration left = time.minusNanos(System.nanoTime() - start);
    return withTime(left.isNegative() ? Duration.ZERO : left.dividedBy(Math.max(1, shares)));
  }
}
