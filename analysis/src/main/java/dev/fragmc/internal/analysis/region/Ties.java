package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.FormulaOrder;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;

/** Decides a limit where the worst value of a box meets its threshold to the last digit. */
final class Ties {
  private Ties() {}

  /** Whether a box has shrunk to one point, at which the formula is exactly within the limit. */
  static boolean isMet(Part part, Box box, Incumbent incumbent, Monitor monitor) {
    Subject.Limit limit = incumbent.toBreak();
    Quantity objective = part.objective();
    if (objective.isPointwise()) {
      // A region of one point needs no formula.
      return part.placement().isPoint() && incumbent.isWithinLimit();
    }
    if (limit == null
        || !objective.hasFormula()
        || objective.hasCore()
        || objective.used().stream().anyMatch(i -> box.width(i) > 0)) {
      return false;
    }
    Constant threshold =
        limit.isFloor() ? Constant.ZERO.apply(Op.SUBTRACT, limit.threshold()) : limit.threshold();
    try {
      int order =
          new FormulaOrder(objective.form().formula(), monitor)
              .compare(
                  box.lows(),
                  () -> part.placement().exact(box.lows(), Rational::ofBinary),
                  threshold);
      return order < 0 || (order == 0 && limit.relation().holds(0));
    } catch (TooClose | ArithmeticException e) {
      return false;
    }
  }
}
