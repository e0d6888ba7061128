package dev.fragmc.internal.analysis.line;

import java.math.BigDecimal;
import java.util.List;

/**
 * An answer, and how good it is.
 *
 * @param blurred whether rounded constants cost a place some of its digits
 */
record Finding<T>(T answer, List<Range> undecided, boolean blurred) {
  boolean isDecided() {
    return undecided.isEmpty();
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
