package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.Matrix;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The expected value at a time, or its integral up to then, as a Poisson mixture of {@link
 * Iterates}.
 */
final class Uniformisation {
  private static final int PARALLEL_ENTRIES = 200_000;

  /** An allowance for the relative rounding error that one step adds. */
  private static final double ROUNDING_PER_STEP = 0x1p-50;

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
    Generator generator = Generator.of(context, rates, moving, start);
    int count = wanted.cardinality();
    Iterates iterates =
        count == 1
            ? numerics.shared(
                List.of(generator.key(), wanted), () -> new Iterates(generator, wanted))
            : new Iterates(generator, wanted);
    double[][] times = context.lanes(new int[] {time}, Generator.PURPOSE);
    double[] sums = new double[times.length * count];
    double[] byTime = new double[count];
    try (Workers helpers =
        numerics.threads() > 1 && iterates.recurrence().entries() > PARALLEL_ENTRIES
            ? new Workers(numerics.threads() - 1)
            : null) {
      mix(iterates, times[0][0], sums, byTime, helpers);
    }
    double[][] lanes = new double[times.length][count];
    for (int lane = 0; lane < lanes.length; lane++) {
      for (int i = 0; i < count; i++) {
        lanes[lane][i] = sums[lane * count + i] + (lane == 0 ? 0 : byTime[i] * times[lane][0]);
      }
    }
    for (int i = 0, s = wanted.nextSetBit(0); s >= 0; i++, s = wanted.nextSetBit(s + 1)) {
      values[s] = context.node(lanes, i);
    }
  }

  /**
   * Sums the series until the rest is within epsilon; for one state, within epsilon of its own
   * value.
   */
  private void mix(
      Iterates iterates, double time, double[] sums, double[] byTime, @Nullable Workers helpers) {
    double rate = iterates.rate();
    if (!(rate * time < 1e18)) {
      throw Failures.limit(
          "the time bound is "
              + Numbers.text(rate * time, 2)
              + " times the shortest mean delay, too long to uniformise; use an unbounded"
              + " property");
    }
    Poisson poisson = new Poisson(rate * time);
    boolean derivatives = sums.length > byTime.length;
    long stepsPerReport = iterates.recurrence().stepsPerReport();
    for (long k = 0; ; k++) {
      double[] values = iterates.after(k, helpers, numerics.threads());
      add(sums, integral ? poisson.tail(k) / rate : poisson.mass(k), values);
      add(
          byTime,
          !derivatives
              ? 0
              : integral ? poisson.mass(k) : rate * (poisson.mass(k - 1) - poisson.mass(k)),
          values);
      double rest = integral ? poisson.tailSum(k) / rate : poisson.tail(k);
      double size =
          byTime.length == 1
              ? Math.abs(sums[0] + rest * values[0])
              : iterates.largest() * (integral ? time : 1);
      double truncation = rest * iterates.drift(k);
      // Derivatives settle later than values, so for them the series runs until its weights are
      // spent.
      if (derivatives
          ? poisson.tail(k - 1) <= 1e-30
          : truncation <= numerics.epsilon() * Math.min(size, integral ? Double.MAX_VALUE : 1)) {
        add(sums, rest, values);
        double magnitude =
            byTime.length == 1 && iterates.isNonNegative()
                ? size
                : iterates.largest() * (integral ? time : 1);
        context.addError(truncation + (k + 2) * ROUNDING_PER_STEP * magnitude + Double.MIN_NORMAL);
        return;
      }
      if (k % stepsPerReport == 0) {
        context.monitor().progress(k, Math.max(k, (long) (rate * time)));
      }
    }
  }

  private static void add(double[] sums, double weight, double[] values) {
    for (int i = 0; weight != 0 && i < sums.length; i++) {
      sums[i] += weight * values[i];
    }
  }
}
