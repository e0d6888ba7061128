package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import dev.fragmc.internal.numerics.uniformisation.Iterates;
import dev.fragmc.internal.numerics.uniformisation.PoissonMixture;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The expected value at a time, or its integral up to then, as nodes with error bounds. */
final class Uniformisation {
  private final Context context;
  private final Numerics numerics;
  private final boolean integral;

  Uniformisation(Context context, boolean integral) {
    this.context = context;
    this.integral = integral;
    numerics = context.numerics();
  }

  /** The values in the {@code wanted} states, which all move, written into {@code values}. */
  void run(Matrix rates, BitSet moving, int[] start, int time, BitSet wanted, int[] values) {
    context.monitor().phase("uniformising");
    Circuit circuit = context.circuit();
    Generator generator = Generators.of(context, rates, moving, start);
    int count = wanted.cardinality();
    Iterates iterates =
        count == 1
            ? numerics.shared(
                List.of(generator.key(), wanted), () -> new Iterates(generator, wanted))
            : new Iterates(generator, wanted);
    double[][] times = context.lanes(new int[] {time}, Generators.PURPOSE);
    // Finer rounding is asked for only when something was too close to tell.
    double epsilon = circuit.rounding() == Rounding.DOUBLE ? numerics.epsilon() : 0;
    double inputError =
        InputErrors.worstShare(circuit, rates.weightsOf(moving))
            + InputErrors.worstShare(circuit, time);
    PoissonMixture mixture =
        PoissonMixture.of(
            iterates,
            times.length,
            count,
            new PoissonMixture.Request(
                times[0][0], integral, epsilon, inputError, numerics.threads()),
            context.monitor());
    double[][] lanes = new double[times.length][count];
    for (int lane = 0; lane < lanes.length; lane++) {
      for (int i = 0; i < count; i++) {
        lanes[lane][i] =
            mixture.sums()[lane * count + i]
                + (lane == 0 ? 0 : mixture.byTime()[i] * times[lane][0]);
      }
    }
    InputErrors given =
        InputErrors.of(circuit, States.within(start, rates.reachable(moving, moving)));
    double span = integral ? times[0][0] : 1;
    for (int i = 0, s = wanted.nextSetBit(0); s >= 0; i++, s = wanted.nextSetBit(s + 1)) {
      double size = iterates.isNonNegative() ? lanes[0][i] : iterates.largest() * span;
      values[s] =
          context.node(
              lanes, i, mixture.errors()[i] + given.relative() * size + given.absolute() * span);
    }
    context.addError(Arrays.stream(mixture.errors()).max().orElse(0));
  }
}
