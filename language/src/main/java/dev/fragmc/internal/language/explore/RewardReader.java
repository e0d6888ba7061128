package dev.fragmc.internal.language.explore;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.ArrayList;
import java.util.List;

/** Gives the reward of a state under one structure. Not thread-safe. */
public final class RewardReader {
  private final CompiledModel model;
  private final List<TypedModel.RewardItem> items = new ArrayList<>();
  private final List<StateMemo<Integer>> values = new ArrayList<>();
  private final GuardIndex guards;
  private final Choices choices;
  private final int[] matching;

  public RewardReader(CompiledModel model, Observable.Earnings earnings) {
    this.model = model;
    List<Term> guardTerms = new ArrayList<>();
    for (TypedModel.RewardItem item : earnings.structure().items()) {
      if (item.action() == null || earnings.withTransitions()) {
        items.add(item);
        guardTerms.add(item.guard());
        values.add(new StateMemo<>(model.layout(), item.value().variables()));
      }
    }
    guards = GuardIndex.of(guardTerms, model.compiler());
    choices = new Choices(model);
    matching = new int[items.size()];
  }

  /** The state reward, plus the transition rewards weighted by their probabilities or rates. */
  public int reward(long[] state) {
    Circuit circuit = model.circuit();
    int count = guards.find(state, matching);
    int choiceCount = -1;
    int sum = Circuit.ZERO;
    for (int i = 0; i < count; i++) {
      String action = items.get(matching[i]).action();
      choiceCount = action != null && choiceCount < 0 ? choices.list(state) : choiceCount;
      int frequency = action == null ? Circuit.ONE : frequency(action, choiceCount, state);
      sum =
          frequency == Circuit.ZERO
              ? sum
              : circuit.add(sum, circuit.multiply(frequency, value(matching[i], state)));
    }
    return circuit.isZero(sum) ? Circuit.ZERO : sum;
  }

  private int value(int item, long[] state) {
    Integer known = values.get(item).get(state);
    return known != null
        ? known
        : values
            .get(item)
            .put(
                state,
                new NodeBuilder(model.circuit(), model.layout(), state)
                    .node(items.get(item).value()));
  }

  /** The probability that the next step has the action, or the rate at which it happens. */
  private int frequency(String action, int choiceCount, long[] state) {
    Circuit circuit = model.circuit();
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
        sum = model.circuit().add(sum, rate);
      }
      product =
          sum == Circuit.ZERO || product == Circuit.ZERO
              ? Circuit.ZERO
              : model.weights().product(product, sum, true);
    }
    return product;
  }
}
