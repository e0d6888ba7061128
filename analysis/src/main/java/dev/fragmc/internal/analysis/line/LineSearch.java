package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.analysis.roots.Work;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Follows a closed form along one parameter. Each question goes to exact arithmetic if that is
 * cheap, then to intervals, and then to exact arithmetic with a larger budget. If rounded constants
 * leave something open, the formula is derived again with finer ones. What is still open is named
 * in the answer.
 */
final class LineSearch implements Search {
  /**
   * What exact arithmetic may cost, in the units of {@link Work}.
   *
   * @param first for the first attempt, which gets {@code perStep} more for each step of a formula
   */
  record Budget(double first, double perStep, double last) {
    /** The first attempt costs about what intervals would, and the last some seconds. */
    static final Budget DEFAULT = new Budget(3e8, 2e4, 5e9);
  }

  /** How long deriving a formula again may take, if that is no more than half of the time left. */
  private static final Duration ALLOWANCE = Duration.ofSeconds(10);

  /** The same where the chain is large, and only digits are to be gained. */
  private static final Duration SHORT_ALLOWANCE = Duration.ofSeconds(1);

  private interface Question<T> {
    Finding<T> ask(Line line, Curve curve);
  }

  private final Document document;
  private final Entry quantity;
  private final Span range;
  private final Budget budget;
  private final Monitor monitor;
  private final Line saved;
  private final Chart edges;
  private final Span valid;
  private final Map<Rounding, Line> finer = new EnumMap<>(Rounding.class);
  private final Map<Line, ExactCurve> fractions = new HashMap<>();

  LineSearch(
      Document whole,
      Entry entry,
      Point fixed,
      int variable,
      Span range,
      Budget budget,
      Monitor monitor) {
    Entry asked = Line.quantity(whole, entry);
    Optional<Document> slice =
        new Slice(whole, fixed, variable, Rounding.DOUBLE).losesTransition()
            ? Rounding.DOUBLE.escalate(
                rounding ->
                    new Slice(whole, fixed, variable, rounding)
                        .rederived(asked, monitor.withoutProgress()))
            : Optional.empty();
    document = slice.orElse(whole);
    quantity = slice.isPresent() ? document.entries().get(0) : asked;
    Line.formOf(quantity);
    this.range = range;
    this.budget = budget;
    this.monitor = monitor;
    saved = new Line(document, quantity, fixed, variable, monitor);
    edges = Edges.of(document, saved.formula(), range);
    valid = new Landmarks(saved, range, edges).validPart(saved);
  }

  @Override
  public Ranges ranges(Entry.Comparison comparison) {
    Constant threshold = comparison.threshold();
    return answer(
        !threshold.isRounded(),
        (line, curve) ->
            RangeSearch.of(
                line,
                new Landmarks(line, range, edges, curve.crossings(threshold, valid)),
                comparison));
  }

  @Override
  public List<Extreme> extremes(List<Extreme.Kind> kinds) {
    return answer(
        true,
        (line, curve) ->
            ExtremeSearch.of(
                line, curve, new Landmarks(line, range, edges, curve.turns(valid)), kinds));
  }

  private <T> T answer(boolean exactQuestion, Question<T> question) {
    try {
      Line line = saved;
      Optional<Finding<T>> best = along(line, exactQuestion, question);
      for (Rounding rounding : List.of(Rounding.FINE, Rounding.NONE)) {
        if (line.formula().program().error() == 0
            || best.filter(found -> found.isDecided() && !found.blurred()).isPresent()) {
          break;
        }
        Duration allowance =
            best.filter(Finding::lacksOnlyDigits).isPresent() && !saved.hasSmallChain()
                ? SHORT_ALLOWANCE
                : ALLOWANCE;
        line =
            finer.computeIfAbsent(rounding, unused -> rederived(rounding, allowance).orElse(null));
        if (line == null) {
          break;
        }
        best = better(best, along(line, exactQuestion, question));
      }
      return best.orElseThrow(LineSearch::nothingProved).answer();
    } catch (ArithmeticException e) {
      throw Failures.undefined("the formula divides by zero all along the line");
    }
  }

  static FragmcException nothingProved() {
    return Failures.limit(
        "no value on the line could be proved within the search's budget; sweep it"
            + " with fragmc eval instead");
  }

  private <T> Optional<Finding<T>> along(Line line, boolean exactQuestion, Question<T> question) {
    Formula formula = line.formula();
    boolean exact = exactQuestion && formula.program().error() == 0;
    double first = budget.first + budget.perStep * formula.program().size();
    Optional<Finding<T>> found = exact ? exactly(line, first, question) : Optional.empty();
    if (found.isPresent()) {
      return found;
    }
    try {
      found = Optional.of(question.ask(line, new EnclosedCurve(formula)));
    } catch (TooClose e) {
      found = Optional.empty();
    }
    return exact && budget.last > first && found.filter(Finding::isDecided).isEmpty()
        ? better(found, exactly(line, budget.last, question))
        : found;
  }

  private <T> Optional<Finding<T>> exactly(Line line, double limit, Question<T> question) {
    try {
      Work work = new Work(limit, monitor);
      ExactCurve curve =
          fractions.computeIfAbsent(line, unused -> new ExactCurve(line.formula(), work));
      return Optional.of(question.ask(line, new ExactCurve(curve, work)));
    } catch (Work.Exhausted | TooClose e) {
      return Optional.empty();
    }
  }

  private static <T> Optional<Finding<T>> better(
      Optional<Finding<T>> earlier, Optional<Finding<T>> later) {
    return Stream.concat(earlier.stream(), later.stream()).reduce(Finding::or);
  }

  /** The line with a formula derived from the chain, unless that takes too long. */
  private Optional<Line> rederived(Rounding rounding, Duration allowance) {
    Formula formula = saved.formula();
    try {
      Monitor trial =
          new Monitor(
              Observer.NONE,
              Duration.ofNanos(Math.min(allowance.toNanos(), monitor.nanosLeft() / 2)));
      return rounding
          .escalate(
              finest ->
                  new Slice(document, formula.fixed(), formula.variable(), finest)
                      .rederived(quantity, trial))
          .map(
              slice ->
                  new Line(
                      slice, slice.entries().get(0), formula.fixed(), formula.variable(), monitor));
    } catch (FragmcException | OutOfMemoryError e) {
      monitor.check();
      return Optional.empty();
    }
  }
}
