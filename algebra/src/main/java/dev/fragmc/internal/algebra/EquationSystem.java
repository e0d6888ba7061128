package dev.fragmc.internal.algebra;

import java.util.List;

/** A formula as text: named equations in evaluation order, and the expression that uses them. */
public record EquationSystem(
    List<Definition> equations, String formula, long operations, boolean exact) {
  /** One equation. */
  public record Definition(String name, String expression) {}

  /** Reads the text back into a circuit, and gives the formula's node. */
  public int read(Circuit circuit) {
    ExpressionReader reader = new ExpressionReader(circuit);
    for (Definition equation : equations) {
      reader.define(equation.name(), reader.read(equation.expression()));
    }
    return reader.read(formula);
  }
}
