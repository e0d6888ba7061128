package dev.fragmc.internal.analysis.request;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The point from which the least change is sought. */
public final class Departure {
  private Departure() {}

  /**
   * A parameter with no range stays where it is in the point. So this leaves out those that must
   * follow the others, by a condition such as p+q=1.
   */
  public static Point of(Document document, Point given, Domain region) {
    @Nullable String[] texts = given.texts();
    for (Requirement requirement : document.requirements()) {
      if (requirement.kind() == Requirement.Kind.SUM) {
        BitSet row = new Program(document.circuit(), requirement.node()).usedParameters();
        int[] open = row.stream().filter(i -> region.ranges().get(i).isEmpty()).toArray();
        if (open.length == 1) {
          texts[open[0]] = null;
        }
      }
    }
    return Point.of(region.parameters(), texts);
  }
}
