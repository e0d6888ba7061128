package dev.fragmc.internal.checker;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.points.Grid;
import dev.fragmc.internal.runtime.points.ValueRange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows of an experiment: every combination of the ranges of constants and then of parameters,
 * of which the last varies fastest. What would be wrong in every row is refused as it is made.
 */
public final class ExperimentPlan {
  private static final int MAX_ROWS = 1_000_000;

  /** If none of so many settings can be read, the fault is taken to be that of all. */
  private static final int TRIES = 12;

  /** A range of a {@code constant}, or else one in the point. */
  public record Axis(String name, ValueRange range, boolean constant) {}

  private final Input input;
  private final List<Source> texts;
  private final List<Axis> axes = new ArrayList<>();
  private final Specification sample;

  /**
   * Reads the ranges in the constants and the point, and the model under some of their values. Call
   * it through {@code Workers.onDeepStack}.
   *
   * @param texts further properties or picks, as for {@link Selection}
   */
  public ExperimentPlan(Input input, List<Source> texts, Monitor monitor) {
    this.input = input;
    this.texts = texts;
    Grid.rangesAmong(input.constants())
        .forEach((name, range) -> axes.add(new Axis(name, range, true)));
    Grid.rangesAmong(pointOf(input))
        .forEach((name, range) -> axes.add(new Axis(name, range, false)));
    if (axes.stream().mapToDouble(axis -> axis.range.size()).reduce(1, (a, b) -> a * b)
        > MAX_ROWS) {
      throw Failures.input("an experiment has at most " + Words.count(MAX_ROWS, "row"));
    }
    Monitor quiet = monitor.withoutWarnings();
    Sample found = sample(quiet);
    sample = found.specification;
    for (int a = 0; a < axes.size(); a++) {
      Axis axis = axes.get(a);
      if (takesWholeNumbers(a, found.values, quiet)) {
        axes.set(a, new Axis(axis.name, Grid.wholeNumbers(axis.name, axis.range), axis.constant));
      }
    }
    requireValidPoint();
  }

  private record Sample(List<String> values, Specification specification) {}

  private Sample sample(Monitor monitor) {
    int tries = Math.min(TRIES, size());
    FragmcException first = null;
    for (int i = 0; i < tries; i++) {
      List<String> values = values(i == 0 ? 0 : (int) ((size() - 1L) * i / (tries - 1)));
      try {
        return new Sample(values, read(input(values), monitor));
      } catch (FragmcException e) {
        if (e.kind() == FragmcException.Kind.LIMIT) {
          throw e;
        }
        first = first == null ? e : first;
      }
    }
    throw requireNonNull(first);
  }

  private boolean takesWholeNumbers(int index, List<String> readable, Monitor monitor) {
    Axis axis = axes.get(index);
    if (sample.model().parameters().contains(axis.name)) {
      return sample.constants().integers().contains(axis.name);
    }
    Optional<String> broken = axis.range.firstBroken();
    if (broken.isEmpty() || !axis.range.isNumeric()) {
      return false;
    }
    List<String> values = new ArrayList<>(readable);
    values.set(index, broken.get());
    try {
      read(input(values), monitor);
      return false;
    } catch (FragmcException e) {
      // A fault with a place in the model is that of one setting.
      return e.getMessage().startsWith((axis.constant ? "--const " : "--at ") + axis.name + "=");
    }
  }

  private void requireValidPoint() {
    Map<String, String> open = new LinkedHashMap<>(pointOf(input));
    sample.pins().forEach(pin -> open.remove(pin.name()));
    try {
      new Grid(sample.model().parameters(), sample.constants().integers(), open);
    } catch (FragmcException e) {
      throw Failures.input("--at: " + e.getMessage());
    }
  }

  static Map<String, String> pointOf(Input input) {
    return Objects.requireNonNullElse(input.point(), Map.of());
  }

  public List<Axis> axes() {
    return axes;
  }

  /** The model under some setting, for what all share: the properties and the parameters. */
  public Specification sample() {
    return sample;
  }

  public boolean hasPoint() {
    return !pointOf(input).isEmpty();
  }

  /** The number of rows. */
  public int size() {
    return axes.stream().mapToInt(axis -> axis.range.size()).reduce(1, (a, b) -> a * b);
  }

  /** Whether one result serves all rows. */
  public boolean hasOneSetting() {
    return axes.stream()
        .allMatch(
            axis -> axis.range.size() == 1 || sample.model().parameters().contains(axis.name));
  }

  /** Where a row stands in each range. */
  public int[] positions(int row) {
    int[] positions = new int[axes.size()];
    int rest = row;
    for (int a = axes.size() - 1; a >= 0; a--) {
      positions[a] = rest % axes.get(a).range.size();
      rest /= axes.get(a).range.size();
    }
    return positions;
  }

  /** A row's value in each range. */
  public List<String> values(int row) {
    int[] positions = positions(row);
    return IntStream.range(0, axes.size())
        .mapToObj(a -> axes.get(a).range.value(positions[a]))
        .toList();
  }

  /** A row as "N=3, p=0.5". */
  public String describe(int row) {
    List<String> values = values(row);
    return IntStream.range(0, axes.size())
        .mapToObj(a -> axes.get(a).name + "=" + values.get(a))
        .collect(Collectors.joining(", "));
  }

  /** The input with these values in place of its ranges. */
  Input input(List<String> values) {
    Map<String, String> constants = new LinkedHashMap<>(input.constants());
    Map<String, String> point = new LinkedHashMap<>(pointOf(input));
    for (int a = 0; a < axes.size(); a++) {
      (axes.get(a).constant ? constants : point).put(axes.get(a).name, values.get(a));
    }
    return (input.point() == null ? input : input.at(point)).fixing(constants);
  }

  Specification read(Input setting, Monitor monitor) {
    return new Selection(setting, texts, monitor).specification();
  }
}
