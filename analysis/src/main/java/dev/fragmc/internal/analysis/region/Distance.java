package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The distance from a point, in which each change is a share of its parameter's range. */
final class Distance {
  private final Domain domain;
  private final Point from;

  /** A parameter with no range stays as it is in the point, unless a sum such as p+q=1 moves it. */
  Distance(Document document, Domain given, Point from) {
    BitSet following = new BitSet();
    for (Requirement requirement : document.requirements()) {
      if (requirement.kind() == Requirement.Kind.SUM) {
        BitSet row = new Program(document.circuit(), requirement.node()).usedParameters();
        int[] open = row.stream().filter(i -> given.ranges().get(i).isEmpty()).toArray();
        if (open.length == 1) {
          following.set(open[0]);
        }
      }
    }
    this.from = from;
    List<Optional<Domain.Range>> ranges = new ArrayList<>(given.ranges());
    BitSet varying = new BitSet();
    for (int i = 0; i < ranges.size(); i++) {
      varying.set(i, given.varies(i));
      if (ranges.get(i).isEmpty() && from.text(i) != null && !following.get(i)) {
        ranges.set(i, Optional.of(new Domain.Range(from.exact()[i], from.exact()[i])));
      }
    }
    from.require(varying);
    domain = new Domain(given.parameters(), ranges);
  }

  Domain domain() {
    return domain;
  }

  /** The nearest point of the region, whether or not it meets anything. */
  Point start() {
    @Nullable String[] texts = new String[domain.ranges().size()];
    for (int i = 0; i < texts.length; i++) {
      Rational value = from.exact()[i];
      texts[i] =
          domain.ranges().get(i).map(range -> range.nearest(value).toString()).orElse(from.text(i));
    }
    return Point.of(domain.parameters(), texts);
  }

  int squared(Circuit circuit) {
    int sum = Circuit.ZERO;
    for (int i = 0; i < domain.ranges().size(); i++) {
      Domain.Range range = domain.ranges().get(i).orElse(null);
      if (range != null && !range.isPoint()) {
        int change =
            circuit.divide(
                circuit.subtract(circuit.parameter(i), circuit.constant(from.exact()[i])),
                circuit.constant(range.high().subtract(range.low())));
        sum = circuit.add(sum, circuit.multiply(change, change));
      }
    }
    return sum;
  }

  /** The same optimum in distances, not their squares. */
  static Optimum rooted(Optimum squared) {
    Witness best = squared.best();
    double bound = Math.sqrt(Math.max(0, squared.bound()));
    return new Optimum(
        best == null
            ? null
            : new Witness(best.point(), new Value.Real(Math.sqrt(best.value().toDouble())), 0),
        bound == 0 || Double.isInfinite(bound) ? bound : Math.nextDown(bound),
        squared.account());
  }
}
