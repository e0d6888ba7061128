package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.util.List;

/**
 * A least or greatest value; one that is not {@code attained} is only approached towards {@code
 * at}.
 *
 * @param undecided where it is not proved that no value passes this one
 * @param errorBound how far the value at {@code at}, and the extreme of all that is decided, may be
 *     from {@code value}; 0 if that has a double's digits
 */
public record Extreme(
    Kind kind,
    Value value,
    BigDecimal at,
    boolean attained,
    List<Range> undecided,
    double errorBound) {
  Extreme(Kind kind, Value value, BigDecimal at, boolean attained, List<Range> undecided) {
    this(kind, value, at, attained, undecided, 0);
  }

  /** Which extreme it is. */
  public enum Kind {
    LEAST,
    GREATEST
  }
}
