package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final List<JumpWeights> rayWeights = new ArrayList<>();
  private final List<Payoff> inWedges = new ArrayList<>();

  /** For each payoff in a wedge, the spots that have it. */
  private final List<List<JumpWeights>> wedgeWeights = new ArrayList<>();

  private int spots;
  private double gain = 1;

  /** What is paid in each state, in the wedge or on the ray with that index. */
  private record Payoff(int index, double[] values) {}

  public Crossings(UniformChain chain, Levels levels, Losses losses, Monitor monitor) {
    this.chain = chain;
    this.levels = levels;
    this.losses = losses;
    this.monitor = monitor;
  }

  /** Pays the paths that keep to a level for a time in which so many jumps are expected. */
  public void payOnRay(int level, double jumps, double[] values) {
    onRays.add(new Payoff(level, values));
    rayWeights.add(new JumpWeights(Spot.after(jumps), 1, losses.cut()));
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
      scaled[s] = widths[s] * values[s];
      widest = Math.max(widest, widths[s]);
    }
    gain += weight * widest;
    spots++;
    // Where the payoff is constant, as for the reward at one time, the weights are summed first.
    int last = inWedges.size() - 1;
    if (last < 0
        || inWedges.get(last).index() != spot.wedge()
        || !Arrays.equals(inWedges.get(last).values(), scaled)) {
      inWedges.add(new Payoff(spot.wedge(), scaled));
      wedgeWeights.add(new ArrayList<>());
    }
    wedgeWeights.get(inWedges.size() - 1).add(new JumpWeights(spot, weight, losses.cut()));
  }

  /** The expected payoff, over the paths that cross the border within so many jumps. */
  public double[] expected(int jumps) {
    int states = chain.states();
    int wedges = inWedges.isEmpty() ? 0 : levels.wedges();
    // The worth of mass, by wedge, state and k: once it is at rest, and then while it is carried.
    double[][][] worth = new double[wedges][states][jumps + 2];
    double[][] spare = new double[wedges == 0 ? 0 : states][jumps + 2];
    WeightRows rows = new WeightRows(wedges == 0 ? 0 : jumps + 1);
    double[] onLevel = new double[states];
    for (int n = jumps; n >= 0; n--) {
      monitor.progress(jumps - n, jumps);
      for (int h = 0; h < wedges; h++) {
        double[][] later = worth[h];
        for (int s = 0; s < states; s++) {
          if (levels.of(s) > h) {
            System.arraycopy(later[s], 1, later[s], 0, n + 1);
          }
        }
        chain.step(later, spare, n + 1, monitor);
        worth[h] = spare;
        spare = later;
      }
      pay(worth, n, rows);
      for (int s = 0; wedges > 0 && s < states; s++) {
        carry(worth, s, n);
      }
      onLevel = stepOnRays(onLevel, worth, n);
    }
    losses.addSeries(chain, levels, jumps, gain);
    losses.addRoundings(spots + 16.0);
    return onLevel;
  }

  private void pay(double[][][] worth, int n, WeightRows rows) {
    for (int next = 0; next < inWedges.size(); ) {
      monitor.check();
      next = rows.load(wedgeWeights, next, n);
      for (int s = 0; s < chain.states(); s++) {
        for (int row = 0; row < rows.size(); row++) {
          Payoff payoff = inWedges.get(rows.owner(row));
          rows.addTo(worth[payoff.index()][s], payoff.values()[s], row);
        }
      }
    }
  }

  /** Mass is carried towards the state's level and never past it, so worth flows away from it. */
  private void carry(double[][][] worth, int state, int n) {
    double carried = 0;
    for (int h = levels.of(state) - 1; h >= 0; h--) {
      carried = levels.carryDown(h, state, carried, worth[h][state], n + 1);
    }
    carried = 0;
    for (int h = levels.of(state); h < worth.length; h++) {
      carried = levels.carryUp(h, state, carried, worth[h][state], n + 1);
    }
  }

  /** The worth of each state to a path that has kept to its level for n jumps. */
  private double[] stepOnRays(double[] later, double[][][] offRays, int n) {
    double[] worth = new double[later.length];
    double[] entered = new double[later.length];
    for (int level = 0; level <= levels.wedges(); level++) {
      monitor.check();
      for (int s = 0; s < later.length; s++) {
        if (levels.of(s) == level) {
          entered[s] = later[s];
        } else if (offRays.length == 0) {
          entered[s] = 0;
        } else {
          entered[s] = levels.of(s) > level ? offRays[level][s][0] : offRays[level - 1][s][n];
        }
      }
      addWithin(level, worth, 1, chain.step(entered));
    }
    for (int i = 0; i < onRays.size(); i++) {
      addWithin(onRays.get(i).index(), worth, rayWeights.get(i).of(n), onRays.get(i).values());
    }
    return worth;
  }

  private void addWithin(int level, double[] sum, double weight, double[] values) {
    for (int s = 0; s < sum.length; s++) {
      sum[s] += levels.of(s) == level ? weight * values[s] : 0;
    }
  }
}
