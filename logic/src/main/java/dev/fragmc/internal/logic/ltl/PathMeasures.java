package dev.fragmc.internal.logic.ltl;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.paths.DerivedChain;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/** Probabilities of path formulae and rewards until them, perhaps under a condition. */
public final class PathMeasures {
  /** What is earned on a step from a state of the model, given the chance of the condition. */
  public interface Earnings {
    /**
     * The mean reward, or in continuous time its rate, that counts only on paths that meet the
     * condition.
     *
     * @param here the probability of the condition in this state
     * @param after the same after a step to a given state
     */
    int weighted(int state, int here, IntUnaryOperator after);
  }

  private final Context context;
  private final Circuit circuit;
  private final Formulas formulas;
  private final DerivedChain model;
  private final Obligations obligations;
  private final Acceptance acceptance;
  private final int[] needed;

  /** The formulae must have all their sets of states by now. */
  public PathMeasures(Context context, Formulas formulas, BitSet needed) {
    this.context = context;
    this.formulas = formulas;
    this.needed = needed.stream().toArray();
    circuit = context.circuit();
    model = DerivedChain.of(context.chain());
    obligations = new Obligations(formulas, context.states(), context.monitor());
    acceptance = new Acceptance(model, obligations, circuit);
  }

  private Product product(int formula, boolean endsWhenDecided) {
    context.monitor().phase("following the path formula");
    return Product.from(
        model, obligations, needed, obligations.of(formula), endsWhenDecided, circuit);
  }

  /** With {@code qualitative}, a probability is only told apart as 0, 1 or in between. */
  public int[] probability(int formula, boolean qualitative) {
    Product product = product(formula, true);
    return inModel(product, chances(product, States.of(product.starts()), qualitative));
  }

  private int[] chances(Product product, BitSet wanted, boolean qualitative) {
    Until accepted = new Until(States.all(product.size()), acceptance.accepting(product), false);
    return context.measured(
        new Unbounded(context, product.chain(), qualitative).until(accepted, wanted), wanted);
  }

  private int[] inModel(Product product, int[] values) {
    int[] nodes = new int[context.states()];
    for (int i = 0; i < needed.length; i++) {
      nodes[needed[i]] = values[product.starts()[i]];
    }
    return nodes;
  }

  /** The probability of a formula among the paths that satisfy a condition. */
  public int[] probability(int formula, int condition, boolean qualitative) {
    int[] values = probability(formulas.and(formula, condition), qualitative);
    int[] otherwise = probability(formulas.and(formulas.not(formula), condition), true);
    int[] given = null;
    for (int state : needed) {
      if (values[state] == Circuit.ZERO && otherwise[state] == Circuit.ZERO) {
        throw impossibleCondition();
      }
      if (otherwise[state] == Circuit.ZERO) {
        values[state] = Circuit.ONE;
      } else if (!qualitative && values[state] != Circuit.ZERO) {
        given = given != null ? given : probability(condition, false);
        values[state] = circuit.divide(values[state], given[state]);
      }
    }
    return values;
  }

  /** The reward until a co-safe formula is met; a path that never meets it counts as infinite. */
  public int[] reward(int formula, Function<BitSet, int[]> rewardsIn) {
    Product product = product(formula, true);
    return untilDone(
        product,
        product.owing(Obligations.MET),
        earning -> {
          int[] rewards = rewardsIn.apply(product.chain().origins(earning));
          return nodesIn(product, earning, state -> rewards[product.baseOf(state)]);
        });
  }

  /**
   * The same among the paths that satisfy a condition. Each step's reward is weighted by the
   * probability of the condition from there, which leaves the weights of the chain as they are.
   */
  public int[] reward(int formula, int condition, Function<BitSet, Earnings> earningsIn) {
    Product inner = product(condition, false);
    int[] chances = chances(inner, States.all(inner.size()), false);
    if (Arrays.stream(inner.starts()).anyMatch(start -> chances[start] == Circuit.ZERO)) {
      throw impossibleCondition();
    }
    Product product =
        Product.from(
            inner.chain(), obligations, inner.starts(), obligations.of(formula), false, circuit);
    BitSet done = product.owing(Obligations.MET);
    for (int state = 0; state < product.size(); state++) {
      done.set(state, done.get(state) || chances[product.baseOf(state)] == Circuit.ZERO);
    }
    int[] values =
        untilDone(
            product,
            done,
            earning -> {
              Earnings earnings = earningsIn.apply(product.chain().origins(earning));
              return nodesIn(
                  product,
                  earning,
                  state -> {
                    int base = product.baseOf(state);
                    return earnings.weighted(
                        inner.baseOf(base),
                        chances[base],
                        target -> chances[inner.after(base, target)]);
                  });
            });
    for (int i = 0; i < needed.length; i++) {
      if (!Infinities.isInfinite(values[needed[i]])) {
        values[needed[i]] = circuit.divide(values[needed[i]], chances[inner.starts()[i]]);
      }
    }
    return values;
  }

  private static int[] nodesIn(Product product, BitSet states, IntUnaryOperator nodeOf) {
    int[] nodes = new int[product.size()];
    states.stream().forEach(state -> nodes[state] = nodeOf.applyAsInt(state));
    return nodes;
  }

  private int[] untilDone(Product product, BitSet done, Function<BitSet, int[]> rewardsIn) {
    Unbounded unbounded = new Unbounded(context, product.chain(), false);
    return inModel(product, unbounded.rewardUntil(done, States.of(product.starts()), rewardsIn));
  }

  private static FragmcException impossibleCondition() {
    return Failures.undefined(
        "the condition after || has probability 0, so nothing is defined under it");
  }
}
