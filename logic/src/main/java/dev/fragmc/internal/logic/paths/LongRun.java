package dev.fragmc.internal.logic.paths;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Components;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;

/** Long-run averages and total rewards, as reachability problems over the bottom components. */
public final class LongRun {
  private final Context context;
  private final Chain chain;
  private final boolean qualitative;
  private final Components components;
  private final BitSet bottom;
  private final BitSet transients = new BitSet();

  public LongRun(Context context, boolean qualitative) {
    this.context = context;
    this.qualitative = qualitative;
    chain = context.chain();
    components = chain.matrix().components();
    bottom = components.bottom(chain.matrix().pattern());
    for (int state = 0; state < chain.states(); state++) {
      transients.set(state, !bottom.get(components.of(state)));
    }
  }

  /** The average in each bottom component, weighted by the probability of ending in it. */
  public int[] average(int[] rewards, BitSet needed) {
    BitSet ahead = chain.matrix().reachable(needed, States.all(chain.states()));
    int[] values = new int[chain.states()];
    for (int index = bottom.nextSetBit(0); index >= 0; index = bottom.nextSetBit(index + 1)) {
      if (ahead.get(components.root(index))) {
        int[] members = components.members(index);
        int average = averageIn(members, rewards);
        for (int member : members) {
          values[member] = average;
        }
      }
    }
    BitSet open = settleCertain(values);
    if (qualitative) {
      return States.fill(values, open, context.between());
    }
    int[] gains = new int[chain.states()];
    Matrix matrix = chain.matrix();
    for (int s = open.nextSetBit(0); s >= 0; s = open.nextSetBit(s + 1)) {
      for (int e = matrix.start(s); e < matrix.end(s); e++) {
        gains[s] =
            context
                .circuit()
                .add(
                    gains[s],
                    context.circuit().multiply(matrix.weight(e), values[matrix.target(e)]));
      }
    }
    context.solve(
        States.both(needed, open),
        starts -> chain.problem(context.circuit(), starts, open, null, gains),
        values);
    return values;
  }

  /**
   * Gives its value to each transient state whose futures all have the same, and lists the rest.
   */
  private BitSet settleCertain(int[] values) {
    BitSet open = new BitSet();
    Matrix matrix = chain.matrix();
    for (int index = bottom.nextClearBit(0);
        index < components.count();
        index = bottom.nextClearBit(index + 1)) {
      int[] members = components.members(index);
      int shared = -1;
      boolean mixed = false;
      for (int member : members) {
        for (int e = matrix.start(member); e < matrix.end(member); e++) {
          int target = matrix.target(e);
          if (components.of(target) != index) {
            mixed |= open.get(target) || (shared >= 0 && shared != values[target]);
            shared = values[target];
          }
        }
      }
      for (int member : members) {
        open.set(member, mixed);
        values[member] = mixed ? Circuit.ZERO : shared;
      }
    }
    return open;
  }

  /** By the renewal-reward theorem: the reward between two visits to a state, over the time. */
  private int averageIn(int[] members, int[] rewards) {
    int first = members[0];
    boolean uniform = true;
    for (int member : members) {
      first = Math.min(first, member);
      uniform &= rewards[member] == rewards[members[0]];
    }
    if (uniform || qualitative) {
      return uniform ? rewards[first] : context.between();
    }
    OptionalInt inDoubles = context.average(first, members.length, rewards);
    if (inDoubles.isPresent()) {
      return inDoubles.getAsInt();
    }
    Circuit circuit = context.circuit();
    Problem earned = chain.excursion(circuit, first, rewards);
    int[] ones = new int[earned.states()];
    Arrays.fill(ones, Circuit.ONE);
    Problem elapsed = earned.relabelled(circuit, earned.rows().weights(), earned.looping(), ones);
    return circuit.divide(context.solve(earned), context.solve(elapsed));
  }

  /** The reward for ever: infinite wherever a bottom component that earns any can be reached. */
  public int[] total(int[] rewards, BitSet needed) {
    BitSet gaining = new BitSet();
    BitSet losing = new BitSet();
    for (int s = transients.nextClearBit(0);
        s < chain.states();
        s = transients.nextClearBit(s + 1)) {
      int sign = context.sign(rewards[s], "whether the total is infinite depends on the rewards");
      gaining.set(s, sign > 0);
      losing.set(s, sign < 0);
    }
    gaining = chain.canReach(gaining, States.all(chain.states()));
    losing = chain.canReach(losing, States.all(chain.states()));
    if (States.both(gaining, losing).intersects(needed)) {
      throw noTotal();
    }
    BitSet finite = States.minus(transients, States.either(gaining, losing));
    int[] values = new Unbounded(context, false).accumulate(rewards, finite, needed);
    return States.fill(
        States.fill(values, gaining, Infinities.POSITIVE), losing, Infinities.NEGATIVE);
  }

  public static FragmcException noTotal() {
    return Failures.undefined(
        "the total reward has no value: both positive and negative rewards are earned for ever");
  }

  /** Those of the states that lie in a bottom component, and so count in the long run. */
  public BitSet recurrent(BitSet states) {
    return States.minus(states, transients);
  }
}
