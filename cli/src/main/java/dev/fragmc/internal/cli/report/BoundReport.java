package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.bounds.Bound;
import dev.fragmc.internal.bounds.BoundSearch;
import dev.fragmc.internal.bounds.Invariant;
import dev.fragmc.internal.bounds.Target;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Plot;
import dev.fragmc.internal.runtime.file.Json;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What {@code fragmc bound} found, as text, JSON, CSV and plots. */
public record BoundReport(Target target, Invariant invariant, BoundSearch.Outcome outcome) {
  /** One bound in a few words. */
  public static String describe(Bound bound) {
    return bound.upper() == null
        ? "at least " + Bound.text(bound.lower())
        : "between " + Bound.text(bound.lower()) + " and " + Bound.text(bound.upper());
  }

  public String text() {
    Bound best = outcome.best();
    return target.text()
        + "\n"
        + (invariant.equals(Invariant.NONE) ? "" : "  invariant: " + invariant.text() + "\n")
        + "  "
        + describe(best)
        + "\n"
        + (best.complete() ? "  exact value: " + Bound.text(best.estimate()) + "\n" : "")
        + "  from "
        + Words.count(best.states(), "state")
        + "; "
        + switch (outcome.end()) {
          case EXACT -> "all that matters was explored";
          case INVARIANT -> "the invariant allows no more";
          case TIME -> "the time was up (see --time and --timeout)";
          case STATES -> "no more were allowed (see --max-states)";
          case MEMORY -> "the memory ran out (see --memory)";
          case INTERRUPTED -> "the search was interrupted";
        }
        + "\n";
  }

  /** The fields that a bound adds to an entry of the result format. */
  public Map<String, Object> json() {
    Bound best = outcome.best();
    return Json.object(
        "property",
        target.text(),
        "lower",
        number(best.lower()),
        "upper",
        best.upper() == null ? null : number(best.upper()),
        "complete",
        best.complete(),
        "value",
        best.complete() ? number(best.estimate()) : null,
        "submodel_states",
        best.states(),
        "invariant",
        invariant.equals(Invariant.NONE) ? null : invariant.text(),
        "stopped_by",
        outcome.end().name().toLowerCase(Locale.ROOT));
  }

  public static String csv(List<BoundSearch.Step> steps) {
    return "seconds,states,lower,upper\n"
        + steps.stream()
            .map(
                step ->
                    Csv.row(
                        List.of(
                            Numbers.text(step.seconds(), 4),
                            Integer.toString(step.bound().states()),
                            Bound.text(step.bound().lower()),
                            step.bound().upper() == null ? "" : Bound.text(step.bound().upper()))))
            .collect(Collectors.joining());
  }

  /** The bounds are drawn by their logarithms, as they can pass the range of a double. */
  public List<Plot> plots() {
    return List.of(
        plot("seconds", BoundSearch.Step::seconds),
        plot("states in the submodel", step -> step.bound().states()));
  }

  private Plot plot(String axis, ToDoubleFunction<BoundSearch.Step> position) {
    List<BoundSearch.Step> steps =
        outcome.steps().subList(Math.min(1, outcome.steps().size() - 1), outcome.steps().size());
    double[] x = steps.stream().mapToDouble(position).toArray();
    return new Plot.Lines(
        target.text(),
        axis,
        "log10 of the bound",
        List.of(
            new Plot.Series(
                "lower",
                x,
                steps.stream().mapToDouble(step -> log(step.bound().lower())).toArray()),
            new Plot.Series(
                "upper",
                x,
                steps.stream().mapToDouble(step -> log(step.bound().upper())).toArray())));
  }

  private static double log(@Nullable BigDecimal number) {
    return number == null
        ? Double.NaN
        : Math.log10(number.unscaledValue().doubleValue()) - number.scale();
  }

  /**
   * Most JSON readers turn a number beyond a double into infinity or 0, which is no bound; so that
   * is a string.
   */
  private static Object number(@Nullable BigDecimal number) {
    return number != null && (number.signum() == 0 || Scalars.inRange(number.doubleValue()))
        ? new Json.Digits(Bound.text(number))
        : Bound.text(number);
  }
}
