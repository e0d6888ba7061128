package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.List;

/**
 * The expected payoff, from every state, where time and reward cross a border.
 *
 * <p>A path that has kept to one level is on its ray. The others have a density, which in a wedge
 * of width Δ is λ/Δ times a sum of {@link JumpWeights}, each times a probability m(n, k). Those
 * follow a recursion like Sericola's: the mass that a jump brings to a state is carried along k,
 * towards that state's level, and leaves a share at each place. That gives the density from one
 * state. Here the recursion is transposed and runs from the last jump to the first, which serves
 * all states at once. Nothing is subtracted.
 */
public final class Crossings {
  private final UniformChain chain;
  private final Levels levels;
  private final Losses losses;
  private final Monitor monitor;
  private final List<Payoff> onRays = new ArrayList<>();
  private final List<Payoff> inWedges = new ArrayList<>();
  private double gain = 1;

  /** What is paid in each state, at a spot of a wedge or on the ray of a level. */
  private static final class Payoff {
    final int index;
    final JumpWeights weights;
    final double[] values;

    Payoff(int index, JumpWeights weights, double[] values) {
      this.index = index;
      this.weights = weights;
      this.values = values;
    }
  }

  public Crossings(UniformChain chain, Levels levels, Losses losses, Monitor monitor) {
    this.chain = chain;
    this.levels = levels;
    this.losses = losses;
    this.monitor = monitor;
  }

  /** Pays the paths that keep to a level for a time in which so many jumps are expected. */
  public void payOnRay(int level, double jumps, double[] values) {
    onRays.add(new Payoff(level, new JumpWeights(Spot.after(jumps), losses.cut()), values));
  }

  /**
   * Pays the paths that cross a piece of the border at a spot.
   *
   * @param widths for each state, λ/Δ times the span of reward from which it meets the piece
   * @param weight the share of the piece that the spot stands for
   */
  public void payInWedge(Spot spot, double weight, double[] widths, double[] values) {
    monitor.check();
    double[] scaled = new double[values.length];
    double widest = 0;
    for (int s = 0; s < scaled.length; s++) {
      scaled[s] = weight * widths[s] * values[s];
      widest = Math.max(widest, widths[s]);
    }
    gain += weight * widest;
    inWedges.add(new Payoff(spot.wedge(), new JumpWeights(spot, losses.cut()), scaled));
  }

  /** The expected payoff, over the paths that cross the border within so many jumps. */
  public double[] expected(int jumps) {
    int states = chain.states();
    int wedges = levels.wedges();
    int width = inWedges.isEmpty() ? 0 : jumps + 2;
    // The worth of mass that is being carried, and of mass that has come to rest.
    double[][][] carried = new double[wedges][width][states];
    double[][][] resting = new double[wedges][width][states];
    double[] onLevel = new double[states];
    for (int n = jumps; n >= 0; n--) {
      monitor.progress(jumps - n, jumps);
      if (width > 0) {
        step(carried, resting, n);
        pay(resting, n);
        carry(carried, resting, n);
      }
      onLevel = stepOnRays(onLevel, carried, n);
    }
    losses.addSeries(chain, levels, jumps, gain);
    losses.addRoundings(inWedges.size() + 8.0);
    return onLevel;
  }

  private void step(double[][][] carried, double[][][] resting, int n) {
    long stepsPerReport = chain.steps().stepsPerReport();
    for (int h = 0; h < carried.length; h++) {
      for (int k = 0; k <= n; k++) {
        if (k % stepsPerReport == 0) {
          monitor.check();
        }
        double[] entered = carried[h][k];
        for (int s : levels.above(h)) {
          entered[s] = carried[h][k + 1][s];
        }
        chain.steps().apply(entered, resting[h][k]);
      }
    }
  }

  private void pay(double[][][] resting, int n) {
    for (Payoff payoff : inWedges) {
      JumpWeights weights = payoff.weights;
      if (weights.from(n) <= weights.to(n)) {
        monitor.check();
      }
      for (int k = weights.from(n); k <= weights.to(n); k++) {
        OccupationTimes.addTo(resting[payoff.index][k], weights.of(n, k), payoff.values);
      }
    }
  }

  private void carry(double[][][] carried, double[][][] resting, int n) {
    // Nothing is carried past a state's own level, so the first of each run has no weight.
    double[] next = resting[0][0];
    for (int h = carried.length - 1; h >= 0; h--) {
      for (int k = n; k >= 0; k--) {
        levels.blend(h, levels.above(h), resting[h][k], next, carried[h][k]);
        next = carried[h][k];
      }
    }
    for (int h = 0; h < carried.length; h++) {
      for (int k = 0; k <= n; k++) {
        levels.blend(h, levels.below(h), resting[h][k], next, carried[h][k]);
        next = carried[h][k];
      }
    }
  }

  /** The worth of each state to a path that has kept to its level for n jumps. */
  private double[] stepOnRays(double[] later, double[][][] carried, int n) {
    double[] worth = new double[later.length];
    double[] entered = new double[later.length];
    double[] stepped = new double[later.length];
    for (int level = 0; level <= levels.wedges(); level++) {
      monitor.check();
      for (int s = 0; s < later.length; s++) {
        if (levels.of(s) == level) {
          entered[s] = later[s];
        } else if (inWedges.isEmpty()) {
          entered[s] = 0;
        } else {
          entered[s] = levels.of(s) > level ? carried[level][0][s] : carried[level - 1][n][s];
        }
      }
      chain.steps().apply(entered, stepped);
      addWithin(level, worth, 1, stepped);
    }
    for (Payoff payoff : onRays) {
      if (payoff.weights.from(n) <= payoff.weights.to(n)) {
        addWithin(payoff.index, worth, payoff.weights.of(n, 0), payoff.values);
      }
    }
    return worth;
  }

  private void addWithin(int level, double[] sum, double weight, double[] values) {
    for (int s = 0; s < sum.length; s++) {
      sum[s] += levels.of(s) == level ? weight * values[s] : 0;
    }
  }
}
