package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds one extreme of a core's result by branch and bound. Values are negated for a least one, so
 * that higher is always better.
 */
final class Summit implements Cover.Goal {
  /** Patches have no digits for values below this size. */
  static final double UNDERFLOW = 1e-110;

  private static final int SAMPLES = 32;
  private static final int ZOOMS = 8;
  private static final int MAX_DIGITS = 15;

  /** Of candidates that cannot be told apart, the first kind is named. */
  private enum Site {
    EDGE,
    END,
    LIMIT,
    BETWEEN
  }

  private record Candidate(Enclosure height, BigDecimal at, Site site) {}

  private final Outline outline;
  private final Extreme.Kind kind;
  private final int sign;
  private final double epsilon;
  private final double loosest;

  /** The one of each site whose height is proved greatest. */
  private final Map<Site, Candidate> candidates = new EnumMap<>(Site.class);

  private @Nullable Candidate best;

  /** No edge with a known value is higher. */
  private double highestEdge = Double.NEGATIVE_INFINITY;

  /** Some value on the line is at least this large in size. */
  private double scale;

  /** Whether the ends were solved as points, so that one too small for a double is known to be. */
  private boolean solvedEnds;

  Summit(Outline outline, Extreme.Kind kind, double epsilon, double loosest) {
    this.outline = outline;
    this.kind = kind;
    sign = kind == Extreme.Kind.LEAST ? -1 : 1;
    this.epsilon = epsilon;
    this.loosest = loosest;
  }

  /** The extreme, unless no value at all could be enclosed. */
  Optional<Extreme> find(Covering cover) {
    BitSet unknown = new BitSet();
    for (int mark = 0; mark < outline.marks(); mark++) {
      try {
        Value own =
            outline.standing(mark) == Line.Standing.EDGE
                ? outline.valueAtEdge(mark).orElse(null)
                : null;
        if (own instanceof Value.Precise precise) {
          Enclosure value = Enclosure.around(precise.number());
          unknown.set(mark, !value.isBounded());
          offer(value, outline.decimal(mark), Site.EDGE);
        } else if (own != null && sign * own.toDouble() > 0) {
          return Optional.of(new Extreme(kind, own, outline.decimal(mark), true, List.of()));
        }
      } catch (TooClose e) {
        unknown.set(mark);
      }
    }
    List<Cover.Leaf> leaves = cover.leaves(this);
    return Optional.ofNullable(best).map(found -> extreme(found, leaves, unknown));
  }

  private Extreme extreme(Candidate highest, List<Cover.Leaf> leaves, BitSet unknown) {
    double floor = highest.height.low();
    double slack = 2 * Math.max(epsilon * Cover.size(highest.height), Cover.width(highest.height));
    Candidate named =
        candidates.values().stream()
            .filter(other -> other.height.low() >= floor - slack && other.height.high() >= floor)
            .findFirst()
            .orElse(highest);
    double ceiling = floor + Math.max(loosest * Math.abs(floor), nearZero(highest));
    double top = Math.max(named.height.high(), highestEdge);
    for (Cover.Leaf leaf : leaves) {
      double high = height(leaf.values()).high();
      top = high <= ceiling ? Math.max(top, high) : top;
    }
    Sections sections =
        new Sections(
            outline,
            leaves,
            values -> height(values).high() <= ceiling ? -1 : 0,
            side -> Sections.Verdict.FAILS,
            mark -> unknown.get(mark) ? Sections.Verdict.UNKNOWN : Sections.Verdict.FAILS,
            epsilon,
            loosest);
    Blur blur = Blur.of(height(new Enclosure(named.height.low(), top)), epsilon);
    return new Extreme(
        kind,
        blur.value(),
        named.at,
        named.site != Site.LIMIT,
        sections.ranges(Sections.Verdict.UNKNOWN),
        blur.error());
  }

  /** Turns values into heights, and back. */
  private Enclosure height(Enclosure values) {
    return sign > 0 ? values : new Enclosure(-values.high(), -values.low());
  }

  /** No relative bound can be had for 0, so one that is small beside other values has to do. */
  private double nearZero(Candidate candidate) {
    return candidate.height.containsZero() ? epsilon * scale : 0;
  }

  @Override
  public boolean isSettledBy(Enclosure values) {
    if (best == null) {
      return false;
    }
    // Inside the region a value that seems to be 0 is most often just small.
    double tolerance =
        best.height.containsZero()
                && (best.site == Site.EDGE
                    || best.site == Site.LIMIT
                    || (solvedEnds && Cover.size(best.height) < UNDERFLOW))
            ? nearZero(best)
            : epsilon * Math.abs(best.height.low());
    return height(values).high() <= best.height.low() + tolerance / 4;
  }

  @Override
  public boolean seeksExtreme() {
    return true;
  }

  @Override
  public void learnEnd(int mark, Enclosure value) {
    solvedEnds = true;
    scale = Math.max(scale, Math.max(value.low(), -value.high()));
    offer(value, outline.decimal(mark), Site.END);
  }

  @Override
  public void learn(Cover.Stretch stretch, Enclosure range, Patch patch) {
    scale = Math.max(scale, Math.abs(patch.model().coefficient(0)) - patch.error());
    for (int mark = stretch.index(); mark <= stretch.index() + 1; mark++) {
      Enclosure place = outline.place(mark);
      if (range.low() <= place.low() && place.high() <= range.high()) {
        offer(
            patch.within(place).values(),
            outline.decimal(mark),
            outline.standing(mark) == Line.Standing.INSIDE ? Site.END : Site.LIMIT);
      }
    }
    double peak = peak(range, patch);
    double enough =
        sign * patch.estimate(peak)
            - Math.max(patch.error(), epsilon * patch.model().norm() / 4) / 8;
    for (int digits = 1; digits <= MAX_DIGITS; digits++) {
      BigDecimal at = new BigDecimal(peak).round(new MathContext(digits)).stripTrailingZeros();
      Enclosure place = Bisection.around(new Span(Rational.of(at), Rational.of(at)));
      if (range.low() <= place.low()
          && place.high() <= range.high()
          && outline.place(stretch.index()).isBelow(place)
          && place.isBelow(outline.place(stretch.index() + 1))
          && sign * patch.estimate(place.low()) >= enough) {
        offer(patch.within(place).values(), at, Site.BETWEEN);
        return;
      }
    }
  }

  /** A guess at where a patch is highest. A poor one only leaves more to be searched. */
  private double peak(Enclosure range, Patch patch) {
    double peak = range.low() / 2 + range.high() / 2;
    double step = Cover.width(range) / SAMPLES;
    for (int zoom = 0; zoom < ZOOMS; zoom++, step *= 2.0 / SAMPLES) {
      double centre = peak;
      for (int i = -SAMPLES / 2; i <= SAMPLES / 2; i++) {
        double x = centre + i * step;
        if (range.low() < x
            && x < range.high()
            && sign * (patch.estimate(x) - patch.estimate(peak)) > 0) {
          peak = x;
        }
      }
    }
    return peak;
  }

  private void offer(Enclosure values, BigDecimal at, Site site) {
    if (values.isBounded()) {
      Candidate candidate = new Candidate(height(values), at, site);
      highestEdge =
          site == Site.EDGE ? Math.max(highestEdge, candidate.height.high()) : highestEdge;
      candidates.merge(site, candidate, Summit::higher);
      best = best == null ? candidate : higher(best, candidate);
    }
  }

  private static Candidate higher(Candidate earlier, Candidate later) {
    return later.height.low() > earlier.height.low() ? later : earlier;
  }
}
