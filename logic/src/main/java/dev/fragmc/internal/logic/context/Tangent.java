package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Scalars;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;

/** The values and derivatives of a growing circuit's nodes at one point. */
final class Tangent {
  private final Circuit circuit;
  private final Rational[] point;
  private final Scalars numbers;
  private final LongArrayList values = new LongArrayList();

  Tangent(Circuit circuit, Rational[] point) {
    this.circuit = circuit;
    this.point = point;
    numbers = new Scalars(new Circuit(List.of(), circuit.mayRound()));
  }

  Constant valueOf(int node) {
    for (int next = values.size(); next <= node; next++) {
      values.add(evaluate(next));
    }
    if (values.getLong(node) == -1) {
      throw new ArithmeticException("division by zero");
    }
    return numbers.constant(values.getLong(node));
  }

  /** The next node's value, or -1 if it has none, which matters only if the node is asked for. */
  private long evaluate(int node) {
    if (!circuit.isOperation(node)) {
      return numbers
          .circuit()
          .constant(
              circuit.isConstant(node)
                  ? circuit.constantAt(node)
                  : Constant.of(point[circuit.left(node)]));
    }
    Op op = circuit.op(node);
    long left = values.getLong(circuit.left(node));
    long right = values.getLong(circuit.right(node));
    return left == -1 || right == -1 || (op == Op.DIVIDE && right == Scalars.ZERO)
        ? -1
        : numbers.apply(op, left, right);
  }

  /** The nodes' values, then their derivatives by each parameter, in forward mode. */
  double[][] lanes(int[] nodes) {
    Program program = new Program(circuit, nodes);
    double[] at = new double[program.size()];
    for (int step = 0; step < at.length; step++) {
      at[step] = valueOf(program.origin(step)).value().doubleValue();
    }
    double[][] lanes = new double[1 + point.length][nodes.length];
    for (int lane = 0; lane < lanes.length; lane++) {
      double[] steps = lane == 0 ? at : slopes(program, at, lane - 1);
      for (int i = 0; i < nodes.length; i++) {
        lanes[lane][i] = steps[program.output(i)];
      }
    }
    return lanes;
  }

  private static double[] slopes(Program program, double[] at, int parameter) {
    double[] slopes = new double[at.length];
    for (int step = 0; step < at.length; step++) {
      int a = program.left(step);
      int b = program.right(step);
      slopes[step] =
          !program.isOperation(step)
              ? (program.isParameter(step) && a == parameter ? 1 : 0)
              : switch (program.op(step)) {
                case ADD -> slopes[a] + slopes[b];
                case SUBTRACT -> slopes[a] - slopes[b];
                case MULTIPLY -> slopes[a] * at[b] + at[a] * slopes[b];
                case DIVIDE -> (slopes[a] - at[step] * slopes[b]) / at[b];
              };
    }
    return slopes;
  }

  /** The linear function with the given value and derivatives at the point. */
  int linear(int value, double[][] lanes, int index) {
    int sum = value;
    for (int j = 0; j < point.length; j++) {
      int offset = circuit.subtract(circuit.parameter(j), circuit.constant(point[j]));
      sum =
          circuit.add(
              sum,
              circuit.multiply(circuit.constant(Rational.ofBinary(lanes[1 + j][index])), offset));
    }
    return sum;
  }
}
