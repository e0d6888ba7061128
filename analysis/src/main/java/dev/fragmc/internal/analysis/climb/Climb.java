package dev.fragmc.internal.analysis.climb;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.numerics.linear.Vectors;
import org.jspecify.annotations.Nullable;

/** One local search. What it has found stays usable after the monitor has stopped it. */
public final class Climb {
  /** A start that has no value is moved by these shares of the way to the box's middle. */
  private static final double[] NUDGES = {0, 1e-6, 1e-2, 0.5};

  private static final double[] INSETS = {0, 1e-2, 1e-4, 1e-7, 1e-11};

  /** The steps over which progress is measured. */
  private static final int LAP = 6;

  private final Terrain terrain;
  private final double[] start;

  /** Whether it is only of use if it passes the earlier climbs. */
  private final boolean racing;

  private int steps;
  private double valueAtLap = Double.NEGATIVE_INFINITY;
  private int nudges;
  private boolean approached;
  private @Nullable Ascent approaching;
  private @Nullable Ascent ascent;
  private boolean ended;
  private long work;

  Climb(Terrain terrain, double[] start, boolean racing) {
    this.racing = racing;
    this.terrain = terrain;
    this.start = start;
  }

  /** Does a few evaluations; false once the climb has ended. */
  public boolean advance() {
    long before = terrain.meter.work();
    try {
      terrain.meter.check();
      if (ended) {
        return false;
      }
      if (ascent != null) {
        ended = !ascent.step() || lags();
      } else {
        ended = approaching != null ? !approach(approaching) : !begin();
      }
      return !ended;
    } finally {
      work += terrain.meter.work() - before;
    }
  }

  private boolean lags() {
    if (!racing || ++steps % LAP != 0) {
      return false;
    }
    double gain = value() - valueAtLap;
    valueAtLap = value();
    double behind = requireNonNull(terrain.highest()).value() - value();
    return 10 * gain < Math.min(behind, Math.abs(value()));
  }

  private boolean begin() {
    if (nudges == NUDGES.length) {
      return false;
    }
    double[] place = start.clone();
    for (int axis = 0; axis < place.length; axis++) {
      // Off the diagonal, which may be a pole.
      double share = 0.4 + 0.2 * (0.618 * axis % 1);
      double middle = (1 - share) * terrain.axes.lows[axis] + share * terrain.axes.highs[axis];
      place[axis] += NUDGES[nudges] * (middle - place[axis]);
    }
    nudges++;
    place = terrain.enter(place);
    if (place == null) {
      nudges = Math.max(nudges, NUDGES.length - 1);
    } else if (!settle(place) && terrain.hasDemands() && !approached) {
      Terrain other = terrain.towardsDemands(place);
      Terrain.Spot spot = spotOf(other, place);
      if (spot != null) {
        approached = true;
        approaching = new Ascent(other, spot);
      }
    }
    return true;
  }

  private boolean approach(Ascent towards) {
    if (towards.spot().value() == 0 || !towards.step()) {
      approaching = null;
      return settle(towards.spot().place()) || towards.spot().value() == 0;
    }
    return true;
  }

  private boolean settle(double[] place) {
    Terrain.Spot spot = spotOf(terrain, place);
    ascent = spot == null ? null : new Ascent(terrain, spot);
    return spot != null;
  }

  /** A spot near a place; off the box's ends if there is no value at them. */
  private static Terrain.@Nullable Spot spotOf(Terrain terrain, double[] place) {
    for (double inset : INSETS) {
      Ends ends = terrain.ends().inset(inset);
      Terrain.Footing footing =
          terrain.repair(ends.nearest(place), ends, Vectors.filled(place.length, 1));
      Terrain.Spot spot = footing == null ? null : terrain.survey(footing);
      if (spot != null || (footing == null && inset == 0)) {
        return spot;
      }
    }
    return null;
  }

  /** The best feasible point so far, a hair inside the constraints that it presses on. */
  public double @Nullable [] best() {
    return ascent == null ? null : terrain.axes.point(ascent.spot().place());
  }

  /** The objective at the best point; minus infinity while there is none. */
  public double value() {
    return ascent == null ? Double.NEGATIVE_INFINITY : ascent.spot().value();
  }

  /** The nominal nanoseconds so far. */
  public long work() {
    return work;
  }
}
