package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.function.Supplier;

/**
 * Compares a program's first output at a point with a number: by an enclosure in doubles, then with
 * more digits, then exactly. Not thread-safe.
 */
public final class FormulaOrder {

  private final Enclosures enclosures;
  private final Refinements refinements;

  public FormulaOrder(Program program, Monitor monitor) {
    refinements = new Refinements(program, monitor);
    enclosures = new Enclosures(program);
  }

  /**
   * The order of the true output and the true threshold.
   *
   * @param approximate the double nearest to each value of the point
   * @throws TooClose if rounded constants leave it open, so that the formula cannot decide
   * @throws ArithmeticException on a division by zero
   */
  public int compare(double[] approximate, Supplier<Rational[]> exact, Constant threshold) {
    enclosures.evaluate(approximate);
    Enclosure value = enclosures.output(0);
    Enclosure bound = Enclosure.around(threshold);
    if (value.isBelow(bound) || bound.isBelow(value)) {
      return value.isBelow(bound) ? -1 : 1;
    }
    Constant refined =
        refinements.first(
            found ->
                !Decision.isOpen(found, threshold)
                    || (!found.isSignUnknown() && found.error() < threshold.error()),
            exact.get(),
            threshold.value());
    return Decision.order(refined, threshold);
  }
}
