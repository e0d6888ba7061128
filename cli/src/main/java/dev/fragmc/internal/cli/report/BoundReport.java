package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.bounds.Bound;
import dev.fragmc.internal.bounds.BoundSearch;
import dev.fragmc.internal.bounds.Invariant;
import dev.fragmc.internal.bounds.Target;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.file.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** Bounds that pass the range of a double are drawn by their logarithms. */
  public List<Figure> plots(Map<String, String> fixed) {
    List<String> notes = PointText.fixed(fixed);
    return List.of(
        plot(notes, "seconds", BoundSearch.Step::seconds),
        plot(notes, "states in the submodel", step -> step.bound().states()));
  }

  private Figure plot(
      List<String> notes, String axis, ToDoubleFunction<BoundSearch.Step> position) {
    List<BoundSearch.Step> steps =
        outcome.steps().subList(Math.min(1, outcome.steps().size() - 1), outcome.steps().size());
    boolean inRange =
        steps.stream()
            .flatMap(step -> Stream.of(step.bound().lower(), step.bound().upper()))
            .allMatch(number -> number == null || fitsADouble(number));
    List<Figure.Series> series = new ArrayList<>();
    BiConsumer<String, Function<Bound, @Nullable BigDecimal>> add =
        (name, side) -> {
          List<BoundSearch.Step> known =
              steps.stream().filter(step -> side.apply(step.bound()) != null).toList();
          if (!known.isEmpty()) {
            series.add(
                new Figure.Series(
                    name,
                    known.stream().mapToDouble(position).toArray(),
                    known.stream()
                        .map(step -> requireNonNull(side.apply(step.bound())))
                        .mapToDouble(number -> inRange ? number.doubleValue() : log(number))
                        .toArray()));
          }
        };
    add.accept("lower bound", Bound::lower);
    add.accept("upper bound", Bound::upper);
    return new Figure.Curves(
        target.text(),
        notes,
        axis,
        false,
        inRange ? "bound" : "log10 of the bound",
        series,
        List.of());
  }

  private static boolean fitsADouble(BigDecimal number) {
    return number.signum() == 0 || Scalars.inRange(number.doubleValue());
  }

  private static double log(BigDecimal number) {
    return Math.log10(number.unscaledValue().doubleValue()) - number.scale();
  }

  /**
   * Most JSON readers turn a number beyond a double into infinity or 0, which is no bound; so that
   * is a string.
   */
  private static Object number(@Nullable BigDecimal number) {
    return number != null && fitsADouble(number)
        ? new Json.Digits(Bound.text(number))
        : Bound.text(number);
  }
}
