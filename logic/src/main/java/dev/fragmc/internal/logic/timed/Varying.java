package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Some nodes as doubles, with their derivatives, so that they can be moved off the point. */
final class Varying {
  /** A move along one parameter, which has that lane. */
  record Nudge(int lane, double distance) {
    static final Nudge NONE = new Nudge(0, 0);
  }

  private final double[][] lanes;
  private final double share;

  Varying(Context context, int[] nodes) {
    lanes = context.lanes(nodes, Generators.PURPOSE);
    share = InputErrors.worstShare(context.circuit(), nodes);
  }

  int lanes() {
    return lanes.length;
  }

  /** The greatest relative error of the numbers. */
  double share() {
    return share;
  }

  double[] at(Nudge nudge) {
    double[] moved = new double[lanes[0].length];
    Arrays.setAll(moved, i -> lanes[0][i] + shift(nudge, i));
    return moved;
  }

  double shift(Nudge nudge, int index) {
    return nudge.distance() * lanes[nudge.lane()][index];
  }

  /** The greatest derivative in a lane, as a share of its number. */
  double relativeChange(int lane) {
    return IntStream.range(0, lanes[0].length)
        .filter(i -> lanes[lane][i] != 0)
        .mapToDouble(i -> Math.abs(lanes[lane][i] / lanes[0][i]))
        .max()
        .orElse(0);
  }
}
