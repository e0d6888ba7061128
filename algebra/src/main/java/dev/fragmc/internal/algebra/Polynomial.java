package dev.fragmc.internal.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * A polynomial as a list of terms.
 *
 * @param variables the index of the parameter that each exponent of a term belongs to
 */
public record Polynomial(int[] variables, List<Term> terms) {
  /** A coefficient, which is not zero, times a power of each variable. */
  public record Term(Rational coefficient, int[] exponents) {}

  /** The polynomial in Horner's form, one variable inside another. */
  public int horner(Circuit circuit) {
    return horner(circuit, terms, 0);
  }

  private int horner(Circuit circuit, List<Term> group, int variable) {
    if (group.isEmpty() || variable == variables.length) {
      return group.isEmpty() ? Circuit.ZERO : circuit.constant(group.get(0).coefficient());
    }
    TreeMap<Integer, List<Term>> byExponent = new TreeMap<>(Comparator.reverseOrder());
    for (Term term : group) {
      byExponent
          .computeIfAbsent(term.exponents()[variable], exponent -> new ArrayList<>())
          .add(term);
    }
    int base = circuit.parameter(variables[variable]);
    int result = Circuit.ZERO;
    int previous = byExponent.firstKey();
    for (Map.Entry<Integer, List<Term>> entry : byExponent.entrySet()) {
      int shifted = circuit.multiply(result, circuit.power(base, previous - entry.getKey()));
      // The same number of operations either way, but x-2 reads better than x+(-2).
      boolean subtracts =
          shifted != Circuit.ZERO
              && entry.getValue().stream().allMatch(term -> term.coefficient().signum() < 0);
      int next =
          horner(
              circuit,
              subtracts
                  ? new Polynomial(variables, entry.getValue()).negated().terms()
                  : entry.getValue(),
              variable + 1);
      result = circuit.apply(subtracts ? Op.SUBTRACT : Op.ADD, shifted, next);
      previous = entry.getKey();
    }
    return circuit.multiply(result, circuit.power(base, previous));
  }

  Polynomial negated() {
    return new Polynomial(
        variables,
        terms.stream()
            .map(term -> new Term(term.coefficient().negate(), term.exponents()))
            .toList());
  }

  /** The terms written out, such as 1-2*p*q^2. */
  String text(List<String> names) {
    StringBuilder text = new StringBuilder();
    for (Term term : terms) {
      StringJoiner factors = new StringJoiner("*").setEmptyValue("1");
      if (!term.coefficient().abs().equals(Rational.ONE)) {
        factors.add(term.coefficient().abs().toString());
      }
      for (int v = 0; v < variables.length; v++) {
        int exponent = term.exponents()[v];
        if (exponent > 0) {
          factors.add(names.get(variables[v]) + (exponent > 1 ? "^" + exponent : ""));
        }
      }
      text.append(term.coefficient().signum() < 0 ? "-" : text.isEmpty() ? "" : "+")
          .append(factors);
    }
    return text.isEmpty() ? "0" : text.toString();
  }

  boolean isConstant() {
    return terms.size() <= 1
        && terms.stream().allMatch(term -> Arrays.stream(term.exponents()).sum() == 0);
  }
}
