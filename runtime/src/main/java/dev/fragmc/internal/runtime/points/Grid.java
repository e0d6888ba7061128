package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Point;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every combination of some values for each parameter. The last one given varies fastest. */
public final class Grid implements PointSource {
  private static final long MAX_POINTS = 1_000_000_000;

  /** The values of one parameter, which are exact: 0.1:0.1:0.3 ends at 0.3. */
  public record Axis(String name, int index, Rational start, Rational step, int count) {
    public Rational value(int position) {
      return start.add(step.multiply(Rational.of(position)));
    }
  }

  private final List<String> parameters;
  private final Point base;
  private final List<Axis> axes = new ArrayList<>();
  private long size = 1;
  private long next;

  /** A grid from values by name, each a number or LOW:STEP:HIGH. */
  public Grid(List<String> parameters, Map<String, String> values) {
    this.parameters = parameters;
    if (values.getOrDefault(Point.OTHERS, "").contains(":")) {
      throw Failures.input(Point.OTHERS + " takes one value; name each parameter that has a range");
    }
    Map<String, String> fixed = new LinkedHashMap<>(values);
    fixed.values().removeIf(text -> text.contains(":"));
    base = Point.of(parameters, fixed);
    values.forEach(
        (name, text) -> {
          if (text.contains(":")) {
            axes.add(axis(name, text));
          }
        });
  }

  private Axis axis(String name, String text) {
    List<Rational> parts;
    try {
      parts = Stream.of(text.split(":", -1)).map(Rational::parse).toList();
    } catch (NumberFormatException e) {
      throw Failures.input("the range of " + name + " is wrong: " + e.getMessage());
    }
    if (parts.size() != 3
        || parts.get(1).signum() == 0
        || parts.get(2).subtract(parts.get(0)).signum() == -parts.get(1).signum()) {
      throw Failures.input(
          "the range of "
              + name
              + " must be LOW:STEP:HIGH with a step that leads from one to the other, as in"
              + " 0.5:0.01:0.99");
    }
    BigInteger count =
        parts.get(2).subtract(parts.get(0)).divide(parts.get(1)).floor().add(BigInteger.ONE);
    if (count.doubleValue() * size > MAX_POINTS) {
      throw Failures.input("the grid has more than " + Words.count(MAX_POINTS, "point"));
    }
    size *= count.intValueExact();
    return new Axis(
        name,
        Point.indexOf(name, Point.indices(parameters)),
        parts.get(0),
        parts.get(1),
        count.intValueExact());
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
      cells[a] = axes.get(a).value((int) (rest % axes.get(a).count())).toString();
      indices[a] = axes.get(a).index();
      rest /= axes.get(a).count();
    }
    return new Item("row " + next, List.of(), List.of(cells), base.with(indices, cells), null);
  }
}
