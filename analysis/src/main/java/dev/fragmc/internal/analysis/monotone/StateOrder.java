package dev.fragmc.internal.analysis.monotone;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.markov.Dominators;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which states of a core have at least the value of others, at all positive weights; for an average
 * the values are the biases. Exits count as states.
 *
 * <p>A state is worth at least b if its paths lose nothing until they meet a state that is known to
 * be. Known are those that all paths from b to a gain must pass, those whose own paths to a loss
 * must pass b, and those whose bounds show it. The same holds with gains and losses exchanged.
 * {@link Couplings} are the last resort.
 */
final class StateOrder {
  private static final long NANOS_PER_ENTRY = 15;

  /** So many entries may always be searched for one pair of states. */
  private static final int LEAST_REACH = 64;

  private final Core core;
  private final SparsePattern pattern;
  private final Enclosure[] rewards;
  private final Enclosure gain;
  private final ValueBounds upper;
  private final ValueBounds lower;
  private final Dominators toGains;
  private final Dominators toLosses;
  private final Couplings couplings;
  private final Meter meter;
  private final long reach;
  private final int[] seenBy;
  private final IntArrayList queue = new IntArrayList();
  private int searches;

  /** The order for one of a core's results; the program's outputs lie in the {@code labels}. */
  StateOrder(Core core, int result, Program program, Enclosure[] labels, Meter meter) {
    this.core = core;
    this.meter = meter;
    pattern = core.pattern();
    int paidExit = result < core.wantedExits() ? result : -1;
    rewards = new Enclosure[core.states()];
    Arrays.setAll(
        rewards, s -> paidExit < 0 ? labels[requireNonNull(core.rewards())[s]] : Enclosure.ZERO);
    double least = Arrays.stream(rewards).mapToDouble(Enclosure::low).min().orElse(0);
    double greatest = Arrays.stream(rewards).mapToDouble(Enclosure::high).max().orElse(0);
    gain = core.isAverage() ? new Enclosure(least, greatest) : Enclosure.ZERO;
    upper = new ValueBounds(core, labels, rewards, paidExit, 1);
    lower = new ValueBounds(core, labels, rewards, paidExit, -1);
    if (!core.isAverage()) {
      Components components = new Components(pattern);
      upper.tighten(components, meter);
      lower.tighten(components, meter);
    }
    int states = core.states();
    // An exit is a gain unless no value is less, and a loss unless none is greater.
    toGains =
        gatesTo(
            s -> s < states ? rewards[s].high() > gain.low() : s - states == paidExit || least < 0);
    toLosses =
        gatesTo(
            s ->
                s < states
                    ? rewards[s].low() < gain.high()
                    : paidExit < 0 ? greatest > 0 : s - states != paidExit);
    couplings = new Couplings(core, program, this::earnsAsMuch, this::isKnown, meter.part(2));
    seenBy = new int[states + core.exits()];
    reach = Math.max(LEAST_REACH, meter.left() / (4 * NANOS_PER_ENTRY * (1 + pattern.entries())));
  }

  /** A tree in which a state's ancestors lie on all its paths to some goals. */
  private Dominators gatesTo(IntPredicate isGoal) {
    int size = core.states() + core.exits();
    BitSet goals = new BitSet();
    IntStream.range(0, size).filter(isGoal).forEach(goals::set);
    BitSet all = States.all(size);
    Matrix forwards = entering(entering(all).transposed().spread(goals, all));
    return new Dominators(forwards.transposed(), forwards, goals, meter.monitor());
  }

  /** The graph of the transitions into some states. */
  private Matrix entering(BitSet targets) {
    Matrix.Builder rows = new Matrix.Builder(new Circuit(List.of(), false), pattern.entries());
    for (int state = 0; state < core.states() + core.exits(); state++) {
      for (int e = 0; state < core.states() && pattern.start(state) + e < pattern.end(state); e++) {
        int target = pattern.target(pattern.start(state) + e);
        if (targets.get(target)) {
          rows.add(target, Circuit.ONE);
        }
      }
      rows.endRow();
    }
    return rows.build();
  }

  /** Bounds on the result itself. */
  Enclosure result() {
    return core.isAverage() ? gain : new Enclosure(lower.at(0), upper.at(0));
  }

  /** The average less a state's reward. */
  Enclosure shortfall(int state) {
    Enclosure reward = rewards[state];
    return signed(
        gain.apply(Op.SUBTRACT, reward), gain.low() >= reward.high(), gain.high() <= reward.low());
  }

  /** The value of one state less that of another. */
  Enclosure rise(int from, int to) {
    Enclosure range =
        new Enclosure(lower.at(to), upper.at(to))
            .apply(Op.SUBTRACT, new Enclosure(lower.at(from), upper.at(from)));
    boolean up = isKnown(to, from) || couplings.isProved(to, from);
    boolean down = isKnown(from, to) || couplings.isProved(from, to);
    if (!up && !down) {
      up = isFound(to, from);
      down = !up && isFound(from, to);
    }
    if (!up && !down) {
      up = couplings.prove(to, from);
      down = !up && couplings.prove(from, to);
    }
    return signed(range, up, down);
  }

  private static Enclosure signed(Enclosure range, boolean neverNegative, boolean neverPositive) {
    return new Enclosure(
        neverNegative ? Math.max(0, range.low()) : range.low(),
        neverPositive ? Math.min(0, range.high()) : range.high());
  }

  private boolean isKnown(int better, int worse) {
    return lower.at(better) >= upper.at(worse)
        || toGains.dominates(better, worse)
        || toLosses.dominates(worse, better);
  }

  private boolean earnsAsMuch(int better, int worse) {
    Enclosure first = better < rewards.length ? rewards[better] : Enclosure.ZERO;
    Enclosure second = worse < rewards.length ? rewards[worse] : Enclosure.ZERO;
    return first.low() >= second.high()
        || (Math.max(better, worse) < rewards.length
            && requireNonNull(core.rewards())[better] == core.rewards()[worse]);
  }

  /** An average need not be known: it is at most the one reward, or at least the other. */
  private boolean isFound(int better, int worse) {
    double least = leastReward(better, 1, state -> isKnown(state, worse));
    if (least >= gain.high()) {
      return true;
    }
    double greatest = -leastReward(worse, -1, state -> isKnown(better, state));
    return greatest <= gain.low() || (core.isAverage() && greatest <= least);
  }

  /**
   * The least signed reward on the paths to some ends, or minus infinity if they may miss those.
   */
  private double leastReward(int start, int sign, IntPredicate isEnd) {
    double least = Double.POSITIVE_INFINITY;
    long entries = 0;
    queue.clear();
    queue.add(start);
    seenBy[start] = ++searches;
    for (int next = 0; next < queue.size(); next++) {
      int state = queue.getInt(next);
      if (isEnd.test(state)) {
        continue;
      }
      if (state >= core.states()) {
        return Double.NEGATIVE_INFINITY;
      }
      least = Math.min(least, sign > 0 ? rewards[state].low() : -rewards[state].high());
      int count = pattern.end(state) - pattern.start(state);
      entries += count;
      if (entries > reach
          || (least < 0 && !core.isAverage())
          || !meter.affords(NANOS_PER_ENTRY * count)) {
        return Double.NEGATIVE_INFINITY;
      }
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (seenBy[pattern.target(e)] != searches) {
          seenBy[pattern.target(e)] = searches;
          queue.add(pattern.target(e));
        }
      }
    }
    return least;
  }
}
