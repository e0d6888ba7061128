package dev.fragmc.internal.algebra;

import java.util.List;

/** A quotient of polynomials. */
public record Fraction(Polynomial numerator, Polynomial denominator) {
  public int horner(Circuit circuit) {
    return circuit.divide(numerator.horner(circuit), denominator.horner(circuit));
  }

  /** The fraction written out as one formula, with no equations. */
  public EquationSystem expanded(List<String> names, boolean exact) {
    boolean flip = denominator.terms().get(0).coefficient().signum() < 0;
    String top = (flip ? numerator.negated() : numerator).text(names);
    String bottom = (flip ? denominator.negated() : denominator).text(names);
    String formula =
        bottom.equals("1")
            ? top
            : (numerator.terms().size() > 1 ? "(" + top + ")" : top)
                + "/"
                + (denominator.isConstant() ? bottom : "(" + bottom + ")");
    boolean constant = numerator.isConstant() && denominator.isConstant();
    long signs = (top.startsWith("-") ? 1 : 0);
    return new EquationSystem(
        List.of(),
        formula,
        constant
            ? 0
            : formula.chars().filter(symbol -> "+-*/^".indexOf(symbol) >= 0).count() - signs,
        exact);
  }
}
