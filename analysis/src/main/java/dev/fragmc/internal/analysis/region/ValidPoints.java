package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Region;
import java.util.List;

/** Places a region within the valid points, and refuses one that has none. */
final class ValidPoints {
  private ValidPoints() {}

  static Placement of(
      Document document, Domain domain, Allowance allowance, Stint stint, Monitor monitor) {
    requireWhole(document, domain);
    Placement placement;
    try {
      placement = Placement.of(document, domain, monitor).orElseThrow(() -> none(document, domain));
    } catch (Placement.Unsolved e) {
      throw Failures.unsupported(
          "a row sums to 1 only where "
              + e.getMessage()
              + ", which is linear in none of its parameters; fix all but one of them, or write"
              + " the row's last probability as 1 less the others");
    }
    placement.require(Inquiry.needed(document, List.of()));
    if (placement.walls().outputCount() > 0) {
      Subject anything = Subject.of(document, "any point", circuit -> Circuit.ZERO);
      Optimum any =
          new Pursuit(document, anything, false, List.of(), null, allowance, placement, stint)
              .run(null);
      if (any.best() == null && any.account().ending() == Account.Ending.SETTLED) {
        throw none(document, domain);
      }
    }
    return placement;
  }

  private static void requireWhole(Document document, Domain domain) {
    for (String name : document.integers()) {
      Domain.Range range = domain.ranges().get(document.parameters().indexOf(name)).orElse(null);
      if (range != null && !range.isPoint()) {
        throw Failures.unsupported(
            name + " is an int, so it needs one value here; fragmc solve follows it along a range");
      }
      if (range != null && !range.low().isWhole()) {
        throw Point.notWhole(name, range.low().toString());
      }
    }
  }

  /** The error, with the reason why the centre is not valid. */
  private static FragmcException none(Document document, Domain domain) {
    String[] centre =
        domain.ranges().stream()
            .map(range -> range.map(ends -> ends.middle().toString()).orElse(null))
            .toArray(String[]::new);
    Region region = new Region(document.circuit(), document.requirements());
    String example = "";
    try {
      if (region.parameters().stream().allMatch(i -> centre[i] != null)) {
        region.preservesGraph(Point.of(document.parameters(), centre));
      }
    } catch (FragmcException outside) {
      example = "; take its centre:\n" + outside.getMessage();
    }
    return Failures.input("the region has no valid point" + example);
  }
}
