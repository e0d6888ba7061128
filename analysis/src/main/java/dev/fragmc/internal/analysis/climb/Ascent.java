package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Limited-memory BFGS (Nocedal 1980) along the ends and rows that a gradient step presses on. Every
 * step is repaired, so all its spots are feasible.
 */
final class Ascent {
  private static final int MEMORY = 8;
  private static final int TRIALS = 25;

  /** A gain below this share of the value is none. */
  private static final double FLAT = 1e-11;

  /** How far it keeps from an end at which there is no value. */
  private static final double INSET = 0x1p-40;

  /** The move that measures curvature. */
  private static final double PROBE = 1e-3;

  /** A longer move would lose too many digits in its projection onto rows. */
  private static final double FURTHEST = 1e3;

  /** A move, and by how much the Lagrangian's slopes fell along it. */
  private record Pair(double[] move, double[] fall) {}

  private final Terrain terrain;
  private final List<Pair> pairs = new ArrayList<>();
  private Ends ends;
  private Terrain.Spot spot;
  private double[] metric;

  /** The move for a unit of slope, as a multiple of the metric. */
  private double pace;

  private int stalls;
  private double valueAtStall = Double.NEGATIVE_INFINITY;

  Ascent(Terrain terrain, Terrain.Spot start) {
    this.terrain = terrain;
    spot = start;
    ends = terrain.ends();
    metric = Vectors.filled(start.place().length, 1);
    pace = 0.25 / Vectors.largest(start.slopes());
  }

  Terrain.Spot spot() {
    return spot;
  }

  /** One line search; false if there is no more to gain. */
  boolean step() {
    if (Double.isFinite(pace) && search()) {
      return true;
    }
    if (!(spot.value() - valueAtStall > 100 * FLAT * Math.abs(spot.value())) || ++stalls > 20) {
      leaveInsets();
      return false;
    }
    valueAtStall = spot.value();
    rescale();
    return true;
  }

  /** Goes to those of the avoided ends that have a value after all. */
  private void leaveInsets() {
    Ends outer = terrain.ends();
    for (int axis = 0, tries = 0; axis < metric.length && tries < TRIALS; axis++) {
      if (ends.has(axis, spot.place()[axis]) && !outer.has(axis, spot.place()[axis])) {
        tries++;
        double[] place = spot.place().clone();
        place[axis] = (place[axis] == ends.lows()[axis] ? outer.lows() : outer.highs())[axis];
        Terrain.Spot there = terrain.spotNear(place, outer, metric);
        spot = there != null && there.value() >= spot.value() ? there : spot;
      }
    }
  }

  /** Starts again with each axis's own curvature, as a steep one may have hidden the others. */
  private void rescale() {
    double steepest = Vectors.largest(spot.slopes());
    double[] slopes = Vectors.times(1 / steepest, spot.slopes());
    Arrays.setAll(metric, axis -> 1 / Math.max(1e-12, Math.abs(slopes[axis])));
    pace = PROBE / steepest;
    pairs.clear();
    Projection face = terrain.project(spot, plain(), ends, metric);
    double[] place = face.place();
    Terrain.Spot probe = isNear(place, spot.place()) ? null : terrain.spotNear(place, ends, metric);
    if (probe != null) {
      double[] here = lagrangian(spot, 1, face);
      double[] fall = Vectors.difference(here, lagrangian(probe, 1, face));
      for (int axis = 0; axis < metric.length; axis++) {
        double bend = Math.max(Math.abs(fall[axis]) / PROBE, Math.abs(here[axis])) / steepest;
        metric[axis] = 1 / Math.max(bend, 1 / (FURTHEST * metric[axis]));
      }
      pace = 1 / steepest;
    }
  }

  private double[] plain() {
    return Vectors.times(pace, Vectors.products(metric, spot.slopes()));
  }

  /** A multiple of the slopes, less what the rows hold back. */
  private double[] lagrangian(Terrain.Spot at, double factor, Projection face) {
    double[] slopes = Vectors.times(factor, at.slopes());
    for (int j = 0; j < at.rows().size(); j++) {
      at.rows().get(j).addTo(slopes, face.multiplier(j) / pace);
    }
    return slopes;
  }

  private boolean search() {
    for (int axis = 0; axis < metric.length && !spot.rows().isEmpty(); axis++) {
      metric[axis] = Math.min(metric[axis], FURTHEST / Math.abs(pace * spot.slopes()[axis]));
    }
    double[] plain = plain();
    Projection face = terrain.project(spot, plain, ends, metric);

    double[] way = pairs.isEmpty() ? plain : curved(face);
    terrain.meter.charge((30L + 10L * pairs.size()) * (way.length + 30));
    Terrain.Spot next = lineSearch(way);
    if (next == null) {
      boolean retry = !pairs.isEmpty() && stalls > 0;
      pairs.clear();
      return retry;
    }
    learn(face, next);
    spot = next;

    return true;
  }

  /** A positive objective is modelled by its logarithm, as it is often much like a product. */
  private double growth(Terrain.Spot next) {
    return spot.value() > 0 ? next.value() / spot.value() : 1;
  }

  private void learn(Projection face, Terrain.Spot next) {
    double growth = growth(next);
    pace /= growth;
    double[] before = lagrangian(spot, growth, face);
    double[] after = lagrangian(next, 1, face);
    double[] move = Vectors.difference(next.place(), spot.place());
    double[] fall = Vectors.difference(before, after);
    double bend = Vectors.dot(move, fall);
    // The shorter of Barzilai and Borwein's paces; the first is infinite at a vertex.
    double fitted = bend / Math.abs(Vectors.dot(fall, face.along(Vectors.products(metric, fall))));
    fitted = Math.min(fitted, Vectors.dot(move, Vectors.quotients(move, metric)) / bend);
    // As in Rprop (Riedmiller and Braun 1993), an axis whose slope lasts gets longer moves.
    for (int axis = 0; axis < move.length; axis++) {
      double kept = after[axis] / before[axis];
      if (move[axis] != 0) {
        double factor = kept > 0.7 ? 2 : kept < 0 ? 0.5 : 1;
        metric[axis] = Math.max(1e-30, Math.min(1e30, factor * metric[axis]));
      }
    }
    if (growth != 1) {
      pairs.replaceAll(pair -> new Pair(pair.move(), Vectors.times(growth, pair.fall())));
    }
    if (bend > 0) {
      pairs.add(new Pair(move, fall));
      if (pairs.size() > MEMORY) {
        pairs.remove(0);
      }
    } else {
      pairs.clear();
    }
    pace =
        bend > 0 && fitted > 0
            ? fitted
            : 4
                * Math.max(
                    pace,
                    Vectors.dot(move, Vectors.quotients(move, metric)) / Vectors.dot(move, before));
  }

  /** The move onto the face, plus the quasi-Newton move along it. */
  private double[] curved(Projection face) {
    double[] rest = spot.slopes().clone();
    double[][] moves = new double[pairs.size()][];
    double[] inverses = new double[pairs.size()];
    double[] shares = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      moves[k] = face.along(pair.move());
      double bend = Vectors.dot(moves[k], pair.fall());
      inverses[k] = bend > 0.1 * Vectors.dot(pair.move(), pair.fall()) ? 1 / bend : 0;
      shares[k] = inverses[k] * Vectors.dot(moves[k], rest);
      Vectors.addMultiple(rest, -shares[k], pair.fall());
    }
    double[] way = face.along(Vectors.times(pace, Vectors.products(metric, rest)));
    for (int k = 0; k < moves.length; k++) {
      Vectors.addMultiple(
          way, shares[k] - inverses[k] * Vectors.dot(pairs.get(k).fall(), way), moves[k]);
    }
    double[] onto = Vectors.difference(face.place(), spot.place());
    Vectors.addMultiple(way, 1, Vectors.difference(onto, face.along(onto)));
    return way;
  }

  /** A higher spot on the projected path, or null. */
  private Terrain.@Nullable Spot lineSearch(double[] way) {
    Terrain.Spot found = null;
    double length = 1;
    boolean shortened = false;
    Ends within = ends;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] place = terrain.project(spot, Vectors.times(length, way), within, metric).place();
      Terrain.Spot last = found != null ? found : spot;
      double promise = Vectors.dot(last.slopes(), Vectors.difference(place, last.place()));
      if (!(promise > FLAT * Math.abs(last.value())) || isNear(place, last.place())) {
        if (promise >= 0 || found != null || trial > 3) {
          break;
        }
        length /= 4;
        continue;
      }
      Terrain.Spot next = visit(place);
      if (next != null && next.value() - last.value() > 1e-4 * promise) {
        found = next;
        double[] move = Vectors.difference(next.place(), spot.place());
        if (shortened
            || Vectors.dot(next.slopes(), move)
                < 0.3 * growth(next) * Vectors.dot(spot.slopes(), move)) {
          break;
        }
        length *= 4;
      } else if (found != null) {
        break;
      } else {
        // The top of the parabola, of which only the part within the ends counts.
        double top = next == null ? 0 : promise / (2 * (promise + spot.value() - next.value()));
        double reach =
            Vectors.largest(Vectors.difference(place, spot.place())) / Vectors.largest(way);
        if (!shortened && top < 0.1 && ends.stop(spot.place(), place)) {
          // An end may be a pole, which says nothing about the other axes.
          within = ends.towards(spot.place(), 0.3);
          top = 0.5;
        }
        length = Math.min(length, 1e2 * reach) * Math.max(shortened ? 0.01 : 0.1, top);
        shortened = true;
      }
    }

    return found;
  }

  private static boolean isNear(double[] place, double[] other) {
    for (int axis = 0; axis < place.length; axis++) {
      if (Math.abs(place[axis] - other[axis]) > 1e-12 * Math.abs(other[axis]) + 1e-30) {
        return false;
      }
    }
    return true;
  }

  /** The spot at or near a place. Ends at which there is no value are avoided from then on. */
  private Terrain.@Nullable Spot visit(double[] place) {
    Terrain.Spot there = terrain.spotNear(place, ends, metric);
    if (there != null) {
      return there;
    }
    Ends inner = new Ends(ends.lows().clone(), ends.highs().clone());
    double[] inside = place.clone();
    for (int axis = 0; axis < place.length; axis++) {
      if (place[axis] < spot.place()[axis] && place[axis] == terrain.axes.lows[axis]) {
        inside[axis] = Math.min(spot.place()[axis], place[axis] + INSET);
        inner.lows()[axis] = inside[axis];
      } else if (place[axis] > spot.place()[axis] && place[axis] == terrain.axes.highs[axis]) {
        inside[axis] = Math.max(spot.place()[axis], place[axis] - INSET);
        inner.highs()[axis] = inside[axis];
      }
    }
    there = Arrays.equals(inside, place) ? null : terrain.spotNear(inside, inner, metric);
    if (there != null && there.value() > spot.value()) {
      ends = inner;
    }
    return there;
  }
}
