package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Turns a numeric term into a circuit node, for one state. */
public final class NodeBuilder {
  private static final int MAX_EXPONENT = 1_000_000;

  private final Circuit circuit;
  private final IntToLongFunction variables;

  public NodeBuilder(Circuit circuit, StateLayout layout, long[] state) {
    this.circuit = circuit;
    variables = variable -> layout.value(state, variable);
  }

  public int node(Term term) {
    if (!term.isParametric()) {
      return circuit.constant(Calls.evaluate(term, variables));
    }
    if (term instanceof Term.Parameter parameter) {
      return circuit.parameter(parameter.index());
    }
    Term.Call call = (Term.Call) term;
    List<Term> operands = call.operands();
    try {
      return switch (call.operator()) {
        case SUM -> sum(operands);
        case PRODUCT -> product(operands);
        case NEGATE -> circuit.subtract(Circuit.ZERO, node(operands.get(0)));
        case RECIPROCAL -> circuit.quotient(Circuit.ONE, node(operands.get(0)));
        case IF -> conditional(operands);
        default -> power(node(operands.get(0)), Calls.evaluate(operands.get(1), variables).value());
      };
    } catch (ArithmeticException e) {
      throw new NoValue(call, e);
    }
  }

  /** The constants are gathered first, exactly, so that 1-p-0.3 is 0.7-p. */
  private int sum(List<Term> operands) {
    Constant constant = Constant.ZERO;
    for (Term operand : operands) {
      constant =
          operand.isParametric()
              ? constant
              : constant.apply(Op.ADD, Calls.evaluate(operand, variables));
    }
    int sum = circuit.constant(constant);
    for (Term operand : operands) {
      if (operand.isParametric()) {
        sum =
            operand instanceof Term.Call call && call.operator() == Operator.NEGATE
                ? circuit.subtract(sum, node(call.operands().get(0)))
                : circuit.add(sum, node(operand));
      }
    }
    return sum;
  }

  /** Equal factors become powers, which products of the same factors then share. */
  private int product(List<Term> operands) {
    Constant constant = Constant.ONE;
    Int2IntLinkedOpenHashMap exponents = new Int2IntLinkedOpenHashMap();
    IntArrayList divisors = new IntArrayList();
    for (Term operand : operands) {
      if (!operand.isParametric()) {
        constant = constant.apply(Op.MULTIPLY, Calls.evaluate(operand, variables));
      } else if (operand instanceof Term.Call call && call.operator() == Operator.RECIPROCAL) {
        divisors.add(node(call.operands().get(0)));
      } else {
        exponents.addTo(node(operand), 1);
      }
    }
    int product = circuit.constant(constant);
    for (int factor : exponents.keySet().toIntArray()) {
      product = circuit.multiply(product, circuit.power(factor, exponents.get(factor)));
    }
    for (int divisor : divisors.toIntArray()) {
      product = circuit.quotient(product, divisor);
    }
    return product;
  }

  private int conditional(List<Term> operands) {
    int at = 0;
    while (at + 1 < operands.size()
        && Calls.evaluate(operands.get(at), variables).value().signum() == 0) {
      at += 2;
    }
    return node(operands.get(Math.min(at + 1, operands.size() - 1)));
  }

  private int power(int base, Rational exponent) {
    if (exponent.abs().compareTo(Rational.of(MAX_EXPONENT)) > 0) {
      throw new ArithmeticException(
          "the exponent of a parameter is beyond the limit of " + Words.grouped(MAX_EXPONENT));
    }
    return circuit.power(base, exponent.numerator().intValueExact());
  }
}
