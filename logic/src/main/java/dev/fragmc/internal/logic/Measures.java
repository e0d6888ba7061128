package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.ltl.PathMeasures;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.paths.LongRun;
import dev.fragmc.internal.logic.paths.Rewards;
import dev.fragmc.internal.logic.paths.TimedMeasures;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.logic.steps.RewardLevels;
import dev.fragmc.internal.logic.steps.StepBounded;
import dev.fragmc.internal.logic.timed.TimeBounded;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates a measure's operands, and hands it to the analysis for its kind. */
final class Measures {
  private final Context context;
  private final Evaluator evaluator;
  private final boolean qualitative;

  /** With {@code qualitative}, a probability is only told apart as 0, 1 or in between. */
  Measures(Context context, Evaluator evaluator, boolean qualitative) {
    this.context = context;
    this.evaluator = evaluator;
    this.qualitative = qualitative;
  }

  int[] values(Query.Measure measure, BitSet needed) {
    BitSet everywhere = States.all(context.states());
    boolean fromStart = needed.equals(context.model().initial());
    BitSet ahead = fromStart ? everywhere : context.chain().matrix().reachable(needed, everywhere);
    Query first = measure.operands().get(0);
    Query last = measure.operands().get(measure.operands().size() - 1);
    Unbounded unbounded = new Unbounded(context, qualitative);
    TimedMeasures timed =
        context.chain().isContinuous()
            ? new TimeBounded(context, qualitative)
            : new StepBounded(context, qualitative);
    List<Interval> bounds = new ArrayList<>();
    for (Query.Bound bound : measure.bounds()) {
      bounds.add(
          interval(bound, hasGaps(bound.rewards()) ? earning(measure, needed, ahead) : ahead));
    }
    return switch (measure.kind()) {
      case NEXT ->
          context.measured(timed.next(evaluator.satisfying(first, ahead), bounds, needed), needed);
      case UNTIL, NOT_UNTIL -> {
        Until until = until(measure, needed, ahead);
        if (!context.chain().isContinuous()
            && (bounds.size() > 1 || (bounds.size() == 1 && bounds.get(0).rewards() != null))) {
          yield context.measured(
              new RewardLevels(context, until, budgets(measure, bounds))
                  .values(needed, qualitative),
              needed);
        }
        yield context.measured(
            bounds.isEmpty() ? unbounded.until(until, needed) : timed.until(until, bounds, needed),
            needed);
      }
      case SOME_PATH_FAILS -> {
        Until until = until(measure, needed, ahead);
        yield unbounded.somePathFails(until.stay(), until.goal());
      }
      case STEADY, REWARD_RATE -> {
        LongRun longRun = new LongRun(context, qualitative);
        yield bySign(
            finite(first, longRun.recurrent(ahead)),
            needed,
            rewards -> longRun.average(rewards, needed));
      }
      case REWARD_TOTAL ->
          bySign(
              finite(first, ahead),
              needed,
              rewards -> new LongRun(context, false).total(rewards, needed));
      case REWARD_UNTIL -> {
        BitSet goal =
            evaluator.satisfying(last, hasGaps(last) ? before(null, last, needed) : ahead);
        yield unbounded.rewardUntil(goal, needed, earning -> finite(first, earning));
      }
      case PATH, REWARD_ALONG -> alongPaths(measure, needed, ahead);
      case REWARD_AT ->
          bySign(
              finite(first, ahead),
              needed,
              rewards -> timed.rewardAt(rewards, bounds.get(0), needed));
      case REWARD_DURING ->
          bySign(
              finite(first, ahead),
              needed,
              rewards -> timed.rewardDuring(rewards, bounds.get(0), needed));
    };
  }

  private int[] alongPaths(Query.Measure measure, BitSet needed, BitSet ahead) {
    boolean rewarded = measure.kind() == Query.Kind.REWARD_ALONG;
    PathReader reader = new PathReader(context, evaluator, ahead);
    int[] formulae =
        measure.operands().stream().skip(rewarded ? 1 : 0).mapToInt(reader::read).toArray();
    PathMeasures paths = new PathMeasures(context, reader.formulas(), needed);
    if (!rewarded) {
      return formulae.length == 1
          ? paths.probability(formulae[0], qualitative)
          : paths.probability(formulae[0], formulae[1], qualitative);
    }
    Query rewards = measure.operands().get(0);
    return formulae.length == 1
        ? paths.reward(formulae[0], earning -> finite(rewards, earning))
        : paths.reward(formulae[0], formulae[1], earning -> earnings(rewards, earning));
  }

  private PathMeasures.Earnings earnings(Query rewards, BitSet earning) {
    int[] nodes = finite(rewards, earning);
    Outcomes outcomes = outcomesOf(rewards);
    Circuit circuit = context.circuit();
    return (state, here, after) -> {
      if (outcomes == null || !outcomes.differIn(state)) {
        return circuit.multiply(nodes[state], here);
      }
      int sum = circuit.multiply(outcomes.own()[state], here);
      for (int at = outcomes.starts()[state]; at < outcomes.starts()[state + 1]; at++) {
        if (outcomes.weights()[at] != Circuit.ZERO) {
          int earned = circuit.multiply(outcomes.weights()[at], outcomes.rewards()[at]);
          sum =
              context.sum(
                  Op.ADD, sum, circuit.multiply(earned, after.applyAsInt(outcomes.targets()[at])));
        }
      }
      return sum;
    };
  }

  private @Nullable Outcomes outcomesOf(@Nullable Query rewards) {
    return rewards instanceof Query.Atom atom
        ? context.model().columns().get(atom.column()).outcomes()
        : null;
  }

  private List<RewardLevels.Budget> budgets(Query.Measure measure, List<Interval> bounds) {
    return IntStream.range(0, bounds.size())
        .mapToObj(
            i ->
                new RewardLevels.Budget(
                    bounds.get(i), outcomesOf(measure.bounds().get(i).rewards())))
        .toList();
  }

  private Until until(Query.Measure measure, BitSet needed, BitSet ahead) {
    Query stay = measure.operands().get(0);
    Query goal = measure.operands().get(measure.operands().size() - 1);
    boolean negated = measure.kind() == Query.Kind.NOT_UNTIL;
    if ((!hasGaps(stay) && !hasGaps(goal)) || startsLate(measure)) {
      return new Until(
          evaluator.satisfying(stay, ahead), evaluator.satisfying(goal, ahead), negated);
    }
    BitSet read = before(stay, goal, needed);
    BitSet reached = evaluator.satisfying(goal, read);
    return new Until(evaluator.satisfying(stay, States.minus(read, reached)), reached, negated);
  }

  private static boolean startsLate(Query.Measure measure) {
    return measure.bounds().stream().anyMatch(bound -> bound.low() != null);
  }

  /** The states whose rewards count towards a bound. */
  private BitSet earning(Query.Measure measure, BitSet needed, BitSet ahead) {
    if (measure.kind() == Query.Kind.NEXT || startsLate(measure)) {
      return measure.kind() == Query.Kind.NEXT ? needed : ahead;
    }
    Until until = until(measure, needed, ahead);
    BitSet underway = States.minus(until.stay(), until.goal());
    return States.both(context.chain().matrix().reachable(needed, underway), underway);
  }

  /** Whether a query is a column that has no value in some states. */
  private boolean hasGaps(@Nullable Query query) {
    return query instanceof Query.Atom atom
        && context.model().columns().get(atom.column()) instanceof Column.Table table
        && !table.fault().isEmpty();
  }

  /** The states that paths can be in until they reach the goal or leave {@code stay}. */
  private BitSet before(@Nullable Query stay, Query goal, BitSet needed) {
    BitSet passing = States.all(context.states());
    for (int s = 0; s < context.states(); s++) {
      if (isSurely(Circuit.ONE, goal, s) || isSurely(Circuit.ZERO, stay, s)) {
        passing.clear(s);
      }
    }
    return context.chain().matrix().reachable(needed, passing);
  }

  private boolean isSurely(int truth, @Nullable Query query, int state) {
    return query instanceof Query.Atom atom
        && context.model().columns().get(atom.column()).at(state) == truth;
  }

  private int[] bySign(int[] rewards, BitSet needed, UnaryOperator<int[]> measure) {
    return Rewards.bySign(context, rewards, needed, measure);
  }

  private int[] finite(Query rewards, BitSet states) {
    int[] nodes = evaluator.values(rewards, states);
    for (int node : nodes) {
      if (Infinities.isInfinite(node)) {
        throw Failures.undefined("a reward is infinite");
      }
    }
    return nodes;
  }

  private Interval interval(Query.Bound bound, BitSet ahead) {
    return evaluator.interval(
        bound, bound.rewards() == null ? null : finite(bound.rewards(), ahead));
  }
}
