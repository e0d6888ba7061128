package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.roots.Span;
import java.math.BigDecimal;
import java.util.List;

/**
 * An answer, and how good it is.
 *
 * @param blurred whether rounded constants cost a place some of its digits
 */
record Finding<T>(T answer, List<Range> undecided, boolean blurred) {
  private static final int LEADING_BITS = 16;

  boolean isDecided() {
    return undecided.isEmpty();
  }

  /** Whether all that is open is the later digits of some places. */
  boolean lacksOnlyDigits() {
    return undecided.stream()
        .allMatch(
            range ->
                new Span(Rational.of(range.low()), Rational.of(range.high()))
                    .isNarrowerThan(LEADING_BITS));
  }

  /** The one that leaves less open, or else the later one. */
  Finding<T> or(Finding<T> later) {
    return later.isDecided() || (!isDecided() && later.openWidth().compareTo(openWidth()) <= 0)
        ? later
        : this;
  }

  private BigDecimal openWidth() {
    return undecided.stream()
        .map(range -> range.high().subtract(range.low()))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
