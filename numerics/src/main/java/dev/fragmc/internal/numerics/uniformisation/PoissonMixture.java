package dev.fragmc.internal.numerics.uniformisation;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.numerics.Recurrence;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The expected value at a time, or its integral up to then, as a Poisson mixture of {@link
 * Iterates}.
 *
 * @param sums for the watched states, lane after lane
 * @param byTime their derivatives by the time, where there are further lanes
 * @param errors a bound on the absolute error of each watched state's value
 */
public record PoissonMixture(double[] sums, double[] byTime, double[] errors) {
  private static final int PARALLEL_ENTRIES = 200_000;

  /**
   * Derivatives settle later than values, so for them the series runs until its weights are spent.
   */
  private static final double SPENT = 1e-30;

  /**
   * What to compute.
   *
   * @param epsilon the truncation allowed: relative to the value if one state is watched, else to
   *     the greatest. With 0 the series runs until rounding is the greater error in every state.
   * @param inputError the relative error of the rates and the time together
   */
  public record Request(
      double time, boolean integral, double epsilon, double inputError, int threads) {}

  public static PoissonMixture of(
      Iterates iterates, int lanes, int watched, Request request, Monitor monitor) {
    return within(Long.MAX_VALUE, iterates, lanes, watched, request, monitor).orElseThrow();
  }

  /** The mixture, unless it takes more than so many steps. */
  public static Optional<PoissonMixture> within(
      long steps, Iterates iterates, int lanes, int watched, Request request, Monitor monitor) {
    double jumps = iterates.rate() * request.time();
    if (!(jumps < 1e18)) {
      throw Failures.limit(
          "the time bound is "
              + Numbers.text(jumps, 2)
              + " times the shortest mean delay, too long to uniformise; use an unbounded"
              + " property");
    }
    PoissonMixture mixture =
        new PoissonMixture(new double[lanes * watched], new double[watched], new double[watched]);
    try (Workers helpers =
        request.threads() > 1 && iterates.recurrence().entries() > PARALLEL_ENTRIES
            ? new Workers(request.threads() - 1)
            : null) {
      return mixture.sum(iterates, request, steps, helpers, monitor)
          ? Optional.of(mixture)
          : Optional.empty();
    }
  }

  private boolean sum(
      Iterates iterates, Request request, long steps, @Nullable Workers helpers, Monitor monitor) {
    double rate = iterates.rate();
    boolean integral = request.integral();
    Poisson poisson = new Poisson(rate * request.time());
    boolean derivatives = sums.length > byTime.length;
    long stepsPerReport = iterates.recurrence().stepsPerReport();
    // A step's error counts twice, as the diagonal is a sum of the row's other entries.
    double perStep = 2 * (iterates.recurrence().roundingPerStep() + request.inputError());
    double span = integral ? request.time() : 1;
    for (long k = 0; k < steps; k++) {
      double[] values = iterates.after(k, helpers, request.threads());
      add(sums, integral ? poisson.tail(k) / rate : poisson.mass(k), values);
      add(
          byTime,
          !derivatives
              ? 0
              : integral ? poisson.mass(k) : rate * (poisson.mass(k - 1) - poisson.mass(k)),
          values);
      double rest = integral ? poisson.tailSum(k) / rate : poisson.tail(k);
      double truncation = rest * iterates.drift(k);
      double rounding = Math.expm1((k + 2) * perStep);
      double size =
          errors.length == 1 || request.epsilon() == 0
              ? least(rest, values)
              : iterates.largest() * span;
      if (derivatives
          ? poisson.tail(k - 1) <= SPENT
          : truncation
              <= (request.epsilon() == 0
                  ? rounding * size
                  : request.epsilon() * Math.min(size, integral ? Double.MAX_VALUE : 1))) {
        add(sums, rest, values);
        double underflow =
            (k + 2) * Recurrence.LEAST_VALUE * Math.max(1, iterates.largest()) * span;
        for (int i = 0; i < errors.length; i++) {
          errors[i] =
              truncation
                  + underflow
                  + rounding * (iterates.isNonNegative() ? sums[i] : iterates.largest() * span);
        }
        return true;
      }
      if (k % stepsPerReport == 0) {
        monitor.progress(k, Math.max(k, (long) (rate * request.time())));
      }
    }
    return false;
  }

  /** The least size of a watched value, were the series to end now. */
  private double least(double rest, double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < errors.length; i++) {
      least = Math.min(least, Math.abs(sums[i] + rest * values[i]));
    }
    return least;
  }

  private static void add(double[] sums, double weight, double[] values) {
    for (int i = 0; weight != 0 && i < sums.length; i++) {
      sums[i] += weight * values[i];
    }
  }
}
