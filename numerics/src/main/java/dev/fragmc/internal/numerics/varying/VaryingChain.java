package dev.fragmc.internal.numerics.varying;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.numerics.uniformisation.Poisson;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;

/**
 * Encloses the transient values of a chain whose weights are Taylor models, by single steps or by
 * squaring, whichever is cheaper. The enclosures hold wherever the weights are those of a chain.
 */
public final class VaryingChain {
  /** What the degree of the polynomials is chosen for. */
  public enum Detail {
    /** Nothing varies. */
    CONSTANT,
    /** Bounds with no polynomial will do. */
    CRUDE,
    /** Few digits are needed on most of the line. */
    COARSE,
    FINE
  }

  private static final int MAX_DENSE_STATES = 400;

  /** Past this cost a lower degree, on more intervals, is cheaper. */
  private static final double CHEAP = 5e7;

  private static final int LOW_DEGREE = 5;

  /** The jumps in the slice of time that is squared, and about how many terms its series has. */
  private static final double SLICE = 0.5;

  private static final int SLICE_TERMS = 80;

  private final SparsePattern pattern;
  private final int states;
  private final boolean continuous;
  private final TaylorModel[] probabilities;

  /** The steps, or the mean number of jumps. */
  private final double length;

  private final int degree;
  private final boolean crude;
  private final Monitor monitor;

  private VaryingChain(
      SparsePattern pattern,
      int states,
      boolean continuous,
      TaylorModel[] probabilities,
      double length,
      Detail detail,
      Monitor monitor) {
    this.pattern = pattern;
    this.states = states;
    this.continuous = continuous;
    this.probabilities = probabilities;
    this.length = length;
    this.monitor = monitor;
    crude = detail == Detail.CRUDE;
    degree =
        crude || detail == Detail.CONSTANT
            ? 0
            : detail == Detail.FINE || cost(TaylorModel.MAX_DEGREE) <= CHEAP
                ? TaylorModel.MAX_DEGREE
                : LOW_DEGREE;
  }

  /** So many steps. The pattern has no loops, and the states past its rows do not move. */
  public static VaryingChain ofSteps(
      SparsePattern pattern,
      int states,
      TaylorModel[] probabilities,
      long steps,
      Detail detail,
      Monitor monitor) {
    return new VaryingChain(pattern, states, false, probabilities, (double) steps, detail, monitor);
  }

  /** The same for one unit of time, with rates that are bounded. */
  public static VaryingChain ofUnitTime(
      SparsePattern pattern, int states, TaylorModel[] rates, Detail detail, Monitor monitor) {
    double fastest = 1e-3;
    for (int s = 0; s < pattern.rows(); s++) {
      double exit = 0;
      for (int e = pattern.start(s); e < pattern.end(s); e++) {
        exit += Math.max(0, rates[e].values().high());
      }
      fastest = Math.max(fastest, exit);
    }
    TaylorModel uniform = TaylorModel.of(1.02 * fastest);
    IdentityHashMap<TaylorModel, TaylorModel> known = new IdentityHashMap<>();
    TaylorModel[] jumps = new TaylorModel[rates.length];
    Arrays.setAll(
        jumps, e -> known.computeIfAbsent(rates[e], rate -> rate.apply(Op.DIVIDE, uniform)));
    return new VaryingChain(pattern, states, true, jumps, uniform.coefficient(0), detail, monitor);
  }

  /** About the nanoseconds that an answer takes. */
  public double cost() {
    return cost(degree);
  }

  private double cost(int order) {
    return Math.min(
        costOfSteps(order, length + (continuous ? 8 * Math.sqrt(length) + 30 : 0)),
        costOfSquaring(order));
  }

  private double costOfSteps(int order, double steps) {
    return steps * (pattern.entries() + states) * (order + 3) * 4;
  }

  private double costOfSquaring(int order) {
    return crude || states > MAX_DENSE_STATES
        ? Double.POSITIVE_INFINITY
        : states * costOfSteps(order, continuous ? SLICE_TERMS : 1)
            + Math.max(1, Math.getExponent(length) + 2)
                * (states + 25.0)
                * states
                * states
                * (order + 2)
                * (order + 8)
                / 6;
  }

  /**
   * The expectation of {@code start} at the end or, with {@code total}, its sum over the steps or
   * integral over the time. It is sharp in the {@code wanted} states.
   */
  public TaylorModel[] values(TaylorModel[] start, boolean total, int[] wanted) {
    if (cost() < costOfSquaring(degree)) {
      return series(start, length, total, wanted);
    }
    return continuous ? squaredTime(start, total) : squaredSteps(start, total);
  }

  private TaylorModel[] series(TaylorModel[] start, double count, boolean total, int[] wanted) {
    Walker stepper =
        crude
            ? new Lifting(pattern, probabilities, start)
            : new Stepper(pattern, probabilities, start, degree);
    if (!continuous) {
      for (long k = 0; k < count; k++) {
        monitor.check();
        stepper.weigh(total ? 1 : 0, 0);
        stepper.advance();
      }
      stepper.weigh(total ? 0 : 1, 0);
      return stepper.sums(0);
    }
    double largest =
        Arrays.stream(start).mapToDouble(model -> model.norm() + model.remainder()).max().orElse(0);
    Poisson poisson = new Poisson(count);
    for (long k = 0; ; k++) {
      monitor.check();
      // A mass is a product from the mode outwards, and a tail a sum of masses.
      double roundings =
          Math.abs(k - count) + (total ? 50 * Math.sqrt(count) + 200 : Math.sqrt(count) + 8);
      stepper.weigh(
          total ? poisson.tail(k) / count : poisson.mass(k), roundings * TaylorMatrix.UNIT);
      double rest = total ? poisson.tailSum(k) / count : poisson.tail(k);
      if (rest == 0 || (k > count && stepper.dwarfs(rest * largest, wanted))) {
        return stepper.sums((1.01 * rest + TaylorMatrix.LEAST) * largest);
      }
      stepper.advance();
    }
  }

  /** The matrix of so many steps or jumps. */
  private TaylorMatrix matrix(double count) {
    TaylorMatrix matrix = new TaylorMatrix(states, states, degree);
    for (int j = 0; j < states; j++) {
      TaylorModel[] unit = new TaylorModel[states];
      Arrays.fill(unit, TaylorModel.ZERO);
      unit[j] = TaylorModel.of(1);
      matrix.set(j, series(unit, count, false, IntStream.range(0, states).toArray()));
    }
    return matrix.stochastic();
  }

  private TaylorModel[] squaredTime(TaylorModel[] start, boolean total) {
    int halvings = Math.max(0, Math.getExponent(length / SLICE) + 1);
    double slice = Math.scalb(length, -halvings);
    TaylorMatrix power = matrix(slice);
    TaylorModel[] mean =
        total ? series(start, slice, true, IntStream.range(0, states).toArray()) : start;
    for (int i = 0; i < halvings; i++) {
      if (total) {
        mean = sum(mean, apply(power, mean), 0.5);
      }
      power = power.times(power, monitor).stochastic();
    }
    return total ? mean : apply(power, start);
  }

  private TaylorModel[] squaredSteps(TaylorModel[] start, boolean total) {
    TaylorMatrix power = matrix(1);
    TaylorModel[] block = start;
    TaylorModel[] values = start.clone();
    if (total) {
      Arrays.fill(values, TaylorModel.ZERO);
    }
    for (long left = (long) length; left > 0; left >>= 1) {
      if ((left & 1) == 1) {
        values = total ? sum(block, apply(power, values), 1) : apply(power, values);
      }
      block = total ? sum(block, apply(power, block), 1) : block;
      power = left > 1 ? power.times(power, monitor).stochastic() : power;
    }
    return values;
  }

  private TaylorModel[] apply(TaylorMatrix matrix, TaylorModel[] vector) {
    return matrix.times(TaylorMatrix.of(vector, degree), monitor).firstColumn();
  }

  private static TaylorModel[] sum(TaylorModel[] first, TaylorModel[] second, double factor) {
    TaylorModel[] sum = new TaylorModel[first.length];
    Arrays.setAll(
        sum, i -> first[i].apply(Op.ADD, second[i]).apply(Op.MULTIPLY, TaylorModel.of(factor)));
    return sum;
  }
}
