package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An objective with its constraints, on scaled axes. It counts the work that is done on it. */
final class Terrain {
  private static final int REPAIRS = 8;
  private static final int ENTRY_ROUNDS = 40;

  /** A value with its gradient costs so many values. */
  private static final int WITH_GRADIENT = 3;

  /** A place that meets all constraints, with their rows: first the walls, then the demands. */
  record Footing(double[] place, List<Row> rows) {}

  /** A footing with a value. */
  record Spot(double[] place, List<Row> rows, double value, double[] slopes) {}

  final Axes axes;
  final Meter meter;
  private final Smooth objective;
  private final Walls walls;
  private final List<Smooth> demands;

  private final int[] allAxes;
  private @Nullable Spot highest;

  Terrain(Axes axes, Smooth objective, Walls walls, List<Smooth> demands, Meter meter) {
    this.axes = axes;
    this.objective = objective;
    this.walls = walls;
    this.demands = demands;
    this.meter = meter;
    allAxes = IntStream.range(0, axes.size()).toArray();
  }

  /** The terrain within the walls alone, whose height is 0 where the demands are well met. */
  Terrain towardsDemands(double[] place) {
    return new Terrain(
        axes, new Shortfall(demands, axes, axes.point(place)), walls, List.of(), meter);
  }

  Ends ends() {
    return new Ends(axes.lows, axes.highs);
  }

  /** The objective there, or null if it has no value. */
  @Nullable Spot survey(Footing footing) {
    double[] point = axes.point(footing.place());
    double[] slopes = new double[axes.size()];
    double value = evaluate(objective, point, slopes);
    if (!Double.isFinite(value)) {
      return null;
    }
    Spot spot = new Spot(footing.place(), footing.rows(), value, slopes);
    highest = highest == null || value > highest.value() ? spot : highest;
    return spot;
  }

  /** The best spot of all climbs. */
  @Nullable Spot highest() {
    return highest;
  }

  @Nullable Spot spotNear(double[] place, Ends ends, double[] metric) {
    Footing footing = repair(place, ends, metric);
    return footing == null ? null : survey(footing);
  }

  private double evaluate(Smooth function, double[] point, double[] slopes) {
    meter.charge(WITH_GRADIENT * function.cost() + 500 + 20L * point.length);
    double[] gradient = new double[point.length];
    double value = function.at(point, gradient);
    System.arraycopy(axes.slopes(gradient, point), 0, slopes, 0, slopes.length);
    return Double.isFinite(Vectors.largest(slopes)) ? value : Double.NaN;
  }

  private List<Row> wallsAt(double[] point) {
    meter.charge(walls.cost() + 5L * point.length);
    return walls.at(point);
  }

  /** The feasible move from a spot that is nearest to a wanted one, if all rows were straight. */
  Projection project(Spot from, double[] wanted, Ends ends, double[] metric) {
    double[] needs = new double[from.rows().size()];
    Arrays.setAll(needs, j -> need(from.rows().get(j), Row.HAIR, 0));
    return new Projection(from.place(), wanted, ends, metric, from.rows(), needs, meter);
  }

  private static double need(Row row, double clearance, double overshoot) {
    return row.holds()
        ? Math.min(0, Row.HAIR * row.size() - row.value())
        : clearance * row.size() - (1 + overshoot) * row.value();
  }

  /**
   * A footing near a place, by Newton's method, or null. Demands are read only within the walls.
   */
  @Nullable Footing repair(double[] start, Ends ends, double[] metric) {
    double[] place = start;
    int misses = 0;
    for (int round = 0; round < 4 * REPAIRS && misses < REPAIRS; round++) {
      double[] point = axes.point(place);
      List<Row> rows = wallsAt(point);
      int wallCount = rows.size();
      if (rows.stream().allMatch(Row::holds)) {
        for (Smooth demand : demands) {
          double[] slopes = new double[axes.size()];
          rows.add(axes.row(evaluate(demand, point, slopes), allAxes, slopes, point));
        }
        misses++;
      }
      if (!rows.stream().allMatch(Row::isFinite)) {
        return null;
      }
      if (rows.stream().allMatch(Row::holds)) {
        return new Footing(place, rows);
      }
      double[] needs = new double[rows.size()];
      for (int j = 0; j < needs.length; j++) {
        // Aiming past a demand saves evaluations, and at last gets past its rounding errors.
        needs[j] = need(rows.get(j), Row.HAIR, j < wallCount ? 0 : misses < 4 ? 0.02 : misses - 3);
      }
      double[] next = shifted(place, ends, metric, rows, needs);
      if (Arrays.equals(next, place)) {
        return null;
      }
      place = next;
    }
    return null;
  }

  /** Coordinates that are at an end stay there if the others can do the work. */
  private double[] shifted(
      double[] place, Ends ends, double[] metric, List<Row> rows, double[] needs) {
    double[] inner = new double[metric.length];
    Arrays.setAll(inner, axis -> ends.has(axis, place[axis]) ? 0 : metric[axis]);
    double[] none = new double[place.length];
    Projection shift = new Projection(place, none, ends, inner, rows, needs, meter);
    return (shift.isMet() ? shift : new Projection(place, none, ends, metric, rows, needs, meter))
        .place();
  }

  /**
   * A place within the walls, if one is found. It keeps off them and off the box's ends where it
   * can, as a product is flat there.
   */
  double @Nullable [] enter(double[] start) {
    double[] place = start;
    double[] metric = Vectors.filled(place.length, 1);
    for (int round = 0; round < ENTRY_ROUNDS; round++) {
      List<Row> rows = wallsAt(axes.point(place));
      if (!rows.stream().allMatch(Row::isFinite)) {
        return null;
      }
      if (rows.stream().allMatch(Row::holds)) {
        return place;
      }
      double[] needs = new double[rows.size()];
      double clearance = Math.max(Row.HAIR, Math.pow(0.1, 2 + round));
      Arrays.setAll(needs, j -> need(rows.get(j), clearance, 0));
      Ends near = ends().towards(place, round < ENTRY_ROUNDS / 4 ? 0.125 : 0);
      double[] next = shifted(place, near, metric, rows, needs);
      if (round >= ENTRY_ROUNDS / 4 && Arrays.equals(next, place)) {
        return null;
      }
      place = next;
    }
    return null;
  }

  boolean hasDemands() {
    return !demands.isEmpty();
  }
}
