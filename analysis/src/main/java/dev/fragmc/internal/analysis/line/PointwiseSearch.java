package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.runtime.Entry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Follows a number that is solved at each point, such as a timed one. It proves what it can, from
 * monotony or by enclosures, and samples the rest.
 */
final class PointwiseSearch implements Search {
  private static final Rational HALF = Rational.of(1, 2);

  private final Function<Query, Course> courses;
  private final Query query;
  private final Span range;
  private final double epsilon;
  private final Map<Query, Route> routes = new HashMap<>();

  /** One number along the line. */
  private record Route(
      Course course, List<Cover.Stretch> stretches, Covering covering, CoreSearch search) {}

  PointwiseSearch(Function<Query, Course> courses, Query query, Span range, double epsilon) {
    this.courses = courses;
    this.query = query;
    this.range = range;
    this.epsilon = epsilon;
  }

  private Route route(Query number) {
    Course course = courses.apply(number);
    Outline outline = new Outline(course.line(), range);
    List<Cover.Stretch> stretches = course.stretches(outline);
    Trend trend = Trend.of(course.query(), course.model(), course.slopes(), false);
    Covering covering =
        trend == Trend.UNKNOWN
            ? new PatchCover(course, outline, stretches)
            : new MonotoneCover(course, outline, stretches, trend);
    return new Route(
        course,
        stretches,
        covering,
        new CoreSearch(outline, covering, epsilon, course.isContinuous()));
  }

  @Override
  public Ranges ranges(Entry.Comparison comparison) {
    // A probability near 1 has lost the digits that its opposite keeps.
    Optional<Query> opposite =
        comparison.threshold().value().compareTo(HALF) > 0 ? opposite() : Optional.empty();
    Entry.Comparison asked =
        opposite.isEmpty()
            ? comparison
            : new Entry.Comparison(
                comparison.relation().mirrored(),
                Constant.ONE.apply(Op.SUBTRACT, comparison.threshold()));
    Route route = routes.computeIfAbsent(opposite.orElse(query), this::route);
    Cover.Goal goal = route.search.goal(asked);
    List<Cover.Leaf> leaves = route.covering.leaves(goal);
    Ranges proved = route.search.ranges(asked, leaves);
    List<Range> found = new ArrayList<>();
    if (!proved.undecided().isEmpty()) {
      route.course.attempt(
          () ->
              found.addAll(
                  route
                      .search
                      .ranges(asked, new Scout(route.course).guessed(leaves, goal))
                      .holding()));
    }
    if (proved.holding().isEmpty() && !proved.undecided().isEmpty()) {
      requireSomeValue(route);
    }
    return found.equals(proved.holding())
        ? proved
        : new Ranges(proved.holding(), proved.undecided(), proved.errorBound(), found);
  }

  /** Where no point has a value, the reason says more than that all is undecided. */
  private static void requireSomeValue(Route route) {
    if (!route.course.hasSeenAValue() && !route.stretches.isEmpty()) {
      route.course.attempt(
          () ->
              route
                  .course
                  .line()
                  .requireValue(Rational.ofBinary(Course.middle(route.stretches.get(0).range()))));
    }
  }

  private Optional<Query> opposite() {
    return query instanceof Query.Measure measure
            && (measure.kind() == Query.Kind.UNTIL || measure.kind() == Query.Kind.NOT_UNTIL)
        ? Optional.of(
            new Query.Measure(
                measure.kind() == Query.Kind.UNTIL ? Query.Kind.NOT_UNTIL : Query.Kind.UNTIL,
                measure.operands(),
                measure.bounds()))
        : Optional.empty();
  }

  @Override
  public List<Extreme> extremes(List<Extreme.Kind> kinds) {
    Route route = routes.computeIfAbsent(query, this::route);
    List<Extreme> extremes;
    try {
      extremes = new ArrayList<>(route.search.extremes(kinds));
    } catch (FragmcException e) {
      requireSomeValue(route);
      throw e;
    }
    route.course.attempt(
        () -> extremes.replaceAll(extreme -> new Scout(route.course).improved(extreme, epsilon)));
    return extremes;
  }

  @Override
  public String doubt() {
    return routes.values().stream().allMatch(route -> route.covering.canEnclose())
        ? Search.super.doubt()
        : "no method of proof applies to it along this parameter, so it is only sampled";
  }

  @Override
  public Optional<FragmcException> limit() {
    return routes.values().stream().flatMap(route -> route.search.limit().stream()).findFirst();
  }
}
