package dev.fragmc.internal.analysis.request;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The point from which the least change is sought, and the region in which it may move. */
public record Departure(Point point, Domain domain) {
  /**
   * Each fills the other's gaps: a fixed parameter needs no value in the point, and one with no
   * range stays where it is, unless a condition such as p+q=1 determines it.
   */
  public static Departure of(Document document, Point given, Domain region) {
    BitSet tied = new BitSet();
    for (Requirement requirement : document.requirements()) {
      if (requirement.kind() == Requirement.Kind.SUM) {
        tied.or(new Program(document.circuit(), requirement.node()).usedParameters());
      }
    }
    @Nullable String[] texts = given.texts();
    List<Optional<Domain.Range>> ranges = new ArrayList<>(region.ranges());
    for (int i = 0; i < texts.length; i++) {
      Domain.Range range = ranges.get(i).orElse(null);
      if (texts[i] == null && range != null && range.isPoint()) {
        texts[i] = range.low().toString();
      } else if (texts[i] != null && range == null && !tied.get(i)) {
        ranges.set(i, Optional.of(new Domain.Range(given.exact()[i], given.exact()[i])));
      }
    }
    return new Departure(
        Point.of(region.parameters(), texts), new Domain(region.parameters(), ranges));
  }
}
