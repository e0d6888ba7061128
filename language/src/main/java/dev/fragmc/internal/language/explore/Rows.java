package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Checks the probabilities or rates of one step, and collects what they ask of a point. Where
 * probabilities were printed with too few digits to sum to 1, it scales them. Not thread-safe.
 */
public final class Rows {
  /** PRISM's allowance. */
  static final Rational LARGEST_MISS = Rational.of(1, 100_000);

  /** What printing doubles in full can lose; it is not worth a warning. */
  private static final Rational SILENT_MISS = Rational.of(1, 1_000_000_000_000L);

  private final Circuit circuit;
  private final StateLayout layout;
  private final boolean continuous;
  private final boolean scales;
  private final Monitor monitor;
  private final List<Requirement> requirements = new ArrayList<>();
  private final BitSet requiredWeights = new BitSet();
  private final BitSet acceptedSums = new BitSet();
  private boolean warned;

  Rows(Circuit circuit, StateLayout layout, boolean continuous, boolean scales, Monitor monitor) {
    this.circuit = circuit;
    this.layout = layout;
    this.continuous = continuous;
    this.scales = scales;
    this.monitor = monitor;
  }

  public Circuit circuit() {
    return circuit;
  }

  List<Requirement> requirements() {
    return requirements;
  }

  /**
   * The weights to use for a row, with {@link Circuit#ZERO} for each that vanishes everywhere. It
   * may overwrite those given.
   *
   * @param places where each weight is written
   * @param state a state that has the row, for messages
   */
  public int[] checked(int[] weights, IntFunction<Place> places, long[] state) {
    return checked(weights, continuous, places, state);
  }

  /** The same for a distribution, even in a CTMC. */
  public int[] probabilities(int[] weights, IntFunction<Place> places, long[] state) {
    return checked(weights, false, places, state);
  }

  private int[] checked(int[] weights, boolean rates, IntFunction<Place> places, long[] state) {
    for (int i = 0; i < weights.length; i++) {
      weights[i] = circuit.isZero(weights[i]) ? Circuit.ZERO : circuit.whereDefined(weights[i]);
      requireNotNegative(weights[i], rates, places.apply(i), state);
    }
    int firstCondition = requirements.size();
    int[] row = rates ? weights : distribution(weights, places.apply(0), state);
    // A point that breaks both is told of the single weight first.
    for (int i = 0; i < row.length; i++) {
      if (!circuit.isConstant(row[i]) && !requiredWeights.get(row[i])) {
        requiredWeights.set(row[i]);
        requirements.add(
            firstCondition++,
            requirement(
                rates ? Requirement.Kind.RATE : Requirement.Kind.PROBABILITY,
                row[i],
                places.apply(i)));
      }
    }
    return row;
  }

  private static Requirement requirement(Requirement.Kind kind, int node, Place place) {
    return new Requirement(kind, node, place.toString(), place::lineText);
  }

  private void requireNotNegative(int node, boolean rates, Place place, long[] state) {
    if (circuit.isConstant(node) && circuit.constantAt(node).value().signum() < 0) {
      throw place.error(
          "the "
              + (rates ? "rate" : "probability")
              + " is "
              + circuit.constantAt(node)
              + " in state "
              + layout.describe(state)
              + ", but cannot be negative; change it, or guard the command so that it is not"
              + " enabled there");
    }
  }

  private int[] distribution(int[] weights, Place place, long[] state) {
    Constant fixed = Constant.ZERO;
    int open = Circuit.ZERO;
    for (int node : weights) {
      if (circuit.isConstant(node)) {
        fixed = fixed.apply(Op.ADD, circuit.constantAt(node));
      } else {
        open = circuit.add(open, node);
      }
    }
    int sum = circuit.add(open, circuit.constant(fixed));
    boolean spent = open != Circuit.ZERO && fixed.value().compareTo(Rational.ONE) >= 0;
    if (!spent && (circuit.sameValue(sum, Circuit.ONE) || acceptedSums.get(sum))) {
      return weights;
    }
    RowScaling scaling = new RowScaling(circuit, weights, sum);
    Optional<Constant> always = scaling.constantSum();
    boolean misses = always.isPresent() && !Requirement.isOne(always.get());
    if (misses) {
      requireScalable(always.get(), place, state);
    }
    if (spent) {
      throw place.error(
          "the probabilities cannot sum to 1: the constant ones alone come to "
              + fixed
              + ", in state "
              + layout.describe(state));
    }
    if (misses) {
      return scaled(weights, scaling.evenly(always.get().value()), place);
    }
    if (always.isEmpty()) {
      Optional<Rational[]> factors = scales ? scaling.byParts() : Optional.empty();
      if (factors.isPresent()) {
        return scaled(weights, factors.get(), place);
      }
      requirements.add(requirement(Requirement.Kind.SUM, sum, place));
    }
    acceptedSums.set(sum);
    return weights;
  }

  private void requireScalable(Constant sum, Place place, long[] state) {
    boolean near = RowScaling.miss(sum.value()).compareTo(LARGEST_MISS) <= 0;
    if (!near || !scales) {
      throw place.error(
          "the probabilities sum to "
              + sum
              + ", not 1, in state "
              + layout.describe(state)
              + (near
                  ? "; with --exact a row is not scaled to 1, so write fractions such as 1/3, or"
                      + " drop --exact"
                  : ""));
    }
  }

  /** Each weight over its divisor. The model is no longer the one written, so none is exact. */
  private int[] scaled(int[] weights, Rational[] divisors, Place place) {
    Rational worst = Rational.ONE;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != Circuit.ZERO && !divisors[i].equals(Rational.ONE)) {
        boolean constant = circuit.isConstant(weights[i]);
        Constant value = constant ? circuit.constantAt(weights[i]) : Constant.ONE;
        int quotient = circuit.constant(value.apply(Op.DIVIDE, Constant.adjusted(divisors[i])));
        weights[i] = constant ? quotient : circuit.multiply(quotient, weights[i]);
        worst =
            RowScaling.miss(divisors[i]).compareTo(RowScaling.miss(worst)) > 0
                ? divisors[i]
                : worst;
      }
    }
    if (!warned && RowScaling.miss(worst).compareTo(SILENT_MISS) > 0) {
      warned = true;
      monitor.warn(
          place
              + ": the probabilities miss a sum of 1 by up to "
              + Numbers.text(RowScaling.miss(worst).doubleValue(), 3)
              + "; this row is scaled to 1, as is any other that misses it by at most 1e-5");
    }
    return weights;
  }
}
