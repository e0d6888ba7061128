package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import java.util.Optional;

/** A node as {@code offset + factor * parameter}, where neither has that parameter. */
record Affine(int offset, int factor) {
  /** Empty if the node is no such function. The {@code arguments} are the parameters' own nodes. */
  static Optional<Affine> of(Circuit circuit, int node, int parameter, int[] arguments) {
    Program program = new Program(circuit, node);
    int variable = arguments[parameter];
    try {
      arguments[parameter] = Circuit.ZERO;
      int offset = program.instantiate(circuit, arguments)[0];
      arguments[parameter] = Circuit.ONE;
      int factor = circuit.subtract(program.instantiate(circuit, arguments)[0], offset);
      return !circuit.isZero(factor)
              && circuit.sameValue(circuit.add(offset, circuit.multiply(factor, variable)), node)
          ? Optional.of(new Affine(offset, simplified(circuit, factor)))
          : Optional.empty();
    } catch (ArithmeticException | TooClose pole) {
      return Optional.empty();
    } finally {
      arguments[parameter] = variable;
    }
  }

  /** A constant in place of a node in which the parameters cancel. */
  static int simplified(Circuit circuit, int node) {
    if (circuit.isConstant(node)) {
      return node;
    }
    try {
      int atZero =
          new Program(circuit, node).instantiate(circuit, new int[circuit.parameters().size()])[0];
      return circuit.sameValue(atZero, node) ? atZero : node;
    } catch (ArithmeticException | TooClose pole) {
      return node;
    }
  }

  /** The parameter's value at which the node is 0. */
  int root(Circuit circuit) {
    return circuit.divide(circuit.subtract(Circuit.ZERO, offset), factor);
  }
}
