package dev.fragmc.internal.algebra;

import java.util.List;

/**
 * A formula as text: named equations in evaluation order, and the expression that uses them.
 *
 * @param rounding bounds the relative error of each number in it that has {@link
 *     Constant#WRITTEN_DIGITS} or more; NaN if any number may be rounded, by an unknown amount
 */
public record EquationSystem(
    List<Definition> equations, String formula, long operations, boolean exact, double rounding) {
  /** One equation. */
  public record Definition(String name, String expression) {}

  /** A formula with no rounded number in it, or with no word on which are. */
  public EquationSystem(
      List<Definition> equations, String formula, long operations, boolean exact) {
    this(equations, formula, operations, exact, exact ? 0 : Double.NaN);
  }

  /** Reads the text back into a circuit, and gives the formula's node. */
  public int read(Circuit circuit) {
    return reader(circuit).read(formula);
  }

  /** Reads the equations into a circuit, and gives a reader of expressions over them. */
  public ExpressionReader reader(Circuit circuit) {
    ExpressionReader reader =
        new ExpressionReader(
            circuit,
            Double.isNaN(rounding)
                ? new Literals(true, Constant.UNSTATED_ERROR, 0)
                : new Literals(true, rounding, Constant.WRITTEN_DIGITS));
    for (Definition equation : equations) {
      reader.define(equation.name(), reader.read(equation.expression()));
    }
    return reader;
  }
}
