package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.runtime.Value;

/** A formula along a line, and what one way of computing can prove of it. */
sealed interface Curve permits ExactCurve, EnclosedCurve {
  /** The chart of the value less a threshold. */
  Chart crossings(Constant threshold, Span span);

  /** The chart of the slope. */
  Chart turns(Span span);

  /**
   * What the value tends to towards a place, which is its value there if it has one.
   *
   * @param from a point with no root of the slope and no hole between it and the place
   * @param bits the accuracy to aim at
   * @throws dev.fragmc.internal.algebra.TooClose if it cannot be found
   */
  Value limit(Place place, Rational from, int bits);
}
