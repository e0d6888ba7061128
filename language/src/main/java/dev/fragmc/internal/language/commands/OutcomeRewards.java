package dev.fragmc.internal.language.commands;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.NodeBuilder;
import dev.fragmc.internal.language.explore.StateMemo;
import dev.fragmc.internal.language.typed.Replacement;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gives a reward that depends on what a step assigns, and so may differ between the branches of a
 * command. Not thread-safe.
 */
final class OutcomeRewards {
  /** What a branch assigns of the variables that the reward reads; equal ones are one object. */
  private record Effect(int number, List<CommandModel.Assignment> assignments) {}

  /** The reward after some effects, in terms of the state before them. */
  private record Earned(Term term, StateMemo<Integer> nodes) {}

  private static final Effect NONE = new Effect(0, List.of());
  private static final int OUTCOMES_PER_CHECK = 256;

  private final CommandGenerator model;
  private final TypedModel.RewardItem item;
  private final Monitor monitor;
  private final Circuit circuit;
  private final Choices choices;
  private final int stored;
  private final List<Effect> numbered = new ArrayList<>(List.of(NONE));
  // For each command and branch, the number of its effect.
  private final int[][] effects;
  // Whether a command's branches differ in that.
  private final BitSet varying = new BitSet();
  private final BitSet relevant = new BitSet();
  private final Map<IntArrayList, Earned> earned = new HashMap<>();
  private final IntArrayList key = new IntArrayList();
  private final boolean zeroByDefault;
  private int outcomes;

  OutcomeRewards(CommandGenerator model, TypedModel.RewardItem item, Monitor monitor) {
    this.model = model;
    this.item = item;
    this.monitor = monitor;
    circuit = model.weights().circuit();
    choices = new Choices(model);
    stored = model.layout().variables().size();
    effects = new int[model.model().rules().size()][];
    BitSet read = item.value().variables();
    Map<List<Object>, Effect> known = new HashMap<>(Map.of(List.of(), NONE));
    for (int rule = 0; rule < effects.length; rule++) {
      monitor.check();
      effects[rule] =
          model.model().rules().get(rule).branches().stream()
              .mapToInt(branch -> effect(branch, read, known))
              .toArray();
      for (int effect : effects[rule]) {
        varying.set(rule, varying.get(rule) || effect != effects[rule][0]);
        relevant.set(rule, relevant.get(rule) || effect != 0);
      }
    }
    zeroByDefault =
        after(Map.of()) instanceof Term.Value value && value.constant().equals(Constant.ZERO);
  }

  /** The item of a structure that is earned on every step, if it has one. */
  static Optional<TypedModel.RewardItem> itemOf(TypedModel.Rewards structure) {
    return structure.items().stream()
        .filter(item -> TypedModel.RewardItem.EVERY_STEP.equals(item.action()))
        .findFirst();
  }

  private int effect(CommandModel.Branch branch, BitSet read, Map<List<Object>, Effect> known) {
    List<CommandModel.Assignment> seen = new ArrayList<>();
    for (CommandModel.Assignment assignment : branch.assignments()) {
      if (read.get(stored + assignment.variable())) {
        seen.add(
            new CommandModel.Assignment(
                stored + assignment.variable(), assignment.value(), assignment.place()));
      }
    }
    branch.transients().stream()
        .filter(assignment -> read.get(assignment.variable()))
        .forEach(seen::add);
    List<Object> signature = new ArrayList<>();
    for (CommandModel.Assignment assignment : seen) {
      signature.add(assignment.variable());
      // To compare calls would cost more than it saves.
      signature.add(assignment.value() instanceof Term.Call ? new Object() : assignment.value());
    }
    return known
        .computeIfAbsent(
            signature,
            absent -> {
              numbered.add(new Effect(numbered.size(), seen));
              return numbered.get(numbered.size() - 1);
            })
        .number();
  }

  /** The reward of a step, weighted by its probability or rate, over all of a state's steps. */
  int mean(long[] state) {
    int count = choices.list(state);
    int sum = Circuit.ZERO;
    for (int choice = 0; choice < count; choice++) {
      if (!zeroByDefault || isRelevant(choice)) {
        sum = circuit.add(sum, mean(choice, state));
      }
    }
    return count > 1 && !model.model().continuous()
        ? circuit.multiply(sum, model.weights().share(count, true))
        : sum;
  }

  private boolean isRelevant(int choice) {
    for (int at = choices.start(choice); at < choices.end(choice); at++) {
      if (relevant.get(choices.rule(at))) {
        return true;
      }
    }
    return false;
  }

  /** A command whose branches all have one effect counts as one branch, which keeps this linear. */
  private int mean(int choice, long[] state) {
    int[][] weights = distributions(choice, state);
    for (int i = 0; i < weights.length; i++) {
      if (!varying.get(choices.rule(choices.start(choice) + i))) {
        weights[i] = new int[] {model.model().continuous() ? total(weights[i]) : Circuit.ONE};
      }
    }
    int sum = Circuit.ZERO;
    int[] branches = new int[weights.length];
    do {
      if (isPossible(weights, branches)) {
        int product = reward(choice, branches, state);
        for (int i = 0; i < weights.length; i++) {
          product = circuit.multiply(product, weights[i][branches[i]]);
        }
        sum = circuit.add(sum, product);
      }
    } while (advance(weights, branches));
    return sum;
  }

  private int total(int[] rates) {
    int sum = Circuit.ZERO;
    for (int rate : rates) {
      sum = circuit.add(sum, rate);
    }
    return sum;
  }

  /** Appends the reward of each successor, in the order of the {@link CommandExpander}. */
  void list(long[] state, IntArrayList rewards) {
    int count = choices.list(state);
    for (int choice = 0; choice < count; choice++) {
      int[][] weights = distributions(choice, state);
      int[] branches = new int[weights.length];
      do {
        if (isPossible(weights, branches)) {
          rewards.add(reward(choice, branches, state));
        }
      } while (advance(weights, branches));
    }
  }

  private int[][] distributions(int choice, long[] state) {
    int[][] weights = new int[choices.end(choice) - choices.start(choice)][];
    for (int i = 0; i < weights.length; i++) {
      weights[i] =
          requireNonNull(
              model.weights().distribution(choices.rule(choices.start(choice) + i), state, true));
    }
    return weights;
  }

  private static boolean isPossible(int[][] weights, int[] branches) {
    for (int i = 0; i < weights.length; i++) {
      if (weights[i][branches[i]] == Circuit.ZERO) {
        return false;
      }
    }
    return true;
  }

  private boolean advance(int[][] weights, int[] branches) {
    if (++outcomes % OUTCOMES_PER_CHECK == 0) {
      monitor.check();
    }
    int carry = branches.length - 1;
    for (; carry >= 0 && ++branches[carry] == weights[carry].length; carry--) {
      branches[carry] = 0;
    }
    return carry >= 0;
  }

  private int reward(int choice, int[] branches, long[] state) {
    key.clear();
    for (int i = 0; i < branches.length; i++) {
      int effect = effects[choices.rule(choices.start(choice) + i)][branches[i]];
      if (effect != 0) {
        key.add(effect);
      }
    }
    Earned known = earned.get(key);
    if (known == null) {
      known = combined(state);
      earned.put(key.clone(), known);
    }
    Term term = known.term();
    return known
        .nodes()
        .get(
            state,
            at -> {
              int node = new NodeBuilder(circuit, model.layout(), at).node(term);
              return circuit.isZero(node) ? Circuit.ZERO : node;
            });
  }

  private Earned combined(long[] state) {
    Map<Integer, Term> assigned = new HashMap<>();
    for (int effect : key.toIntArray()) {
      for (CommandModel.Assignment assignment : numbered.get(effect).assignments()) {
        if (assigned.put(assignment.variable(), assignment.value()) != null) {
          throw assignment
              .place()
              .error(
                  "two synchronising edges both assign '"
                      + name(assignment.variable())
                      + "' in state "
                      + model.layout().describe(state));
        }
      }
    }
    Term term = after(assigned);
    if (!term.isRational()) {
      throw item.place()
          .error(
              "the reward of a step is no rational function of the parameters; fix them with"
                  + " --const, as in --const "
                  + term.someParameter()
                  + "=VALUE");
    }
    return new Earned(term, new StateMemo<>(model.layout(), term.variables()));
  }

  private String name(int slot) {
    return slot < 2 * stored
        ? model.layout().variables().get(slot - stored).name()
        : model.model().transients().get(slot - 2 * stored).name();
  }

  private Term after(Map<Integer, Term> assigned) {
    return Replacement.apply(
        item.value(),
        read -> {
          int slot = read.variable();
          if (slot < stored) {
            return read;
          }
          Term unassigned =
              slot < 2 * stored
                  ? new Term.Read(read.type(), slot - stored)
                  : model.model().transients().get(slot - 2 * stored).start();
          return assigned.getOrDefault(slot, unassigned);
        });
  }
}
