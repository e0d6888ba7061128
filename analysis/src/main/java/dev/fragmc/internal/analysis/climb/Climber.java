package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Local searches for the greatest value of an objective in a box. Not thread-safe. */
public final class Climber {
  private final Terrain terrain;
  private final SplittableRandom random = new SplittableRandom(1);
  private @Nullable Climb leader;
  private @Nullable Climb latest;
  private int restarts;

  /**
   * A point is feasible if no output of {@code walls} and no demand is negative. The objective and
   * the demands are read only within the walls.
   */
  public Climber(Box box, Smooth objective, Program walls, List<Smooth> demands, Monitor monitor) {
    Axes axes = new Axes(box);
    terrain = new Terrain(axes, objective, new Walls(walls, box, axes, monitor), demands, monitor);
  }

  /** A climb from a point, which need not be feasible. */
  public Climb from(double[] start) {
    return started(terrain.axes.place(start));
  }

  /** The next restart: from the centre, then from random points and from near the best so far. */
  public Climb fresh() {
    Axes axes = terrain.axes;
    double[] place = new double[axes.size()];
    for (int axis = 0; axis < place.length; axis++) {
      double share = restarts == 0 ? 0.5 : random.nextDouble();
      place[axis] = (1 - share) * axes.lows[axis] + share * axes.highs[axis];
    }
    restarts++;
    return started(place);
  }

  private Climb started(double[] place) {
    if (leader == null || (latest != null && latest.value() > leader.value())) {
      leader = latest;
    }
    latest = new Climb(terrain, place);
    return latest;
  }
}
