package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.PointSet;
import dev.fragmc.internal.logic.steps.DenseChain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.squaring.MatrixPowers;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import dev.fragmc.internal.numerics.uniformisation.Iterates;
import dev.fragmc.internal.numerics.uniformisation.PoissonMixture;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * The expected value at a time, or its integral up to then, as nodes with error bounds. The jumps
 * are taken one by one, unless it is cheaper to square the matrix.
 */
final class Uniformisation {
  /** The time to weigh one iterate, in entries of a step. */
  private static final double COST_TO_WEIGH = 30;

  /** Where squaring is possible, single jumps may lose this share to rounding, or epsilon. */
  private static final double MAX_ROUNDING = 1e-9;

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
    PointSet points = context.points();
    if (points != null) {
      int[] found = points.afterTime(rates, moving, start, time, integral, wanted);
      wanted.stream().forEach(state -> values[state] = found[state]);
      return;
    }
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
    Optional<PoissonMixture> summed =
        PoissonMixture.within(
            affordableSteps(iterates, times[0][0]),
            iterates,
            times.length,
            count,
            new PoissonMixture.Request(
                times[0][0], integral, epsilon, inputError, numerics.threads()),
            context.monitor());
    if (summed.isEmpty()) {
      square(rates, moving, start, time, wanted, values);
      return;
    }
    PoissonMixture mixture = summed.get();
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

  /** After how many single jumps to turn to squaring. */
  private long affordableSteps(Iterates iterates, double time) {
    Recurrence recurrence = iterates.recurrence();
    double jumps = iterates.rate() * time;
    double squaring = MatrixPowers.costOfTime(recurrence.size(), recurrence.entries(), jumps);
    if (Double.isInfinite(squaring)) {
      return Long.MAX_VALUE;
    }
    double steps = squaring / (recurrence.size() + recurrence.entries() + COST_TO_WEIGH);
    double replays = squaring / COST_TO_WEIGH;
    double accurate =
        Math.max(MAX_ROUNDING, numerics.epsilon()) / (2 * recurrence.roundingPerStep());
    // Recorded iterates show a sweep over time, whose later points will repay as many again.
    double paid = iterates.recorded() * (iterates.canRecord(jumps) ? 2.0 : 1.0);
    return jumps <= Math.min(Math.min(paid + steps, replays), accurate)
        ? Long.MAX_VALUE
        : (long)
            Math.min(
                Math.min(paid + DenseChain.TRIAL_SHARE * steps, DenseChain.TRIAL_SHARE * replays),
                accurate);
  }

  private void square(
      Matrix rates, BitSet moving, int[] start, int time, BitSet wanted, int[] values) {
    context.monitor().phase("squaring the matrix");
    DenseChain.Values found = DenseChain.afterTime(context, rates, moving, start, time, integral);
    double worst = 0;
    for (int i = 0, s = moving.nextSetBit(0); s >= 0; i++, s = moving.nextSetBit(s + 1)) {
      if (wanted.get(s)) {
        values[s] = context.node(found.lanes(), i, found.errors()[i]);
        worst = Math.max(worst, found.errors()[i]);
      }
    }
    context.addError(worst);
  }
}
