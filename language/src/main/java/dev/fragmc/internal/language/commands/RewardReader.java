package dev.fragmc.internal.language.commands;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.NodeBuilder;
import dev.fragmc.internal.language.explore.StateMemo;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gives the reward of a state under one structure. Not thread-safe. */
final class RewardReader {
  private final CommandGenerator model;
  private final List<TypedModel.RewardItem> items = new ArrayList<>();
  private final List<StateMemo<Integer>> values = new ArrayList<>();
  private final Circuit circuit;
  private final Guards guards;
  private final Choices choices;
  private final int[] matching;

  RewardReader(CommandGenerator model, Observable.Earnings earnings, Monitor monitor) {
    this.model = model;
    circuit = model.weights().circuit();
    List<Term> guardTerms = new ArrayList<>();
    Set<String> actions = new HashSet<>();
    for (TypedModel.RewardItem item : earnings.structure().items()) {
      if (item.action() == null || earnings.withTransitions()) {
        monitor.check();
        items.add(item);
        if (item.action() != null) {
          actions.add(item.action());
        }
        guardTerms.add(item.guard());
        values.add(new StateMemo<>(model.layout(), item.value().variables()));
      }
    }
    guards = Guards.of(guardTerms, model.compiler(), monitor);
    // A probability depends on how many choices there are in all, but a rate does not.
    choices = model.model().continuous() ? Choices.with(actions, model) : new Choices(model);
    matching = new int[items.size()];
  }

  /** The state reward, plus the transition rewards weighted by their probabilities or rates. */
  int reward(long[] state) {
    try {
      return sum(state, guards.find(state, matching, false), false);
    } catch (NoValue somewhere) {
      // The guard of a transition reward cannot matter where its action is not taken.
      return sum(state, guards.find(state, matching, true), true);
    }
  }

  /** The reward of a transition with this action, in a state whose {@link #reward} has a value. */
  int ofAction(String action, long[] state) {
    int sum = Circuit.ZERO;
    for (int i = 0, count = guards.find(state, matching, true); i < count; i++) {
      if (action.equals(items.get(matching[i]).action())) {
        sum = circuit.add(sum, value(matching[i], state));
      }
    }
    return circuit.isZero(sum) ? Circuit.ZERO : sum;
  }

  private int sum(long[] state, int count, boolean guardsInDoubt) {
    int choiceCount = -1;
    int sum = Circuit.ZERO;
    for (int i = 0; i < count; i++) {
      String action = items.get(matching[i]).action();
      choiceCount = action != null && choiceCount < 0 ? choices.list(state) : choiceCount;
      int frequency = action == null ? Circuit.ONE : frequency(action, choiceCount, state);
      if (frequency != Circuit.ZERO) {
        if (guardsInDoubt) {
          guards.requireValue(matching[i], state);
        }
        sum = circuit.add(sum, circuit.multiply(frequency, value(matching[i], state)));
      }
    }
    return circuit.isZero(sum) ? Circuit.ZERO : sum;
  }

  private int value(int item, long[] state) {
    return values
        .get(item)
        .get(
            state,
            at -> new NodeBuilder(circuit, model.layout(), at).node(items.get(item).value()));
  }

  /** The probability that the next step has the action, or the rate at which it happens. */
  private int frequency(String action, int choiceCount, long[] state) {

    int sum = Circuit.ZERO;
    for (int choice = 0; choice < choiceCount; choice++) {
      if (choices.action(choice).equals(action)) {
        sum =
            circuit.add(
                sum,
                model.model().continuous()
                    ? rate(choice, state)
                    : model.weights().share(choiceCount, true));
      }
    }
    return sum;
  }

  private int rate(int choice, long[] state) {
    int product = Circuit.ONE;
    for (int at = choices.start(choice); at < choices.end(choice); at++) {
      int sum = Circuit.ZERO;
      for (int rate : requireNonNull(model.weights().distribution(choices.rule(at), state, true))) {
        sum = circuit.add(sum, rate);
      }
      product =
          sum == Circuit.ZERO || product == Circuit.ZERO
              ? Circuit.ZERO
              : model.weights().product(product, sum, true);
    }
    return product;
  }
}
