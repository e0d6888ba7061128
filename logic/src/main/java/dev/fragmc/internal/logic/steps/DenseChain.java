package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.squaring.AffineMap;
import dev.fragmc.internal.numerics.squaring.MatrixPowers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Hands the moving states of a small chain to {@link MatrixPowers}. The weights go as fractions,
 * since their rounding to doubles would be multiplied by the number of steps.
 */
public final class DenseChain {
  /** Sparse iteration gets this share of the cost of squaring, in case the chain mixes quickly. */
  public static final double TRIAL_SHARE = 0.25;

  /** If rounded weights cost more than this, they are worked out with more digits. */
  private static final double MAX_INHERITED_SHARE = 1e-9;

  private static final String PURPOSE = "its bound is too long for a formula";

  private final Context context;
  private final Matrix matrix;
  private final int[] states;
  private final int[] start;
  private final int[] rewards;
  private final int time;
  private final boolean continuous;
  private final int[] weights;
  private final int[] nodes;
  private final Rational[] numbers;
  private final double[][] lanes;

  /** The values of the moving states in order, with their derivatives and absolute errors. */
  public record Values(double[][] lanes, double[] errors) {}

  /** With a {@code time}, the weights and rewards are rates. */
  private DenseChain(
      Context context,
      Matrix matrix,
      BitSet moving,
      int[] start,
      int @Nullable [] rewards,
      OptionalInt time) {
    this.context = context;
    this.matrix = matrix;
    this.start = States.within(start, matrix.reachable(moving, moving));
    this.rewards = rewards == null ? new int[start.length] : States.within(rewards, moving);
    this.time = time.orElse(Circuit.ONE);
    continuous = time.isPresent();
    states = moving.stream().toArray();
    weights = matrix.weightsOf(moving);
    BitSet used = States.of(this.time);
    for (int[] some : List.of(weights, this.start, this.rewards)) {
      Arrays.stream(some).forEach(used::set);
    }
    nodes = used.stream().toArray();
    numbers = new Rational[nodes.length];
    Arrays.setAll(numbers, i -> context.number(nodes[i], PURPOSE).value());
    lanes = context.lanes(nodes, PURPOSE);
  }

  static Values afterSteps(Walk walk) {
    return new DenseChain(
            walk.context(),
            walk.matrix(),
            walk.moving(),
            walk.start(),
            walk.rewards(),
            OptionalInt.empty())
        .solve(walk.count());
  }

  /** The expectation of {@code values} at a time, or its {@code integral} up to then. */
  public static Values afterTime(
      Context context, Matrix rates, BitSet moving, int[] values, int time, boolean integral) {
    return new DenseChain(
            context,
            rates,
            moving,
            integral ? new int[values.length] : values,
            integral ? values : null,
            OptionalInt.of(time))
        .solve(1);
  }

  private Values solve(long count) {
    AffineMap map = map(0);
    MatrixPowers.Result result = power(map, null, count);
    double[] errors = errors(result, count * number(time, 0).doubleValue());
    double[][] found = new double[lanes.length][states.length];
    // Rounding must not lift a mean above all that it is a mean of, such as a probability above 1.
    double most = States.support(rewards).isEmpty() ? largest(start) : Double.POSITIVE_INFINITY;
    found[0] = Arrays.stream(result.values()).map(value -> Math.min(value, most)).toArray();
    for (int lane = 1; lane < lanes.length; lane++) {
      if (Arrays.stream(lanes[lane]).anyMatch(slope -> slope != 0)) {
        found[lane] = power(map, map(lane), count).slopes();
      }
    }
    return new Values(found, errors);
  }

  private MatrixPowers.Result power(AffineMap map, @Nullable AffineMap slope, long count) {
    return continuous
        ? MatrixPowers.afterUnitTime(map, slope, context.monitor())
        : MatrixPowers.afterSteps(map, slope, count, context.monitor());
  }

  private double[] errors(MatrixPowers.Result result, double span) {
    Circuit circuit = context.circuit();
    double inherited = result.repeats() * (worstShare(weights) + worstShare(time));
    if (inherited > MAX_INHERITED_SHARE && circuit.rounding() == Rounding.DOUBLE) {
      throw new TooClose();
    }
    InputErrors ofStart = InputErrors.of(circuit, start);
    InputErrors ofRewards = InputErrors.of(circuit, rewards);
    double share =
        Math.expm1(result.share() + inherited + 2 * (ofStart.relative() + ofRewards.relative()));
    double largest = largest(start) + span * largest(rewards);
    double distance =
        (1 + share)
            * (ofStart.absolute()
                + span * ofRewards.absolute()
                + result.underflow() * Math.max(1, largest));
    boolean cancels = Arrays.stream(numbers).anyMatch(number -> number.signum() < 0);
    return Arrays.stream(result.values())
        .map(value -> share * (cancels ? largest : value) + distance)
        .toArray();
  }

  private double worstShare(int... some) {
    double worst = 0;
    for (int node : some) {
      Constant number = context.number(node, PURPOSE);
      worst = Math.max(worst, number.isSignUnknown() ? Double.POSITIVE_INFINITY : number.error());
    }
    return worst;
  }

  private double largest(int[] some) {
    return Arrays.stream(some)
        .mapToDouble(node -> Math.abs(lanes[0][Arrays.binarySearch(nodes, node)]))
        .max()
        .orElse(0);
  }

  /** A step, or the flow over the whole time; in a later lane than 0, its derivative. */
  private AffineMap map(int lane) {
    AffineMap map = AffineMap.zero(states.length);
    int constant = states.length;
    for (int i = 0; i < states.length; i++) {
      context.monitor().check();
      int state = states[i];
      map.start()[i] = number(start[state], lane);
      map.add(i, constant, overTime(rewards[state], lane));
      Rational[] row = row(state, lane);
      for (int e = matrix.start(state); e < matrix.end(state); e++) {
        Rational weight = row[e - matrix.start(state)];
        int target = matrix.target(e);
        int j = Arrays.binarySearch(states, target);
        if (j >= 0) {
          map.add(i, j, weight);
        } else {
          map.add(i, constant, weight.multiply(number(start[target], 0)));
          if (lane > 0) {
            map.add(i, constant, overTime(weights[e], 0).multiply(number(start[target], lane)));
          }
        }
        if (continuous) {
          map.add(i, i, weight.negate());
        }
      }
    }
    return map;
  }

  private Rational[] row(int state, int lane) {
    Rational[] row = new Rational[matrix.end(state) - matrix.start(state)];
    Arrays.setAll(row, k -> overTime(weights[matrix.start(state) + k], lane));
    if (lane > 0 && !continuous && matrix.rowSum(context.circuit(), state) == Circuit.ONE) {
      // The derivatives are doubles. What their sum is off from 0 would leak in every step.
      int steepest = 0;
      Rational sum = Rational.ZERO;
      for (int k = 0; k < row.length; k++) {
        sum = sum.add(row[k]);
        steepest = row[k].abs().compareTo(row[steepest].abs()) > 0 ? k : steepest;
      }
      row[steepest] = row[steepest].subtract(sum);
    }
    return row;
  }

  private Rational overTime(int node, int lane) {
    Rational product = number(node, lane).multiply(number(time, 0));
    return lane == 0 ? product : product.add(number(node, 0).multiply(number(time, lane)));
  }

  private Rational number(int node, int lane) {
    int index = Arrays.binarySearch(nodes, node);
    return lane == 0 ? numbers[index] : Rational.ofBinary(lanes[lane][index]);
  }
}
