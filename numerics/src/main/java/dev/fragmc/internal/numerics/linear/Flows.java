package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * The weights between states, and with which each leaks out of them all. For payoffs b they stand
 * for the equations {@code b(i) - leak(i) x(i) + sum of w(i,j) (x(j) - x(i)) = 0}, in short Mx = b.
 * No number is negative, and no row has a self-loop. They may be rates or probabilities.
 *
 * @param error the relative error of each weight, leak and payoff
 */
public record Flows(SparsePattern pattern, double[] weights, double[] leaks, double error) {
  /** The most by which one operation rounds. */
  public static final double UNIT = 0x1p-53;

  public int states() {
    return pattern.rows();
  }

  /** The weight with which each state is left. */
  public double[] totals() {
    double[] totals = leaks.clone();
    for (int state = 0; state < totals.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        totals[state] += weights[e];
      }
    }
    return totals;
  }

  /** Each state's weight into one state. */
  double[] into(int hub) {
    double[] into = new double[states()];
    for (int state = 0; state < into.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (pattern.target(e) == hub) {
          into[state] = weights[e];
        }
      }
    }
    return into;
  }

  /** The flows in which a step into a state is a leak. The pattern stays, and with it any plan. */
  Flows endingAt(int hub) {
    double[] kept = weights.clone();
    double[] lost = leaks.clone();
    for (int state = 0; state < lost.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (pattern.target(e) == hub) {
          lost[state] += kept[e];
          kept[e] = 0;
        }
      }
    }
    return new Flows(pattern, kept, lost, error + 2 * UNIT);
  }

  /** Those of some states from which positive weights lead to a positive payoff. */
  BitSet earning(BitSet states, double[] payoffs) {
    BitSet earning = new BitSet();
    if (states.cardinality() <= 2) {
      states.stream().filter(state -> earns(state, payoffs)).forEach(earning::set);
      return earning;
    }
    SparsePattern positive = pattern.select(entry -> weights[entry] > 0);
    Components components = new Components(positive);
    for (int index = 0; index < components.count(); index++) {
      int[] members = components.members(index);
      boolean earns = false;
      for (int i = 0; !earns && i < members.length; i++) {
        earns = payoffs[members[i]] > 0;
        for (int e = positive.start(members[i]); !earns && e < positive.end(members[i]); e++) {
          earns = earning.get(positive.target(e));
        }
      }
      for (int i = 0; earns && i < members.length; i++) {
        earning.set(members[i]);
      }
    }
    earning.and(states);
    return earning;
  }

  private boolean earns(int start, double[] payoffs) {
    boolean[] seen = new boolean[states()];
    IntArrayList pending = IntArrayList.of(start);
    while (!pending.isEmpty() && payoffs[pending.topInt()] == 0) {
      int state = pending.popInt();
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (weights[e] > 0 && !seen[pattern.target(e)]) {
          seen[pattern.target(e)] = true;
          pending.add(pattern.target(e));
        }
      }
    }
    return !pending.isEmpty();
  }

  /**
   * A state that paths from a start visit often, by a random walk with a fixed seed. It only has to
   * be a good guess.
   */
  int hub(int start) {
    SplittableRandom random = new SplittableRandom(1);
    double[] totals = totals();
    int[] visits = new int[states()];
    int steps = Math.max(5_000, Math.min(4 * states(), 400_000));
    int hub = start;
    int state = start;
    for (int step = 0; step < steps; step++) {
      double left = random.nextDouble() * totals[state];
      int e = pattern.start(state);
      while (e < pattern.end(state) && (left -= weights[e]) >= 0) {
        e++;
      }
      state = e < pattern.end(state) ? pattern.target(e) : start;
      if (2 * step > steps && ++visits[state] > visits[hub]) {
        hub = state;
      }
    }
    return hub;
  }
}
