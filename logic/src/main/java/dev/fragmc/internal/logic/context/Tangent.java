package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values and derivatives of a growing circuit's nodes at one point. */
final class Tangent {
  /** The first nodes, among them the model's own expressions, are not left to doubles. */
  private static final int CAREFUL_NODES = 20_000;

  private final Circuit circuit;
  private final Rational[] point;
  private final Rounding rounding;
  private final int carefulNodes;
  private final List<@Nullable Constant> careful = new ArrayList<>();
  private final DoubleArrayList values = new DoubleArrayList();
  private final List<Enclosure> enclosures = new ArrayList<>();

  Tangent(Circuit circuit, Rational[] point) {
    this.circuit = circuit;
    this.point = point;
    boolean doubles = circuit.rounding() == Rounding.DOUBLE;
    rounding = doubles ? Rounding.FINE : circuit.rounding();
    carefulNodes = doubles ? CAREFUL_NODES : Integer.MAX_VALUE;
  }

  Constant valueOf(int node) {
    evaluateUpTo(node);
    Constant value = node < carefulNodes ? careful.get(node) : enclosures.get(node).toConstant();
    if (value == null || Double.isInfinite(value.error())) {
      throw circuit.mayRound() ? new TooClose() : new ArithmeticException("division by zero");
    }
    return value;
  }

  private void evaluateUpTo(int last) {
    for (int node = values.size(); node <= last; node++) {
      if (node < carefulNodes || !circuit.isOperation(node)) {
        Constant value = carefully(node);
        if (node < carefulNodes) {
          careful.add(value);
        }
        values.add(value == null ? Double.NaN : value.value().doubleValue());
        enclosures.add(value == null ? Enclosure.ALL : Enclosure.around(value));
      } else {
        Op op = circuit.op(node);
        values.add(
            op.apply(values.getDouble(circuit.left(node)), values.getDouble(circuit.right(node))));
        enclosures.add(
            enclosures.get(circuit.left(node)).apply(op, enclosures.get(circuit.right(node))));
      }
    }
  }

  /**
   * The next node's value, or null if its divisor may be 0, which matters only if it is asked for.
   */
  private @Nullable Constant carefully(int node) {
    if (!circuit.isOperation(node)) {
      return circuit.isConstant(node)
          ? circuit.constantAt(node)
          : Constant.of(point[circuit.left(node)]);
    }
    Constant left = careful.get(circuit.left(node));
    Constant right = careful.get(circuit.right(node));
    return left == null
            || right == null
            || (circuit.op(node) == Op.DIVIDE
                && (right.isSignUnknown() || right.value().signum() == 0))
        ? null
        : rounding.apply(left.apply(circuit.op(node), right));
  }

  /** The nodes' values, then their derivatives by each parameter, in forward mode. */
  double[][] lanes(int[] nodes) {
    Program program = new Program(circuit, nodes);
    double[] at = new double[program.size()];
    for (int step = 0; step < at.length; step++) {
      evaluateUpTo(program.origin(step));
      at[step] = values.getDouble(program.origin(step));
      if (Double.isNaN(at[step])) {
        throw new TooClose();
      }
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
