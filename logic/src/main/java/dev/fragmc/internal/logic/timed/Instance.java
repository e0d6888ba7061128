package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.performability.Levels;
import dev.fragmc.internal.numerics.performability.Spot;
import dev.fragmc.internal.numerics.performability.UniformChain;
import java.util.Arrays;
import java.util.BitSet;

/** An until with bounds on time and reward, at a point or a little way off it. */
record Instance(
    UntilChain part,
    Border border,
    boolean negated,
    Varying rates,
    Varying.Nudge nudge,
    Monitor monitor) {
  double onFailure() {
    return negated ? 1 : 0;
  }

  /** The value in each state when nothing is left of the bounds. */
  double[] immediately() {
    double[] values = new double[part.size()];
    Arrays.setAll(values, s -> part.goal().get(s) != negated ? 1 : 0);
    return values;
  }

  /** Gives some states the value of a failure. */
  double[] failingIn(BitSet states, double[] values) {
    states.stream().forEach(s -> values[s] = onFailure());
    return values;
  }

  UniformChain chain(BitSet moving) {
    return new UniformChain(
        part.chain().matrix().pattern(), rates.at(nudge), moving, rates.share());
  }

  /** The levels, where all but the {@code earning} states are at 0. */
  Levels levels(BitSet earning) {
    double[][] distances = new double[border.levels()][];
    for (int g = 0; g < distances.length; g++) {
      monitor.check();
      Rational upper = border.level(g);
      distances[g] = new double[g + 1];
      Arrays.setAll(distances[g], h -> upper.subtract(border.level(h)).doubleValue());
      if (g > 0
          && (distances[g][g - 1] < Double.MIN_NORMAL || Double.isInfinite(distances[g][0]))) {
        throw Failures.limit("a reward, or the difference of two, is beyond the range of a double");
      }
    }
    int[] levelOf = border.levelOf();
    Arrays.setAll(levelOf, s -> earning.get(s) ? levelOf[s] : 0);
    return new Levels(distances, levelOf);
  }

  /** A time and a reward in a wedge, for a chain that jumps at some rate. */
  Spot spot(int wedge, Rational time, Rational reward, double rate) {
    Rational upper = reward.subtract(border.level(wedge).multiply(time)).divide(border.gap(wedge));
    return new Spot(
        wedge,
        rate * Math.max(0, time.subtract(upper).doubleValue()),
        rate * Math.max(0, upper.doubleValue()));
  }
}
