package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Differentiates a property's own formula in doubles on a face of the valid region, where that
 * formula holds there. Not thread-safe.
 */
final class FaceGradient {
  private final BitSet used;

  /** For each step, 0 or 1 if it is that all over the face, and else NaN. */
  private final double[] exact;

  /** Absent if the formula is not known to hold on the face. */
  private final @Nullable DoubleEvaluation doubles;

  /** How far two values may differ and still agree; infinite if the functions are the same. */
  private final double tolerance;

  /** For the formula that holds {@code inside} the region, and the one that holds {@code there}. */
  FaceGradient(Program inside, Program there, Face face) {
    used = inside.usedParameters();
    Circuit circuit = new Circuit(inside.parameters(), Rounding.DOUBLE);
    exact = new double[inside.size()];
    boolean holds;
    boolean rounded = false;
    try {
      int pinned = pin(inside, circuit, face, exact);
      int derived = there.copyTo(circuit)[0];
      rounded = circuit.isRounded(pinned) || circuit.isRounded(derived);
      holds = rounded || circuit.sameValue(pinned, derived);
    } catch (ArithmeticException | TooClose divisor) {
      holds = false;
    }
    doubles = holds ? new DoubleEvaluation(inside) : null;
    tolerance =
        rounded ? 2 * Accuracy.TARGET + inside.error() + there.error() : Double.POSITIVE_INFINITY;
  }

  /** The program's output on the face. It notes the steps that are 0 or 1 all over it. */
  private static int pin(Program program, Circuit circuit, Face face, double[] exact) {
    int[] arguments = face.arguments(circuit);
    int[] nodes = new int[program.size()];
    for (int step = 0; step < nodes.length; step++) {
      if (program.isOperation(step)) {
        nodes[step] =
            circuit.apply(program.op(step), nodes[program.left(step)], nodes[program.right(step)]);
      } else {
        nodes[step] =
            program.isConstant(step)
                ? circuit.constant(program.constant(step))
                : arguments[program.left(step)];
      }
      exact[step] = nodes[step] == Circuit.ZERO ? 0 : nodes[step] == Circuit.ONE ? 1 : Double.NaN;
    }
    return nodes[program.output(0)];
  }

  /** The derivatives at a point where the property has this value, or null if they are in doubt. */
  double @Nullable [] at(Point point, double value) {
    if (doubles == null || !point.has(used)) {
      return null;
    }
    double own = doubles.evaluate(point.doubles(), exact);
    boolean agrees =
        Double.isInfinite(tolerance) || Math.abs(own - value) <= tolerance * Math.abs(value);
    if (!Double.isFinite(own) || !agrees || !(doubles.error() <= Accuracy.TARGET * Math.abs(own))) {
      return null;
    }
    double[] gradient = new double[point.doubles().length];
    doubles.gradient(gradient);
    return doubles.isGradientAccurate() ? gradient : null;
  }
}
