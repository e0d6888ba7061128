package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import java.util.List;

/**
 * Where a function of one variable may change its sign. Outside the gaps, none is left out.
 *
 * @param roots where it is 0, unless that is also a hole
 * @param holes where the formula may have no value
 * @param level whether it is 0 throughout
 */
record Chart(List<Place> roots, List<Place> holes, List<Gap> gaps, boolean level) {
  /** A stretch of which no more is known than that the formula's values lie in an enclosure. */
  record Gap(Span span, Enclosure values) {}
}
