package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import java.util.List;
import java.util.Optional;

/**
 * Follows a closed form whose constants came from the numeric engine, and so cannot be refined. Its
 * answers get error bounds like those for a core.
 *
 * @param byEnclosures takes a crossing for an end that {@code formula} finds too vague
 */
record BlurredSearch(Search formula, Search byEnclosures, double epsilon) implements Search {
  @Override
  public Ranges ranges(Entry.Comparison comparison) {
    Ranges ranges = formula.ranges(comparison);
    Ranges other = ranges.undecided().isEmpty() ? ranges : byEnclosures.ranges(comparison);
    return other.undecided().isEmpty() ? other : ranges;
  }

  @Override
  public List<Extreme> extremes(List<Extreme.Kind> kinds) {
    return formula.extremes(kinds).stream().map(this::withBound).toList();
  }

  private Extreme withBound(Extreme extreme) {
    if (!(extreme.value() instanceof Value.Precise precise)
        || !precise.number().isRounded()
        || !Scalars.inRange(precise.toDouble())) {
      return extreme;
    }
    Blur blur = Blur.of(Enclosure.around(precise.number()), epsilon);
    return new Extreme(
        extreme.kind(),
        blur.value(),
        extreme.at(),
        extreme.attained(),
        extreme.undecided(),
        blur.error());
  }

  @Override
  public Optional<FragmcException> limit() {
    return byEnclosures.limit();
  }
}
