package dev.fragmc.internal.logic.paths;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;
import java.util.function.UnaryOperator;

/** What all measures of rewards have in common. */
public final class Rewards {
  private Rewards() {}

  /**
   * A measure that is linear in the rewards. Rounding has a bound only where nothing cancels, so
   * gains and negative numbers are measured apart.
   */
  public static int[] bySign(
      Context context, int[] rewards, BitSet needed, UnaryOperator<int[]> measure) {
    Circuit circuit = context.circuit();
    BitSet losing = new BitSet();
    for (int s = 0; circuit.mayRound() && s < rewards.length; s++) {
      if (circuit.isConstant(rewards[s]) && circuit.constantAt(rewards[s]).value().signum() < 0) {
        losing.set(s);
      }
    }
    if (losing.isEmpty()) {
      return context.measured(measure.apply(rewards), needed);
    }
    int[] lost = new int[rewards.length];
    losing.stream().forEach(s -> lost[s] = circuit.subtract(Circuit.ZERO, rewards[s]));
    int[] gains =
        context.measured(measure.apply(States.fill(rewards.clone(), losing, Circuit.ZERO)), needed);
    int[] losses = context.measured(measure.apply(lost), needed);
    needed.stream().forEach(s -> gains[s] = difference(context, gains[s], losses[s]));
    return gains;
  }

  private static int difference(Context context, int gain, int loss) {
    if (gain == Infinities.POSITIVE && loss == Infinities.POSITIVE) {
      throw LongRun.noTotal();
    }
    if (Infinities.isInfinite(loss)) {
      return Infinities.NEGATIVE;
    }
    return Infinities.isInfinite(gain) ? gain : context.sum(Op.SUBTRACT, gain, loss);
  }
}
