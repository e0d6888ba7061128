package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.logic.context.NodeFunctions;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.paths.TimedMeasures;
import dev.fragmc.internal.logic.paths.Unbounded;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Censoring;
import dev.fragmc.internal.numerics.Recurrence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The timed and reward-bounded measures of a CTMC (Baier, Haverkort, Hermanns and Katoen,
 * "Automated performance and dependability evaluation using model checking").
 */
public final class TimeBounded implements TimedMeasures {
  private static final String PURPOSE = Generators.PURPOSE;

  private final Context context;
  private final Circuit circuit;
  private final Matrix rates;
  private final boolean qualitative;
  private final BitSet everywhere;

  public TimeBounded(Context context, boolean qualitative) {
    this.context = context;
    this.qualitative = qualitative;
    circuit = context.circuit();
    rates = context.chain().matrix();
    everywhere = States.all(context.states());
  }

  @Override
  public int[] next(BitSet goal, List<Interval> bounds, BitSet needed) {
    bounds.forEach(bound -> validate(bound, needed));
    int[] values = new int[context.states()];
    for (int s = needed.nextSetBit(0); s >= 0; s = needed.nextSetBit(s + 1)) {
      int towards = Circuit.ZERO;
      for (int e = rates.start(s); e < rates.end(s); e++) {
        towards = circuit.add(towards, goal.get(rates.target(e)) ? rates.weight(e) : Circuit.ZERO);
      }
      int exit = rates.rowSum(circuit, s);
      values[s] =
          towards == Circuit.ZERO
              ? towards
              : circuit.multiply(
                  towards == exit ? Circuit.ONE : circuit.divide(towards, exit),
                  delayWithin(s, exit, bounds));
      values[s] = qualitative && values[s] > Circuit.ONE ? context.between() : values[s];
    }
    return values;
  }

  /**
   * The probability that a state's delay, and the reward earned during it, are within the bounds.
   */
  private int delayWithin(int state, int exit, List<Interval> bounds) {
    int low = Circuit.ZERO;
    int high = Infinities.POSITIVE;
    for (Interval bound : bounds) {
      int pace = bound.rewards() == null ? Circuit.ONE : bound.rewards()[state];
      if (sign(pace) == 0) {
        if (sign(bound.low()) > 0
            || bound.lowOpen()
            || (bound.highOpen() && sign(bound.high()) == 0)) {
          return Circuit.ZERO;
        }
        continue;
      }
      low = NodeFunctions.apply(context, Operator.MAX, low, circuit.divide(bound.low(), pace));
      high =
          bound.hasEnd()
              ? NodeFunctions.apply(context, Operator.MIN, high, circuit.divide(bound.high(), pace))
              : high;
    }
    if (context.compare(low, high) >= 0) {
      return Circuit.ZERO;
    }
    if (low == Circuit.ZERO && Infinities.isInfinite(high)) {
      return Circuit.ONE;
    }
    context.numerics();
    int[] exponents = {
      circuit.multiply(exit, low),
      high < 0 ? Circuit.ZERO : circuit.multiply(exit, circuit.subtract(high, low))
    };
    double[][] lanes = context.lanes(exponents, PURPOSE);
    // The exponential magnifies the error of its argument by that argument.
    double share = (4 + lanes[0][0]) * (0x1p-52 + InputErrors.worstShare(circuit, exponents));
    double survives = Math.exp(-lanes[0][0]);
    double ends = high < 0 ? 1 : -Math.expm1(-lanes[0][1]);
    for (double[] lane : lanes) {
      lane[0] = survives * ((1 - ends) * lane[1] - ends * lane[0]);
    }
    lanes[0][0] = survives * ends;
    double error = Math.expm1(share) * lanes[0][0] + Recurrence.LEAST_VALUE;
    context.addError(error);
    return context.node(lanes, 0, error);
  }

  @Override
  public int[] until(Until until, List<Interval> given, BitSet needed) {
    BitSet ahead =
        rates.reachable(
            needed,
            States.minus(
                until.stay(),
                given.stream().allMatch(bound -> bound.low() == Circuit.ZERO && !bound.lowOpen())
                    ? until.goal()
                    : new BitSet()));
    given.forEach(bound -> validate(bound, ahead));
    List<Interval> joined = joined(given);
    if (joined.stream().anyMatch(bound -> bound.isEmpty(context::compare))) {
      return States.fill(new int[context.states()], everywhere, until.onFailure());
    }
    List<Interval> bounds =
        joined.stream().filter(bound -> bound.hasEnd() || isDelayed(bound)).toList();
    if (bounds.isEmpty()) {
      return new Unbounded(context, qualitative).until(until, needed);
    }
    BitSet towardsGoal =
        States.both(
            States.minus(context.chain().canReach(until.goal(), until.stay()), until.goal()),
            ahead);
    if (bounds.size() > 1) {
      return doublyBounded(until, bounds, needed);
    }
    Interval bound = bounds.get(0);
    boolean delayed = isDelayed(bound);
    BitSet later = delayed ? ahead : needed;
    int[] values =
        !bound.hasEnd()
            ? new Unbounded(context, qualitative).until(until, later)
            : advance(
                until.immediately(context.states()),
                towardsGoal,
                bound,
                length(bound),
                until.onFailure(),
                later);
    if (!delayed) {
      return values;
    }
    // Almost surely no jump happens just as the interval opens, so `stay` must hold there too.
    States.fill(values, States.minus(everywhere, until.stay()), until.onFailure());
    return advance(
        values, States.both(until.stay(), ahead), bound, bound.low(), until.onFailure(), needed);
  }

  /** The bounds, with those on the same quantity intersected. */
  private List<Interval> joined(List<Interval> bounds) {
    List<Interval> joined = new ArrayList<>();
    for (Interval bound : bounds) {
      int at = 0;
      while (at < joined.size() && !Arrays.equals(joined.get(at).rewards(), bound.rewards())) {
        at++;
      }
      if (at == joined.size()) {
        joined.add(bound);
      } else {
        joined.set(at, intersection(joined.get(at), bound));
      }
    }
    return joined;
  }

  private Interval intersection(Interval a, Interval b) {
    int lows = context.compare(a.low(), b.low());
    int highs = context.compare(a.high(), b.high());
    Interval start = lows > 0 || (lows == 0 && a.lowOpen()) ? a : b;
    Interval end = highs < 0 || (highs == 0 && a.highOpen()) ? a : b;
    return new Interval(a.rewards(), start.low(), start.lowOpen(), end.high(), end.highOpen());
  }

  private boolean isDelayed(Interval bound) {
    return bound.lowOpen() || sign(bound.low()) > 0;
  }

  private int[] doublyBounded(Until until, List<Interval> bounds, BitSet needed) {
    Interval time = bounds.get(bounds.get(0).rewards() == null ? 0 : 1);
    Interval reward = bounds.get(bounds.get(0).rewards() == null ? 1 : 0);
    if (bounds.size() > 2 || time.rewards() != null || reward.rewards() == null) {
      throw Failures.unsupported(
          "a path of a CTMC takes bounds on time and on one reward structure, as in"
              + " U[1,2],{\"energy\"}<=3, but not on two structures");
    }
    boolean delayed = isDelayed(time) || isDelayed(reward);
    BitSet passing =
        States.both(
            context.chain().canReach(until.goal(), until.stay()),
            delayed ? until.stay() : States.complement(until.goal(), context.states()));
    BitSet open = States.both(rates.reachable(needed, passing), passing);
    int[] values =
        delayed
            ? States.fill(new int[context.states()], everywhere, until.onFailure())
            : until.immediately(context.states());
    if (!delayed && (sign(reward.high()) == 0 || sign(time.high()) == 0 || qualitative)) {
      // With no reward to spend only states that earn none can be passed; any at all allows every
      // path.
      return transients(
          rates,
          sign(reward.high()) == 0 ? withoutReward(open, reward.rewards()) : open,
          values,
          time.high(),
          needed);
    }
    if (open.isEmpty()) {
      return values;
    }
    RewardBoundedUntil both = new RewardBoundedUntil(context, until, open, time, reward);
    if (both.rewardNeverMatters()) {
      return until(until, List.of(time), needed);
    }
    both.solve(needed, qualitative, values);
    return values;
  }

  /**
   * Lets an amount of time pass or, by duality, of reward: dividing each state's rates by its
   * reward turns earning into waiting. States that earn nothing then take no time, and are
   * eliminated.
   */
  private int[] advance(
      int[] start, BitSet moving, Interval bound, int amount, int failure, BitSet needed) {
    int[] rewards = bound.rewards();
    if (rewards == null) {
      return transients(rates, moving, start, amount, needed);
    }
    BitSet free = withoutReward(moving, rewards);
    BitSet trapped =
        States.minus(free, context.chain().canReach(States.minus(everywhere, free), free));
    BitSet hidden = States.minus(free, trapped);
    BitSet earning = States.minus(moving, free);
    Censoring censoring =
        new Censoring(circuit, rates, States.minus(moving, trapped), hidden, context.monitor());
    Matrix visible = censoring.visible();
    int[] scaled = visible.weights();
    earning.stream()
        .forEach(
            s ->
                IntStream.range(visible.start(s), visible.end(s))
                    .forEach(e -> scaled[e] = circuit.divide(scaled[e], rewards[s])));
    int[] values =
        transients(
            visible.withWeights(scaled),
            earning,
            States.fill(start.clone(), trapped, failure),
            amount,
            needed.intersects(hidden) ? earning : needed);
    return needed.intersects(hidden)
        ? settleHidden(complete(censoring, values, hidden), values, hidden)
        : values;
  }

  /** The hidden states' values are means of the others, and so are their errors. */
  private int[] complete(Censoring censoring, int[] values, BitSet hidden) {
    InputErrors given = InputErrors.of(circuit, values);
    if (given.absolute() == 0) {
      return censoring.complete(values);
    }
    int[] bare =
        Arrays.stream(values)
            .map(
                node ->
                    circuit.isConstant(node) && circuit.isRounded(node)
                        ? circuit.constant(Constant.adjusted(circuit.constantAt(node).value()))
                        : node)
            .toArray();
    int[] completed = censoring.complete(bare);
    int[] all = values.clone();
    hidden.stream()
        .forEach(
            s ->
                all[s] =
                    circuit.add(
                        completed[s],
                        circuit.constant(
                            Constant.within(Rational.ZERO, given.absolute() + given.relative()))));
    return all;
  }

  /**
   * Sums of parametric or rounded shares need not come to exactly 1, so the graph has the last
   * word.
   */
  private int[] settleHidden(int[] completed, int[] outside, BitSet hidden) {
    for (int certain : new int[] {Circuit.ZERO, Circuit.ONE}) {
      BitSet others = new BitSet();
      IntStream.range(0, outside.length)
          .filter(s -> !hidden.get(s) && outside[s] != certain)
          .forEach(others::set);
      States.fill(
          completed, States.minus(hidden, context.chain().canReach(others, hidden)), certain);
    }
    hidden.stream()
        .filter(s -> qualitative && completed[s] > Circuit.ONE)
        .forEach(s -> completed[s] = context.between());
    return completed;
  }

  /** The expectation of {@code start} after some time, in which only the moving states move. */
  private int[] transients(Matrix matrix, BitSet allMoving, int[] start, int time, BitSet needed) {
    int[] values = start.clone();
    if (time == Circuit.ZERO || (!context.hasPoint() && sign(time) == 0)) {
      return values;
    }
    // A state from which only its own value can be reached keeps it exactly.
    BitSet differing = new BitSet();
    for (int s = allMoving.nextSetBit(0); s >= 0; s = allMoving.nextSetBit(s + 1)) {
      for (int e = matrix.start(s); e < matrix.end(s); e++) {
        if (start[matrix.target(e)] != start[s]) {
          differing.set(s);
        }
      }
    }
    BitSet changing =
        (matrix == rates ? context.chain().predecessors() : matrix.transposed())
            .spread(differing, allMoving);
    BitSet wanted = States.both(needed, changing);
    if (qualitative || wanted.isEmpty()) {
      return States.fill(values, wanted, context.between());
    }
    new Uniformisation(context, false)
        .run(
            matrix,
            States.both(matrix.reachable(wanted, changing), changing),
            start,
            time,
            wanted,
            values);
    return values;
  }

  @Override
  public int[] rewardAt(int[] rewards, Interval time, BitSet needed) {
    validate(time, needed);
    return transients(rates, everywhere, rewards, time.high(), needed);
  }

  @Override
  public int[] rewardDuring(int[] rewards, Interval time, BitSet needed) {
    validate(time, needed);
    BitSet earning =
        States.both(
            context.chain().canReach(States.support(rewards), everywhere),
            rates.reachable(needed, everywhere));
    BitSet wanted = time.low() == Circuit.ZERO ? States.both(needed, earning) : earning;
    int length = length(time);
    int[] values = new int[context.states()];
    if (!wanted.isEmpty() && length != Circuit.ZERO) {
      new Uniformisation(context, true).run(rates, earning, rewards, length, wanted, values);
    }
    return transients(rates, earning, values, time.low(), needed);
  }

  private int length(Interval bound) {
    return bound.high() == bound.low() ? Circuit.ZERO : circuit.subtract(bound.high(), bound.low());
  }

  private BitSet withoutReward(BitSet states, int[] rewards) {
    BitSet free = new BitSet();
    states.stream().filter(state -> sign(rewards[state]) == 0).forEach(free::set);
    return free;
  }

  private void validate(Interval bound, BitSet states) {
    boolean negative = sign(bound.low()) < 0 || (bound.hasEnd() && sign(bound.high()) < 0);
    if (negative || bound.isEmpty(context::compare)) {
      throw Interval.malformed();
    }
    int[] rewards = bound.rewards();
    if (rewards != null && states.stream().anyMatch(state -> sign(rewards[state]) < 0)) {
      throw Interval.negativeReward();
    }
  }

  private int sign(int node) {
    return context.sign(node, PURPOSE);
  }
}
