package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.numerics.linear.TaylorModel;

/**
 * An enclosure of the value over an interval of the parameter, which {@code variable} spans.
 *
 * @param bounds hold too, and may be known where the model is not bounded
 */
record Patch(TaylorModel variable, TaylorModel model, Enclosure bounds) {
  /** The one with the smaller error, and the bounds of both. */
  Patch or(Patch other) {
    return new Patch(
        variable, other.error() < error() ? other.model : model, bounds.intersect(other.bounds));
  }

  /** The value over a part of the interval. */
  TaylorModel within(Enclosure part) {
    return model.within(
        part.apply(Op.SUBTRACT, Enclosure.of(variable.coefficient(0)))
            .apply(Op.DIVIDE, Enclosure.of(variable.coefficient(1))));
  }

  /** A guess at the value, which is about as good as {@link #error}. */
  double estimate(double x) {
    return model.estimate((x - variable.coefficient(0)) / variable.coefficient(1));
  }

  double error() {
    return model.remainder();
  }

  /** Whether the error is no more than a share of the largest values. */
  boolean isWithin(double share) {
    return model.isBounded() && error() <= share * model.norm();
  }
}
