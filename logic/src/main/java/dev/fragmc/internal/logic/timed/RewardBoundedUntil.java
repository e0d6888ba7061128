package dev.fragmc.internal.logic.timed;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.paths.Interval;
import dev.fragmc.internal.logic.paths.Until;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.performability.Discretisation;
import dev.fragmc.internal.numerics.performability.ErlangApproximation;
import dev.fragmc.internal.numerics.performability.Losses;
import dev.fragmc.internal.numerics.performability.Task;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An until with intervals on both time and reward. The methods give no derivatives, so those are
 * central differences along each lane, good to about seven digits.
 */
final class RewardBoundedUntil {
  /** The largest relative change of any input in a difference; a smaller one may avoid a corner. */
  private static final double[] NUDGES = {1e-5, 1e-6, 1e-7};

  /** The slopes on the two sides of a point may differ by this share of their sum. */
  private static final double MAX_BEND = 1e-3;

  /** Off the point, numbers this close are a tie that only the rounding of the move has broken. */
  private static final Rational TIE = Rational.of(1, 1_000_000_000_000_000_000L);

  /** The first run is truncated finely enough for values down to this one. */
  private static final double EXPECTED_VALUE = 1e-4;

  private static final double FINEST_SHARE = 1e-16;
  private static final double LEAST_DISTANCE = 1e-285;

  private final Context context;
  private final Until until;
  private final UntilChain part;
  private final Interval time;
  private final Interval reward;

  /** Each state's reward, then the ends of the time interval, then those of the other. */
  private final int[] placeNodes;

  private final Constant[] places;
  private final Border border;

  private record Estimate(double[] values, Losses losses) {
    double error(int state) {
      return losses.errorOf(values[state]);
    }
  }

  /** The {@code open} states are those in which the until is not decided from the start. */
  RewardBoundedUntil(Context context, Until until, BitSet open, Interval time, Interval reward) {
    this.context = context;
    this.until = until;
    this.time = time;
    this.reward = reward;
    part = new UntilChain(context, open, until.goal(), requireNonNull(reward.rewards()));
    placeNodes =
        IntStream.concat(
                Arrays.stream(part.rewards()),
                IntStream.of(time.low(), time.high(), reward.low(), reward.high()))
            .map(node -> Infinities.isInfinite(node) ? Circuit.ZERO : node)
            .toArray();
    places =
        Arrays.stream(placeNodes)
            .mapToObj(node -> context.number(node, Generators.PURPOSE))
            .toArray(Constant[]::new);
    border = borderOf(places, context::order);
  }

  private Border borderOf(Constant[] numbers, Comparator<Constant> order) {
    int size = part.size();
    return new Border(
        span(time, numbers[size], numbers[size + 1]),
        span(reward, numbers[size + 2], numbers[size + 3]),
        Arrays.copyOf(numbers, size),
        order);
  }

  private static Span span(Interval interval, Constant low, Constant high) {
    return new Span(low, interval.lowOpen(), interval.hasEnd() ? high : null, interval.highOpen());
  }

  boolean rewardNeverMatters() {
    return border.rewardNeverMatters();
  }

  /** Writes the values of the open states that are {@code needed}. */
  void solve(BitSet needed, boolean qualitative, int[] values) {
    BitSet positive = new Possibilities(part, border, until.negated()).states(context.monitor());
    BitSet belowOne = new Possibilities(part, border, !until.negated()).states(context.monitor());
    BitSet wanted = new BitSet();
    part.open().stream().forEach(s -> wanted.set(s, needed.get(part.origin(s))));
    BitSet between = States.both(wanted, States.both(positive, belowOne));
    wanted.stream()
        .forEach(
            s ->
                values[part.origin(s)] =
                    between.get(s)
                        ? context.between()
                        : positive.get(s) ? Circuit.ONE : Circuit.ZERO);
    // A value of 0 or 1 may be at a jump, which only the differences show.
    if (!qualitative && (context.hasPoint() ? !wanted.isEmpty() : !between.isEmpty())) {
      new Run(wanted, between).write(values);
    }
  }

  /** The computation in doubles. */
  private final class Run {
    private final Numerics numerics = context.numerics();
    private final boolean bounded = numerics.method() == Numerics.Method.OCCUPATION;
    private final BitSet wanted;
    private final BitSet between;
    private final Varying rates = new Varying(context, part.chain().matrix().weights());
    private final Varying placeLanes = new Varying(context, placeNodes);
    private final EndlessRemainder.@Nullable Inputs endless;

    /** How much truncation may cost. */
    private double distance;

    Run(BitSet wanted, BitSet between) {
      this.wanted = wanted;
      this.between = between;
      if (!bounded && border.isDelayed()) {
        throw Failures.unsupported(
            "--csrl "
                + numerics.method().name().toLowerCase(Locale.ROOT)
                + " takes only upper bounds on time and reward; for a lower bound, use the default,"
                + " --csrl occupation");
      }
      endless = time.hasEnd() ? null : new EndlessRemainder.Inputs(context, until, part, border);
    }

    void write(int[] values) {
      context.monitor().phase("bounding time and reward");
      Estimate estimate = accurately();
      double[][] lanes = new double[rates.lanes()][];
      lanes[0] = Arrays.stream(estimate.values()).map(value -> Math.min(1, value)).toArray();
      for (int lane = 1; lane < lanes.length; lane++) {
        lanes[lane] = slopes(lane, estimate);
      }
      between.stream()
          .forEach(s -> values[part.origin(s)] = context.node(lanes, s, estimate.error(s)));
      if (bounded) {
        context.addError(between.stream().mapToDouble(estimate::error).max().orElse(0));
      } else {
        context.loseBound();
      }
    }

    /** Runs again with longer series, while the value of a rare event drowns in their tails. */
    private Estimate accurately() {
      // Finer rounding is asked for only when something was too close to tell.
      boolean finest = context.circuit().rounding() != Rounding.DOUBLE;
      double share = finest || context.hasPoint() ? FINEST_SHARE : numerics.epsilon();
      boolean relative = bounded && (finest || between.cardinality() == 1);
      distance = share * EXPECTED_VALUE;
      while (true) {
        Estimate estimate = estimate(border, Varying.Nudge.NONE);
        double least = between.stream().mapToDouble(s -> estimate.values()[s]).min().orElse(1);
        if (!(relative && distance > Math.max(LEAST_DISTANCE, share * least))) {
          return estimate;
        }
        distance = Math.max(LEAST_DISTANCE, least > 0 ? share * least / 2 : distance * distance);
      }
    }

    private Estimate estimate(Border at, Varying.Nudge nudge) {
      Instance instance = new Instance(part, at, until.negated(), rates, nudge, context.monitor());
      if (!bounded) {
        Losses nominal = new Losses(distance);
        nominal.add(0, numerics.epsilon());
        return new Estimate(approximate(instance), nominal);
      }
      BorderIntegral integral = new BorderIntegral(instance);
      Losses losses = integral.allowing(distance);
      losses.add(
          0,
          integral.sensitivity(Arrays.stream(places).mapToDouble(Constant::error).max().orElse(0)));
      Remainder remainder =
          endless == null
              ? new TimedRemainder(instance, losses)
              : new EndlessRemainder(instance, endless, losses);
      return new Estimate(integral.values(remainder, losses), losses);
    }

    private double[] approximate(Instance instance) {
      int size = part.size();
      double[] numbers = placeLanes.at(instance.nudge());
      double[] goal = new double[size];
      part.goal().stream().forEach(s -> goal[s] = 1);
      Task task =
          new Task(
              new Generator(
                  part.chain().matrix().pattern(),
                  part.open(),
                  new double[][] {rates.at(instance.nudge())},
                  new double[][] {goal}),
              Arrays.copyOf(numbers, size - 2),
              numbers[size + 1],
              numbers[size + 3],
              numerics.epsilon(),
              numerics.resolution(),
              context.monitor());
      double[] values =
          numerics.method() == Numerics.Method.ERLANG
              ? ErlangApproximation.solve(task)
              : Discretisation.solve(task);
      return Arrays.stream(values).map(value -> until.negated() ? 1 - value : value).toArray();
    }

    private double[] slopes(int lane, Estimate here) {
      List<Varying> inputs = new ArrayList<>(List.of(rates, placeLanes));
      inputs.addAll(endless == null ? List.of() : endless.all());
      double change = inputs.stream().mapToDouble(in -> in.relativeChange(lane)).max().orElse(0);
      double[] slopes = new double[here.values().length];
      if (change == 0) {
        return slopes;
      }
      if (Double.isInfinite(change)) {
        throw noGradient("a reward or the end of a bound is 0 and cannot be lowered");
      }
      for (double nudge : bounded ? NUDGES : new double[] {1e-4}) {
        double step = nudge / change;
        Estimate above = nudged(new Varying.Nudge(lane, step));
        Estimate below = nudged(new Varying.Nudge(lane, -step));
        if (above != null
            && below != null
            && (!bounded || wanted.stream().allMatch(s -> isSmooth(below, here, above, s)))) {
          Arrays.setAll(slopes, s -> (above.values()[s] - below.values()[s]) / (2 * step));
          return slopes;
        }
      }
      throw noGradient(
          "the probability has a jump or a corner here, as where a bound on the reward is a state's"
              + " reward times a bound on the time");
    }

    /** The values off the point, or null if an interval is empty there. */
    private @Nullable Estimate nudged(Varying.Nudge nudge) {
      Constant[] moved = new Constant[places.length];
      Arrays.setAll(
          moved,
          i -> Constant.of(places[i].value().add(Rational.ofBinary(placeLanes.shift(nudge, i)))));
      Border there = borderOf(moved, RewardBoundedUntil::looseOrder);
      boolean empty =
          Stream.of(there.time(), there.reward())
              .anyMatch(span -> looseOrder(span.low(), span.last()) > 0);
      return empty ? null : estimate(there, nudge);
    }
  }

  private static boolean isSmooth(Estimate below, Estimate here, Estimate above, int state) {
    double rise = above.values()[state] - here.values()[state];
    double fall = here.values()[state] - below.values()[state];
    double noise = below.error(state) + 2 * here.error(state) + above.error(state);
    return Math.abs(rise - fall) <= MAX_BEND * Math.abs(rise + fall) + noise;
  }

  private static int looseOrder(Constant a, Constant b) {
    Rational difference = a.value().subtract(b.value());
    Rational size = a.value().abs().add(b.value().abs());
    return difference.abs().compareTo(TIE.multiply(size)) <= 0 ? 0 : difference.signum();
  }

  private static FragmcException noGradient(String cause) {
    return Failures.undefined("there is no gradient at this point: " + cause);
  }
}
