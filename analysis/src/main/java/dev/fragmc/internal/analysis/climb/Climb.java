package dev.fragmc.internal.analysis.climb;

import org.jspecify.annotations.Nullable;

/** One local search. What it has found stays usable after the monitor has stopped it. */
public final class Climb {
  /** A start that has no value is moved by these shares of the way to the box's middle. */
  private static final double[] NUDGES = {0, 1e-6, 1e-2, 0.5};

  private final Terrain terrain;
  private final double[] start;
  private int nudges;
  private @Nullable Terrain approach;
  private @Nullable Ascent approaching;
  private @Nullable Ascent ascent;
  private boolean ended;
  private long work;

  Climb(Terrain terrain, double[] start) {
    this.terrain = terrain;
    this.start = start;
  }

  /** Does a few evaluations; false once the climb has ended. */
  public boolean advance() {
    long before = terrain.work();
    try {
      ended =
          ended
              || !(ascent != null
                  ? ascent.step()
                  : approaching != null ? approach(approaching) : begin());
      return !ended;
    } finally {
      work += terrain.work() - before;
    }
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
    } else if (!settle(place) && terrain.hasDemands() && approach == null) {
      Terrain other = terrain.towardsDemands(place);
      Terrain.Spot spot = spotOf(other, place);
      if (spot != null) {
        approach = other;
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

  private static Terrain.@Nullable Spot spotOf(Terrain terrain, double[] place) {
    Terrain.Footing footing = terrain.repair(place, terrain.ends(), Sums.filled(place.length, 1));
    return footing == null ? null : terrain.survey(footing);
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
    return work + (approach == null ? 0 : approach.work());
  }
}
