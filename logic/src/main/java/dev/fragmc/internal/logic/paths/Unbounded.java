package dev.fragmc.internal.logic.paths;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;

/**
 * Unbounded until and reachability rewards. The graph settles every state whose value is 0, 1 or
 * infinite, so the problem that is left has no trap.
 */
public final class Unbounded {
  private final Context context;
  private final DerivedChain derived;
  private final Chain chain;
  private final boolean qualitative;

  public Unbounded(Context context, boolean qualitative) {
    this(context, DerivedChain.of(context.chain()), qualitative);
  }

  public Unbounded(Context context, DerivedChain derived, boolean qualitative) {
    this.context = context;
    this.derived = derived;
    this.qualitative = qualitative;
    chain = derived.chain();
  }

  public int[] until(Until until, BitSet needed) {
    BitSet never = chain.never(until.stay(), until.goal());
    BitSet surely = chain.surely(never, until.goal());
    BitSet open = States.complement(States.either(never, surely), chain.states());
    BitSet wanted = until.negated() ? never : surely;
    int[] values = States.indicator(wanted, chain.states());
    if (qualitative) {
      return States.fill(values, open, context.between());
    }
    context.solve(
        States.both(needed, open),
        starts -> chain.problem(context.circuit(), starts, open, wanted, null),
        derived.originOf(),
        values);
    return values;
  }

  /**
   * The reward until the goal, which is infinite wherever that may be missed.
   *
   * @param rewardsIn gives the rewards, which need be right only in the states that it is told
   */
  public int[] rewardUntil(BitSet goal, BitSet needed, Function<BitSet, int[]> rewardsIn) {
    BitSet surely = chain.surely(chain.never(States.all(chain.states()), goal), goal);
    BitSet underway = States.minus(surely, goal);
    BitSet earning = States.both(chain.matrix().reachable(needed, underway), underway);
    int[] values =
        Rewards.bySign(
            context,
            rewardsIn.apply(earning),
            needed,
            rewards -> accumulate(rewards, underway, needed));
    return States.fill(values, States.complement(surely, chain.states()), Infinities.POSITIVE);
  }

  /** The expected reward until paths leave {@code inside}, which they surely do. */
  public int[] accumulate(int[] rewards, BitSet inside, BitSet needed) {
    BitSet open = chain.canReach(States.both(States.support(rewards), inside), inside);
    int[] values = new int[chain.states()];
    context.solve(
        States.both(needed, open),
        starts -> chain.problem(context.circuit(), starts, open, null, rewards),
        derived.originOf(),
        values);
    return values;
  }

  /** Where some path leaves {@code stay} before the goal, or circles short of it for ever. */
  public int[] somePathFails(BitSet stay, BitSet goal) {
    Matrix forward = chain.matrix();
    Matrix backward = chain.predecessors();
    int[] unsettled = new int[chain.states()];
    Arrays.setAll(unsettled, state -> forward.end(state) - forward.start(state));
    BitSet allSucceed = (BitSet) goal.clone();
    IntArrayList pending = new IntArrayList(goal.stream().toArray());
    while (!pending.isEmpty()) {
      int state = pending.popInt();
      for (int e = backward.start(state); e < backward.end(state); e++) {
        int source = backward.target(e);
        if (--unsettled[source] == 0 && stay.get(source) && !allSucceed.get(source)) {
          allSucceed.set(source);
          pending.add(source);
        }
      }
    }
    return States.indicator(States.complement(allSucceed, chain.states()), chain.states());
  }
}
