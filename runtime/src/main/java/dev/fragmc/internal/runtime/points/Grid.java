package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every combination of some values for each parameter. The last one given varies fastest. */
public final class Grid implements PointSource {
  private static final long MAX_POINTS = 1_000_000_000;

  /** The values of one parameter. */
  public record Axis(String name, int index, ValueRange range) {}

  private final Point base;
  private final List<Axis> axes = new ArrayList<>();
  private long size = 1;
  private long next;

  /** A grid from values by name, each a number or a {@link ValueRange}. */
  public Grid(List<String> parameters, Map<String, String> values) {
    this(parameters, List.of(), values);
  }

  /** The same where some parameters take whole numbers only. */
  public Grid(List<String> parameters, List<String> integers, Map<String, String> values) {
    Map<String, ValueRange> ranges = rangesAmong(values);
    Map<String, String> fixed = new LinkedHashMap<>(values);
    fixed.keySet().removeAll(ranges.keySet());
    base = Point.of(parameters, fixed);
    for (String name : integers) {
      if (values.containsKey(name)) {
        ValueRange whole = wholeNumbers(name, ValueRange.parse(name, values.get(name)));
        ranges.replace(name, whole);
      }
    }
    ranges.forEach(
        (name, range) -> {
          if (!range.isNumeric()) {
            throw Failures.input(
                "a parameter takes numbers, but the list for " + name + " has none");
          }
          if ((double) range.size() * size > MAX_POINTS) {
            throw Failures.input("the grid has more than " + Words.count(MAX_POINTS, "point"));
          }
          size *= range.size();
          axes.add(new Axis(name, Point.indexOf(name, Point.indices(parameters)), range));
        });
  }

  /** The ranges among values by name, in their order. */
  public static Map<String, ValueRange> rangesAmong(Map<String, String> values) {
    Map<String, ValueRange> ranges = new LinkedHashMap<>();
    for (Map.Entry<String, String> value : values.entrySet()) {
      if (ValueRange.isRange(value.getValue())) {
        if (value.getKey().equals(Point.OTHERS)) {
          throw Failures.input(
              Point.OTHERS + " takes one value; name each parameter that has a range");
        }
        ranges.put(value.getKey(), ValueRange.parse(value.getKey(), value.getValue()));
      }
    }
    return ranges;
  }

  /** The range of an int, which is refused unless all its values are whole. */
  public static ValueRange wholeNumbers(String name, ValueRange given) {
    ValueRange range = given.forWholeNumbers();
    Optional<String> broken = range.firstBroken();
    if (broken.isPresent()) {
      throw Point.notWhole(name, broken.get());
    }
    return range;
  }

  public List<Axis> axes() {
    return axes;
  }

  /** The values of the parameters that do not vary. */
  public Point base() {
    return base;
  }

  @Override
  public List<String> varying() {
    return axes.stream().map(Axis::name).toList();
  }

  @Override
  public boolean isLogarithmic(String name) {
    return axes.stream().anyMatch(axis -> axis.name().equals(name) && axis.range().isLogarithmic());
  }

  /** The number of points. */
  public long size() {
    return size;
  }

  @Override
  public long position() {
    return next;
  }

  @Override
  public @Nullable Item next() {
    if (next == size) {
      return null;
    }
    int[] indices = new int[axes.size()];
    String[] cells = new String[axes.size()];
    long rest = next++;
    for (int a = axes.size() - 1; a >= 0; a--) {
      ValueRange range = axes.get(a).range();
      cells[a] = range.value((int) (rest % range.size()));
      indices[a] = axes.get(a).index();
      rest /= range.size();
    }
    return new Item("row " + next, List.of(), List.of(cells), base.with(indices, cells), null);
  }
}
