package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import java.util.BitSet;

/** Takes the rates of a CTMC out of the circuit, as doubles. */
final class Generators {
  static final String PURPOSE = "a timed property of a CTMC is not a rational function";

  private Generators() {}

  static Generator of(Context context, Matrix matrix, BitSet moving, int[] start) {
    return new Generator(
        matrix.pattern(),
        moving,
        context.lanes(matrix.weightsOf(moving), PURPOSE),
        context.lanes(States.within(start, matrix.reachable(moving, moving)), PURPOSE));
  }
}
