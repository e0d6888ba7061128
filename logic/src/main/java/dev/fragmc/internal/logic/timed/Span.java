package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import org.jspecify.annotations.Nullable;

/** An {@link Interval} in numbers. Without {@code high} it has no end. */
record Span(Constant low, boolean lowOpen, @Nullable Constant high, boolean highOpen) {
  /** Whether it leaves out 0. */
  boolean isDelayed() {
    return lowOpen || low.value().signum() > 0;
  }

  /** What is left of it after an amount, or null if it has no end. */
  @Nullable Rational leftAfter(Rational amount) {
    if (high == null) {
      return null;
    }
    Rational left = high.value().subtract(amount);
    return left.signum() < 0 ? Rational.ZERO : left;
  }

  boolean goesOnAfter(Rational amount) {
    return high == null || high.value().compareTo(amount) > 0;
  }

  /** The greatest of its ends that are finite. */
  Constant last() {
    return high == null ? low : high;
  }
}
