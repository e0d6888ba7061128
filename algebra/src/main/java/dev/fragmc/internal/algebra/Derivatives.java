package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Differentiates a program symbolically in reverse mode, which at most quintuples its operations.
 */
public final class Derivatives {
  private Derivatives() {}

  /**
   * A program whose outputs are the first output of the given one, then its derivative by each
   * parameter.
   */
  public static Program of(Program program) {
    return by(program, IntStream.range(0, program.parameters().size()).toArray());
  }

  /** As {@link #of}, with the derivatives by the given parameters alone. */
  public static Program by(Program program, int... parameters) {
    Circuit circuit = new Circuit(program.parameters(), false);
    int[] nodes = copy(program, circuit);
    int[] byParameter = sweepBack(program, 0, circuit, nodes);
    return new Program(
        circuit,
        IntStream.concat(
                IntStream.of(nodes[program.output(0)]),
                Arrays.stream(parameters).map(index -> byParameter[index]))
            .toArray());
  }

  /** The first output, and then its derivative by each two of the parameters, row by row. */
  public static Program second(Program program, int[] parameters, Monitor monitor) {
    Program first = by(program, parameters);
    Circuit circuit = new Circuit(program.parameters(), false);
    int[] nodes = copy(first, circuit);
    int count = parameters.length;
    int[] outputs = new int[1 + count * count];
    outputs[0] = nodes[first.output(0)];
    for (int i = 0; i < count; i++) {
      monitor.progress(i, count);
      int[] row = sweepBack(first, 1 + i, circuit, nodes);
      for (int j = 0; j <= i; j++) {
        outputs[1 + i * count + j] = row[parameters[j]];
        outputs[1 + j * count + i] = row[parameters[j]];
      }
    }
    return new Program(circuit, outputs);
  }

  /** The node of each step. */
  private static int[] copy(Program program, Circuit circuit) {
    int[] nodes = new int[program.size()];
    for (int step = 0; step < nodes.length; step++) {
      nodes[step] =
          program.isOperation(step)
              ? circuit.apply(
                  program.op(step), nodes[program.left(step)], nodes[program.right(step)])
              : program.isConstant(step)
                  ? circuit.constant(program.constant(step))
                  : circuit.parameter(program.left(step));
    }
    return nodes;
  }

  /** The node of an output's derivative by each parameter. */
  private static int[] sweepBack(Program program, int output, Circuit circuit, int[] nodes) {
    int[] adjoints = new int[nodes.length];
    int[] byParameter = new int[program.parameters().size()];
    adjoints[program.output(output)] = Circuit.ONE;
    for (int step = nodes.length - 1; step >= 0; step--) {

      int left = program.left(step);
      int right = program.right(step);
      if (program.isParameter(step)) {
        byParameter[left] = adjoints[step];
      } else if (program.isOperation(step)) {
        Op op = program.op(step);
        int toLeft =
            op == Op.MULTIPLY || op == Op.DIVIDE
                ? circuit.apply(op, adjoints[step], nodes[right])
                : adjoints[step];
        int toRight =
            op == Op.MULTIPLY
                ? circuit.multiply(adjoints[step], nodes[left])
                : op == Op.DIVIDE ? circuit.multiply(toLeft, nodes[step]) : toLeft;
        // A constant's adjoint is never used, and folding it could make long numbers.
        adjoints[left] =
            program.isConstant(left) ? Circuit.ZERO : circuit.add(adjoints[left], toLeft);
        adjoints[right] =
            program.isConstant(right)
                ? Circuit.ZERO
                : circuit.apply(
                    op == Op.ADD || op == Op.MULTIPLY ? Op.ADD : Op.SUBTRACT,
                    adjoints[right],
                    toRight);
      }
    }
    return byParameter;
  }
}
