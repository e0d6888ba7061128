package dev.fragmc.internal.bounds;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.Code;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.explore.Successors;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Region;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A model and a target, with the weights and rewards that it generates as numbers at one point. */
public final class Explorable {
  private final CompiledModel model;
  private final Target target;
  private final Point point;
  private final Code stay;
  private final Code goal;
  private final @Nullable ToIntFunction<long[]> rewards;
  private final StateGenerator.Expander expander;
  private final Successors successors;
  private final long[] initial;
  private final Circuit numbers = new Circuit(List.of(), false);
  private final Int2IntOpenHashMap numberOf = new Int2IntOpenHashMap();
  private final Set<Integer> rewardConditions = new TreeSet<>();
  private int checkedRequirements;

  public Explorable(TypedModel typed, Target target, Point point, Monitor monitor) {
    point.require(States.all(typed.parameters().size()));
    model = new CompiledModel(typed, new Circuit(typed.parameters(), false), true, monitor);
    this.target = target;
    this.point = point;
    stay = condition(target.stay());
    goal = condition(target.goal());
    rewards = target.earnings() == null ? null : model.generator().rewards(target.earnings());
    if (target.earnings() != null) {
      RewardSigns signs = new RewardSigns(typed, point.exact(), monitor);
      for (TypedModel.RewardItem item : target.earnings().structure().items()) {
        signs.requireNonNegative(item);
        signs.conditions(item).forEach(this::addRewardCondition);
      }
    }
    expander = model.generator().newExpander();
    successors = new Successors(model.layout().words());
    List<long[]> starts = new ArrayList<>();
    model
        .generator()
        .initialStates(
            state -> {
              if (!starts.isEmpty()) {
                throw Failures.unsupported(
                    "bound needs one initial state, and the model has several");
              }
              starts.add(state.clone());
            });
    initial = starts.get(0);
  }

  private void addRewardCondition(Term condition) {
    try {
      rewardConditions.add(model.node(condition));
    } catch (NoValue reportedWhereItIsEarned) {
      // What has no value is not negative.
    }
  }

  /** A truth-valued term, for which a state where it has no value is an error. */
  Code condition(Term term) {
    Code code = model.compile(term);
    return state -> {
      try {
        return code.run(state);
      } catch (NoValue e) {
        throw e.error(model.layout().describe(state));
      }
    };
  }

  public CompiledModel model() {
    return model;
  }

  Target target() {
    return target;
  }

  /** Nodes that must not be negative at a point, lest some reward is, explored or not. */
  Set<Integer> rewardConditions() {
    return rewardConditions;
  }

  long[] initial() {
    return initial.clone();
  }

  boolean isGoal(long[] state) {
    return goal.run(state) != 0;
  }

  /** Whether a path that gets here has settled the property, one way or the other. */
  boolean decides(long[] state) {
    return isGoal(state) || stay.run(state) == 0;
  }

  /** A state's successors, in a buffer that the next call reuses. */
  Successors successors(long[] state) {
    successors.truncate(0);
    expander.expand(state, successors, true);
    if (model.requirements().size() > checkedRequirements) {
      new Region(
              model.circuit(),
              model.requirements().subList(checkedRequirements, model.requirements().size()))
          .preservesGraph(point);
      checkedRequirements = model.requirements().size();
    }
    return successors;
  }

  int reward(long[] state) {
    if (rewards == null) {
      return target.isReward() ? Circuit.ONE : Circuit.ZERO;
    }
    try {
      return rewards.applyAsInt(state);
    } catch (NoValue e) {
      throw e.error(model.layout().describe(state));
    }
  }

  /** The circuit of {@link #number}'s nodes. */
  Circuit numbers() {
    return numbers;
  }

  /** The exact value at the point of one of the model's nodes. */
  int number(int node) {
    if (!numberOf.containsKey(node)) {
      Circuit circuit = model.circuit();
      try {
        numberOf.put(
            node,
            numbers.constant(
                circuit.isConstant(node)
                    ? circuit.constantAt(node).value()
                    : ExactEvaluation.of(new Program(circuit, node), point.exact()).get(0)));
      } catch (ArithmeticException e) {
        throw Failures.input(
            "the reward "
                + EquationWriter.describe(circuit, node)
                + " divides by zero at this point");
      }
    }
    return numberOf.get(node);
  }
}
