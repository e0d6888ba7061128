package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.numerics.performability.Spot;
import java.util.List;

/** The value of an until from points of its {@link Border} onwards, in doubles. */
interface Remainder {
  /** The most jumps that a value depends on. */
  int jumps();

  /** Whether it keeps a vector for each wedge and jump. */
  boolean usesWedges();

  /** A point in the terms of this method. It is smooth on the stretch around {@code middle}. */
  Spot spot(Border.Outcome outcome, Border.Point point, Border.Point middle);

  /** The value in each state, at each of some spots that have one outcome. */
  double[][] values(Border.Outcome outcome, List<Spot> spots);
}
