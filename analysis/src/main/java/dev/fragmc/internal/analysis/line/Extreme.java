package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.util.List;

/**
 * A least or greatest value; one that is not {@code attained} is only approached towards {@code
 * at}.
 *
 * @param undecided where it is not proved that no value passes this one
 */
public record Extreme(
    Kind kind, Value value, BigDecimal at, boolean attained, List<Range> undecided) {
  /** Which extreme it is. */
  public enum Kind {
    LEAST,
    GREATEST
  }
}
