package dev.fragmc.analysis;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.analysis.confidence.Assessment;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.analysis.pareto.Front;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.region.Verdict;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.runtime.Point;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Turns what the searches found into the plain records of the API. */
final class Published {
  private Published() {}

  static Study.Optimum of(Optimum optimum, List<String> parameters) {
    return new Study.Optimum(
        Optional.ofNullable(optimum.best()).map(best -> of(best, parameters)),
        optimum.bound(),
        optimum.converged(),
        of(optimum.account()));
  }

  static Study.Verdict of(Verdict verdict, List<String> parameters) {
    return new Study.Verdict(
        Study.Outcome.valueOf(verdict.kind().name()),
        Optional.ofNullable(verdict.worst()).map(worst -> of(worst, parameters)),
        verdict.bound(),
        of(verdict.account()));
  }

  static Study.Front of(Front front, List<String> parameters) {
    return new Study.Front(
        front.steps().stream()
            .map(
                step ->
                    new Study.Step(
                        of(step.first(), parameters), step.second().toDouble(), step.bound()))
            .toList(),
        of(front.account()));
  }

  static Study.Coverage of(Coverage coverage, List<String> parameters) {
    Map<Study.Zone, Double> shares = new EnumMap<>(Study.Zone.class);
    for (Coverage.Kind kind : Coverage.Kind.values()) {
      shares.put(Study.Zone.valueOf(kind.name()), coverage.share(kind));
    }
    List<Study.Box> boxes =
        coverage.cells().stream()
            .map(
                cell ->
                    new Study.Box(
                        Study.Zone.valueOf(cell.kind().name()),
                        named(coverage.axes(), parameters, i -> cell.box().lows()[i]),
                        named(coverage.axes(), parameters, i -> cell.box().highs()[i]),
                        cell.share()))
            .toList();
    return new Study.Coverage(Collections.unmodifiableMap(shares), boxes, of(coverage.account()));
  }

  static Map<String, Study.Trend> of(Map<String, Trend> trends, List<String> parameters) {
    return named(
        IntStream.range(0, parameters.size())
            .filter(i -> trends.containsKey(parameters.get(i)))
            .toArray(),
        parameters,
        i ->
            switch (requireNonNull(trends.get(parameters.get(i)))) {
              case RISING -> Study.Trend.INCREASING;
              case FALLING -> Study.Trend.DECREASING;
              case LEVEL -> Study.Trend.CONSTANT;
              case UNKNOWN -> Study.Trend.UNKNOWN;
            });
  }

  static Study.Interval of(Assessment found) {
    return new Study.Interval(
        found.level(),
        found.lower(),
        found.upper(),
        found.estimate() == null ? Double.NaN : found.estimate().toDouble(),
        Optional.ofNullable(found.verdict())
            .map(
                verdict ->
                    switch (verdict) {
                      case MET -> Study.Outcome.HOLDS;
                      case VIOLATED -> Study.Outcome.VIOLATED;
                      case UNDECIDED -> Study.Outcome.UNKNOWN;
                    }),
        found.parameters().stream()
            .map(
                one ->
                    new Study.Observed(
                        one.name(),
                        one.interval().low().doubleValue(),
                        one.interval().high().doubleValue(),
                        one.narrowing()))
            .toList(),
        of(found.account()));
  }

  private static Study.Sample of(Witness witness, List<String> parameters) {
    Point point = witness.point();
    int[] given =
        IntStream.range(0, parameters.size()).filter(i -> point.text(i) != null).toArray();
    return new Study.Sample(
        named(given, parameters, point::nearest),
        named(given, parameters, i -> requireNonNull(point.text(i))),
        witness.value().toDouble(),
        witness.errorBound());
  }

  /** A study has no limit on its run, so only an interruption can have stopped that. */
  private static Study.Account of(Account account) {
    return new Study.Account(
        account.limit() != null && Thread.currentThread().isInterrupted()
            ? Study.Ending.INTERRUPTED
            : Study.Ending.valueOf(account.ending().name()),
        account.boxes(),
        List.copyOf(account.remarks()));
  }

  private static <T> Map<String, T> named(int[] indices, List<String> names, IntFunction<T> value) {
    Map<String, T> named = new LinkedHashMap<>();
    for (int index : indices) {
      named.put(names.get(index), value.apply(index));
    }
    return Collections.unmodifiableMap(named);
  }
}
