package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Rational;
import java.util.List;
import java.util.Optional;

/**
 * The ranges that a user gives: a closed one for each parameter, whose ends may be equal. A
 * parameter has none if the question does not need it, or a condition such as p+q=1 determines it.
 */
public record Domain(List<String> parameters, List<Optional<Range>> ranges) {
  /** Exact ends, the lower first. */
  public record Range(Rational low, Rational high) {
    public boolean isPoint() {
      return low.equals(high);
    }
  }
}
