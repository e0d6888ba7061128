package dev.fragmc.internal.logic.steps;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.logic.paths.DerivedChain;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An until in a DTMC with bounds on rewards, or several bounds. Each state is paired with the sums
 * so far, which leaves an unbounded until with the model's own weights.
 */
public final class RewardLevels {
  /** A formula over more transitions would be too large to be of use. */
  private static final int MAX_UNROLLED = 400_000;

  private static final int SUCCESS = 0;
  private static final int FAILURE = 1;

  /** A sum that is past its lower bound and has no upper one, and so needs no counting. */
  private static final int ENOUGH = -1;

  /** The level of sums of which one is past its upper bound. */
  private static final int SPENT = -1;

  /** A bound, with the outcomes of its rewards if those depend on the transition taken. */
  public record Budget(Interval interval, @Nullable Outcomes outcomes) {}

  private final Context context;
  private final Circuit circuit;
  private final Until until;
  private final List<Budget> budgets = new ArrayList<>();
  private final BitSet hopeful;
  private final List<IntList> levels = new ArrayList<>();
  private final Map<IntList, Integer> levelNumbers = new HashMap<>();
  private final BitSet withinBounds = new BitSet();
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final IntArrayList states = IntArrayList.of(0, 0);
  private final IntArrayList stateLevels = IntArrayList.of(0, 0);
  private final Long2IntOpenHashMap sums = new Long2IntOpenHashMap();

  public RewardLevels(Context context, Until until, List<Budget> given) {
    this.context = context;
    this.until = until;
    circuit = context.circuit();
    hopeful = States.both(context.chain().canReach(until.goal(), until.stay()), until.stay());
    for (Budget budget : given) {
      budgets.add(budget.interval.rewards() == null ? ofSteps(budget.interval) : budget);
      Interval interval = budgets.get(budgets.size() - 1).interval;
      if (interval.isEmpty(this::order) || order(interval.low(), Circuit.ZERO) < 0) {
        throw Interval.malformed();
      }
    }
  }

  private Budget ofSteps(Interval interval) {
    StepBounded.Range range = StepBounded.range(context, interval, false);
    int[] ones = new int[context.states()];
    Arrays.fill(ones, Circuit.ONE);
    int last = range.last() < 0 ? Infinities.POSITIVE : circuit.constant(Rational.of(range.last()));
    return new Budget(
        new Interval(ones, circuit.constant(Rational.of(range.first())), false, last, false), null);
  }

  private int order(int a, int b) {
    for (int node : new int[] {a, b}) {
      if (!Infinities.isInfinite(node)) {
        context.number(node, "a bound on rewards, or a reward that it counts, is a parameter");
      }
    }
    return context.compare(a, b);
  }

  /** With {@code qualitative}, a probability is only told apart as 0, 1 or in between. */
  public int[] values(BitSet needed, boolean qualitative) {
    context.monitor().phase("counting rewards");
    requireNoRefund(needed);
    int start = levelOf(new int[budgets.size()]);
    int[] starts = needed.stream().map(state -> number(state, start)).toArray();
    DerivedChain chain =
        new DerivedChain(new Chain(explore(qualitative), false), states.toIntArray());
    Until success = new Until(States.all(states.size()), States.of(SUCCESS), until.negated());
    int[] found = new Unbounded(context, chain, qualitative).until(success, States.of(starts));
    int[] values = new int[context.states()];
    for (int i = 0, state = needed.nextSetBit(0);
        state >= 0;
        i++, state = needed.nextSetBit(state + 1)) {
      values[state] = found[starts[i]];
    }
    return values;
  }

  /** A path is given up once it is past a bound, so counting would miss a later negative reward. */
  private void requireNoRefund(BitSet needed) {
    boolean passesGoals =
        budgets.stream()
            .anyMatch(budget -> budget.interval.low() != Circuit.ZERO || budget.interval.lowOpen());
    BitSet underway = passesGoals ? hopeful : States.minus(hopeful, until.goal());
    BitSet earning = States.both(context.chain().matrix().reachable(needed, underway), underway);
    BitSet rewards = new BitSet();
    for (Budget budget : budgets) {
      context.monitor().check();
      Outcomes outcomes = budget.outcomes;
      for (int state = earning.nextSetBit(0); state >= 0; state = earning.nextSetBit(state + 1)) {
        if (outcomes == null || !outcomes.differIn(state)) {
          rewards.set(earned(budget, state, 0));
          continue;
        }
        int first = outcomes.starts()[state];
        for (int at = first; at < outcomes.starts()[state + 1]; at++) {
          if (outcomes.weights()[at] != Circuit.ZERO) {
            rewards.set(earned(budget, state, at - first));
          }
        }
      }
    }
    if (rewards.stream().anyMatch(reward -> order(reward, Circuit.ZERO) < 0)) {
      throw Interval.negativeReward();
    }
  }

  private Matrix explore(boolean qualitative) {
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int end : new int[] {SUCCESS, FAILURE}) {
      rows.add(end, Circuit.ONE);
      rows.endRow();
    }
    Matrix matrix = context.chain().matrix();
    boolean limited = !qualitative && !context.hasPoint() && !circuit.parameters().isEmpty();
    long transitions = 0;
    for (int at = FAILURE + 1; at < states.size(); at++) {
      if (at % 1024 == 0) {
        context.monitor().progress(at, 0);
      }
      int state = states.getInt(at);
      addRow(state, stateLevels.getInt(at), rows);
      rows.endDistribution();
      transitions += matrix.end(state) - matrix.start(state);
      if (limited && transitions > MAX_UNROLLED + (long) matrix.entries()) {
        throw new PointNeeded("the reward bound is too large to unroll");
      }
    }
    return rows.build();
  }

  private void addRow(int state, int level, Matrix.Builder rows) {
    for (Budget budget : budgets) {
      Outcomes outcomes = budget.outcomes;
      if (outcomes != null && outcomes.differIn(state)) {
        int first = outcomes.starts()[state];
        for (int at = first; at < outcomes.starts()[state + 1]; at++) {
          if (outcomes.weights()[at] != Circuit.ZERO) {
            rows.add(
                number(outcomes.targets()[at], after(level, state, at - first)),
                outcomes.weights()[at]);
          }
        }
        return;
      }
    }
    Matrix matrix = context.chain().matrix();
    int next = after(level, state, 0);
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      rows.add(number(matrix.target(e), next), matrix.weight(e));
    }
  }

  /** The level after a state is left by one of its outcomes. */
  private int after(int level, int state, int outcome) {
    int[] totals = levels.get(level).toIntArray();
    for (int i = 0; i < totals.length; i++) {
      totals[i] = sum(totals[i], earned(budgets.get(i), state, outcome));
    }
    return levelOf(totals);
  }

  private int earned(Budget budget, int state, int outcome) {
    Outcomes outcomes = budget.outcomes;
    return outcomes != null && outcomes.differIn(state)
        ? circuit.add(outcomes.own()[state], outcomes.rewards()[outcomes.starts()[state] + outcome])
        : requireNonNull(budget.interval.rewards())[state];
  }

  /** Few sums occur, and each in many states. */
  private int sum(int total, int earned) {
    return total == ENOUGH
        ? ENOUGH
        : sums.computeIfAbsent((long) total << 32 | earned, key -> circuit.add(total, earned));
  }

  private int levelOf(int[] totals) {
    Integer known = levelNumbers.get(IntArrayList.wrap(totals));
    if (known != null) {
      return known;
    }
    int level = classify(new IntArrayList(totals));
    levelNumbers.put(IntArrayList.wrap(totals), level);
    return level;
  }

  private int classify(IntList totals) {
    boolean within = true;
    for (int i = 0; i < totals.size(); i++) {
      Interval interval = budgets.get(i).interval;
      int total = totals.getInt(i);
      if (total != ENOUGH
          && interval.hasEnd()
          && order(total, interval.high()) >= (interval.highOpen() ? 0 : 1)) {
        return SPENT;
      }
      boolean enough =
          total == ENOUGH || order(total, interval.low()) >= (interval.lowOpen() ? 1 : 0);
      totals.set(i, enough && !interval.hasEnd() ? ENOUGH : total);
      within &= enough;
    }
    Integer known = levelNumbers.putIfAbsent(totals, levels.size());
    if (known != null) {
      return known;
    }
    withinBounds.set(levels.size(), within);
    levels.add(totals);
    return levels.size() - 1;
  }

  private int number(int state, int level) {
    if (level != SPENT && withinBounds.get(level) && until.goal().get(state)) {
      return SUCCESS;
    }
    if (level == SPENT || !hopeful.get(state)) {
      return FAILURE;
    }
    long key = (long) level << 32 | state;
    int number = numbers.getOrDefault(key, states.size());
    if (number == states.size()) {
      numbers.put(key, number);
      states.add(state);
      stateLevels.add(level);
    }
    return number;
  }
}
