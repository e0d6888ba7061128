package dev.fragmc.internal.analysis.climb;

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

  /** A move, and by how much the Lagrangian's slopes fell along it. */
  private record Pair(double[] move, double[] fall) {}

  private final Terrain terrain;
  private final List<Pair> pairs = new ArrayList<>();
  private Projection.Ends ends;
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
    metric = Sums.filled(start.place().length, 1);
    pace = 0.25 / Sums.largest(start.slopes());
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
      return false;
    }
    valueAtStall = spot.value();
    rescale();
    return true;
  }

  /** Starts again with the same move on all axes, as a steep one may have hidden the others. */
  private void rescale() {
    double steepest = Sums.largest(spot.slopes());
    metric = new double[metric.length];
    Arrays.setAll(metric, axis -> 1 / Math.max(1e-12, Math.abs(spot.slopes()[axis]) / steepest));
    pace = 1e-2 / steepest;
    pairs.clear();
  }

  private boolean search() {
    double[] plain = Sums.multiple(pace, Sums.product(metric, spot.slopes()));
    Projection face = terrain.project(spot, plain, ends, metric);
    long before = face.work();
    double[] way = pairs.isEmpty() ? plain : curved(face);
    terrain.charge(face.work() - before + (30L + 10L * pairs.size()) * (way.length + 30));
    Terrain.Spot next = lineSearch(way);
    if (next == null) {
      boolean retry = !pairs.isEmpty() && stalls > 0;
      pairs.clear();
      return retry;
    }
    double[] move = Sums.difference(next.place(), spot.place());
    double[] fall = Sums.difference(spot.slopes(), next.slopes());
    for (int j = 0; j < spot.rows().size(); j++) {
      spot.rows().get(j).addTo(fall, face.multiplier(j) / pace);
      next.rows().get(j).addTo(fall, -face.multiplier(j) / pace);
    }
    double bend = Sums.dot(move, fall);
    double fitted = bend / Sums.dot(fall, face.along(Sums.product(metric, fall)));
    if (bend > 0) {
      pairs.add(new Pair(move, fall));
      if (pairs.size() > MEMORY) {
        pairs.remove(0);
      }
    } else {
      pairs.clear();
    }
    pace = bend > 0 && fitted > 0 ? Math.min(fitted, 100 * pace) : 4 * pace;
    spot = next;
    return true;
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
      double bend = Sums.dot(moves[k], pair.fall());
      inverses[k] = bend > 0.1 * Sums.dot(pair.move(), pair.fall()) ? 1 / bend : 0;
      shares[k] = inverses[k] * Sums.dot(moves[k], rest);
      Sums.add(rest, -shares[k], pair.fall());
    }
    double[] way = face.along(Sums.multiple(pace, Sums.product(metric, rest)));
    for (int k = 0; k < moves.length; k++) {
      Sums.add(way, shares[k] - inverses[k] * Sums.dot(pairs.get(k).fall(), way), moves[k]);
    }
    double[] onto = Sums.difference(face.place(), spot.place());
    Sums.add(way, 1, Sums.difference(onto, face.along(onto)));
    return way;
  }

  /** A higher spot on the projected path, or null. */
  private Terrain.@Nullable Spot lineSearch(double[] way) {
    Terrain.Spot found = null;
    double length = 1;
    boolean shortened = false;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] place = terrain.project(spot, Sums.multiple(length, way), ends, metric).place();
      Terrain.Spot last = found != null ? found : spot;
      double promise = Sums.dot(last.slopes(), Sums.difference(place, last.place()));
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
        double[] move = Sums.difference(next.place(), spot.place());
        if (shortened || Sums.dot(next.slopes(), move) < 0.3 * Sums.dot(spot.slopes(), move)) {
          break;
        }
        length *= 4;
      } else if (found != null) {
        break;
      } else {
        // The top of the parabola, of which only the part within the ends counts.
        double top = next == null ? 0 : promise / (2 * (promise + spot.value() - next.value()));
        double reach = Sums.largest(Sums.difference(place, spot.place())) / Sums.largest(way);
        length = Math.min(length, 1e3 * reach) * Math.max(0.1, top);
        shortened = true;
      }
    }
    if (pairs.isEmpty() && found != null) {
      pace *= Math.max(1, length / 4);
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
    Terrain.Footing footing = terrain.repair(place, ends, metric);
    Terrain.Spot there = footing == null ? null : terrain.survey(footing);
    if (there != null) {
      return there;
    }
    Projection.Ends inner = new Projection.Ends(ends.lows().clone(), ends.highs().clone());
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
    footing = Arrays.equals(inside, place) ? null : terrain.repair(inside, inner, metric);
    there = footing == null ? null : terrain.survey(footing);
    if (there != null && there.value() > spot.value()) {
      ends = inner;
    }
    return there;
  }
}
