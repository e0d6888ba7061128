package dev.fragmc.internal.runtime.search;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Slice;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Follows a closed form along one parameter. Nothing changes between two landmarks, which are the
 * roots and poles of the function in question and the edges of the valid region; so one reading at
 * each landmark and one between each pair tell all.
 */
public final class LineSearch {

  /** A stretch of the parameter; an end that is not closed does not belong to it. */
  public record Range(Rational low, boolean lowClosed, Rational high, boolean highClosed) {}

  /** An extreme value; one that is not {@code attained} is only approached towards {@code at}. */
  public record Extreme(double value, Rational at, boolean attained) {}

  private final Document document;
  private final Entry entry;
  private final Point fixed;
  private final int variable;
  private final Range range;
  private final Monitor monitor;
  private final PointReader reader;
  private final Circuit line = new Circuit(List.of("x"), false);
  private final int[] arguments;
  private final int function;

  /** A search over the closed {@code range}, with the other parameters as in {@code fixed}. */
  public static LineSearch of(
      Document document, Entry entry, Point fixed, int variable, Range range, Monitor monitor) {
    Entry quantity = quantity(document, entry);
    return new Slice(document, fixed, variable)
        .rederived(quantity, monitor)
        .map(
            slice -> new LineSearch(slice, slice.entries().get(0), fixed, variable, range, monitor))
        .orElseGet(() -> new LineSearch(document, quantity, fixed, variable, range, monitor));
  }

  /** The number that an entry gives or compares. */
  private static Entry quantity(Document document, Entry entry) {
    if (!entry.truthValued()) {
      return entry;
    }
    Entry.Solved compared = new Entry.Solved(formOf(entry), null);
    Query query = entry.query();
    if (query instanceof Query.Apply apply && document.chain() != null) {
      boolean thresholdLast = document.chain().constantOf(apply.operands().get(1)).isPresent();
      query = apply.operands().get(thresholdLast ? 0 : 1);
    }
    return new Entry(entry.name(), entry.property(), false, compared, query, List.of());
  }

  private static ClosedForm formOf(Entry entry) {
    if (entry.finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    if (entry.finding() instanceof Entry.Fixed fixed) {
      throw Failures.unsupported(
          "there is no formula to search, as it is "
              + fixed.value().text()
              + " wherever no further transition vanishes");
    }
    return entry
        .form()
        .orElseThrow(
            () ->
                Failures.unsupported(
                    "it has no formula to search; sweep it with fragmc eval instead"));
  }

  private LineSearch(
      Document document, Entry entry, Point fixed, int variable, Range range, Monitor monitor) {
    ClosedForm form = formOf(entry);
    this.document = document;
    this.entry = entry;
    this.fixed = fixed;
    this.variable = variable;
    this.range = range;
    this.monitor = monitor;
    reader = new PointReader(document, PointReader.Precision.CAREFUL, Numerics.defaults(), monitor);
    Point start = fixed.with(variable, range.low().toString());
    start.require(States.either(reader.region().parameters(), form.program().usedParameters()));
    arguments = Arrays.stream(start.exact()).mapToInt(line::constant).toArray();
    arguments[variable] = line.parameter(0);
    function = alongLine(form.program());
  }

  private int alongLine(Program program) {
    Circuit rounding = new Circuit(line.parameters(), true);
    int[] inRounding = new Program(line, arguments).copyTo(rounding);
    try {
      return new Program(rounding, program.instantiate(rounding, inRounding)).copyTo(line)[0];
    } catch (ArithmeticException e) {
      throw Failures.undefined("the formula divides by zero all along the line");
    }
  }

  /** The maximal ranges in which the value satisfies a comparison. */
  public List<Range> ranges(Entry.Comparison comparison) {
    Entry requirement =
        new Entry(
            entry.name(),
            entry.property(),
            true,
            new Entry.Solved(entry.form().orElseThrow(), comparison),
            null,
            List.of());
    Program excess =
        new Program(line, line.subtract(function, line.constant(comparison.threshold())));
    Landmarks landmarks = landmarks(excess);
    List<Rational> marks = landmarks.ascending();
    List<Range> ranges = new ArrayList<>();
    boolean open = false;
    for (int i = 0; i < 2 * marks.size() - 1; i++) {
      Rational low = marks.get(i / 2);
      Rational high = marks.get((i + 1) / 2);
      Rational x = middle(low, high);
      boolean holds = holds(requirement, comparison, x);
      if (at(x).filter(PointReader.At::preservesGraph).isPresent()) {
        // A landmark may only stand for an irrational point, and lie on either side of it.
        holds =
            !landmarks.isEdge(x)
                && (landmarks.is(RootFinder.Kind.CROSSING, x)
                    ? comparison.relation().holds(0)
                    : holds);
        if (landmarks.is(RootFinder.Kind.TOUCH, x) && holds != comparison.relation().holds(0)) {
          warn(
              "comes too close to the threshold near "
                  + Numbers.text(x.doubleValue(), 8)
                  + " for doubles to tell whether it touches it");
        }
      }
      if (holds) {
        Range before =
            open ? ranges.remove(ranges.size() - 1) : new Range(low, i % 2 == 0, low, true);
        ranges.add(new Range(before.low(), before.lowClosed(), high, i % 2 == 0));
      }
      open = holds;
    }
    return ranges;
  }

  private boolean holds(Entry requirement, Entry.Comparison comparison, Rational x) {
    return at(x)
        .map(
            there -> {
              Reading reading = there.preservesGraph() ? there.read(requirement) : Reading.NONE;
              if (reading.value() instanceof Value.Truth truth) {
                return truth.holds();
              }
              Value value = there.read(entry).value();
              return value != null
                  && comparison
                      .relation()
                      .holds(
                          value instanceof Value.Precise precise
                              ? precise.number().value().compareTo(comparison.threshold().value())
                              : Double.compare(
                                  value.toDouble(), comparison.threshold().value().doubleValue()));
            })
        .orElse(false);
  }

  /** The least value and then the greatest. */
  public List<Extreme> extremes() {
    Program slope = Derivatives.of(new Program(line, function));
    List<Rational> marks = landmarks(new Program(line, slope.copyTo(line)[1])).ascending();
    List<Extreme> candidates = new ArrayList<>();
    for (Rational mark : marks) {
      value(mark).ifPresent(value -> candidates.add(new Extreme(value, mark, true)));
    }
    for (int i = 0; i + 1 < marks.size(); i++) {
      Rational middle = middle(marks.get(i), marks.get(i + 1));
      value(middle).ifPresent(value -> candidates.add(new Extreme(value, middle, true)));
      for (int end = i; end <= i + 1; end++) {
        limit(marks.get(end), middle).ifPresent(candidates::add);
      }
    }
    // Of equal candidates the first wins, and the attained ones at landmarks come first.
    return Stream.of(1.0, -1.0)
        .map(
            sign ->
                candidates.stream()
                    .reduce((a, b) -> sign * b.value() < sign * a.value() ? b : a)
                    .orElseThrow())
        .toList();
  }

  /** What the value tends to towards a landmark, if that is not its value there. */
  private Optional<Extreme> limit(Rational mark, Rational inside) {
    double[] nearer =
        Stream.of(1_000L, 1_000_000L, 1_000_000_000L)
            .mapToDouble(
                share ->
                    value(mark.add(inside.subtract(mark).divide(Rational.of(share))))
                        .orElse(Double.NaN))
            .toArray();
    boolean diverges =
        Math.abs(nearer[2] - nearer[1]) > 100 * Math.abs(nearer[1] - nearer[0])
            && Math.abs(nearer[2]) > 100 * Math.abs(nearer[1]);
    if (diverges) {
      return Optional.of(
          new Extreme(Math.copySign(Double.POSITIVE_INFINITY, nearer[2]), mark, false));
    }
    OptionalDouble there = value(mark);
    boolean continuous =
        there.isPresent()
            && Math.abs(there.getAsDouble() - nearer[2])
                <= Math.abs(nearer[2] - nearer[0]) + 1e-12 * Math.abs(nearer[2]);
    // The error shrinks a thousandfold each time, so it can be extrapolated away.
    return Double.isNaN(nearer[2]) || continuous
        ? Optional.empty()
        : Optional.of(
            new Extreme(
                Double.parseDouble(Numbers.text(nearer[2] + (nearer[2] - nearer[1]) / 999, 12)),
                mark,
                false));
  }

  private Landmarks landmarks(Program subject) {
    List<RootFinder.Spot> spots = new ArrayList<>();
    for (Requirement requirement : document.requirements()) {
      Program weight = new Program(document.circuit(), requirement.node());
      if (weight.usedParameters().get(variable)) {
        if (requirement.kind() == Requirement.Kind.SUM) {
          throw Failures.input(
              document.parameters().get(variable)
                  + " cannot vary alone, as "
                  + EquationWriter.describe(document.circuit(), requirement.node())
                  + " must stay 1");
        }
        spots.addAll(spots(new Program(line, alongLine(weight))));
        spots.addAll(
            requirement.kind() != Requirement.Kind.PROBABILITY
                ? List.of()
                : spots(new Program(line, line.subtract(alongLine(weight), Circuit.ONE))));
      }
    }
    Landmarks landmarks = new Landmarks(range, spots(subject), spots, this::warn);
    requireValidSomewhere(landmarks.ascending());
    return landmarks;
  }

  private void warn(String predicate) {
    monitor.warn(entry.title() + " " + predicate);
  }

  private void requireValidSomewhere(List<Rational> marks) {
    List<Rational> middles =
        IntStream.range(1, marks.size())
            .mapToObj(i -> middle(marks.get(i - 1), marks.get(i)))
            .toList();
    if (middles.stream().allMatch(x -> at(x).isEmpty())) {
      // This fails with the reason.
      reader.at(fixed.with(variable, middles.get(0).toString()));
    }
    if (middles.stream().noneMatch(x -> at(x).filter(PointReader.At::preservesGraph).isPresent())) {
      throw Failures.unsupported(
          "a transition vanishes all along the line, so the formula need not hold; fix that"
              + " parameter with --const and check again");
    }
  }

  private List<RootFinder.Spot> spots(Program program) {
    return RootFinder.spots(
        program,
        Math.nextDown(range.low().doubleValue()),
        Math.nextUp(range.high().doubleValue()),
        monitor);
  }

  private OptionalDouble value(Rational x) {
    return at(x)
        .map(there -> there.read(entry).value())
        .map(value -> OptionalDouble.of(value.toDouble()))
        .orElse(OptionalDouble.empty());
  }

  private Optional<PointReader.At> at(Rational x) {
    monitor.check();
    try {
      return Optional.of(reader.at(fixed.with(variable, x.toString())));
    } catch (FragmcException outsideTheRegion) {
      return Optional.empty();
    }
  }

  private static Rational middle(Rational a, Rational b) {
    return a.add(b).divide(Rational.of(2));
  }
}
