package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.SplittableRandom;

/** Local searches for the greatest value of an objective in a box. Not thread-safe. */
public final class Climber {
  /** The shares of the parameters that the kinds of restart draw anew. */
  private static final double[] REDRAWN = {0.3, 0.1, 1};

  private final Terrain terrain;
  private final SplittableRandom random = new SplittableRandom(1);
  private boolean restarted;
  private int kind;
  private double lastBest = Double.NaN;

  /**
   * A point is feasible if no output of {@code walls} and no demand is negative. The objective and
   * the demands are read only within the walls.
   */
  public Climber(Box box, Smooth objective, Program walls, List<Smooth> demands, Monitor monitor) {
    Axes axes = new Axes(box);
    terrain =
        new Terrain(
            axes, objective, new Walls(walls, box, axes, monitor), demands, new Meter(monitor));
  }

  /** A climb from a point, which need not be feasible. */
  public Climb from(double[] start) {
    return new Climb(terrain, terrain.axes.place(start), false);
  }

  /**
   * The next restart: from the centre, then from the best point so far with some or all parameters
   * drawn anew. It ends early if it is too slow to catch up with that point.
   */
  public Climb fresh() {
    Terrain.Spot best = terrain.highest();
    // A kind of restart that paid is tried again.
    if (best == null || !(best.value() - lastBest > 1e-6 * Math.abs(best.value()))) {
      kind = (kind + 1) % REDRAWN.length;
    }
    lastBest = best == null ? Double.NaN : best.value();
    Axes axes = terrain.axes;
    double[] place = best == null ? new double[axes.size()] : best.place().clone();
    int surely = random.nextInt(Math.max(1, place.length));
    for (int axis = 0; axis < place.length; axis++) {
      if (best == null || !restarted || axis == surely || random.nextDouble() < REDRAWN[kind]) {
        double share = restarted ? random.nextDouble() : 0.5;
        place[axis] = (1 - share) * axes.lows[axis] + share * axes.highs[axis];
      }
    }
    restarted = true;
    return new Climb(terrain, place, true);
  }
}
