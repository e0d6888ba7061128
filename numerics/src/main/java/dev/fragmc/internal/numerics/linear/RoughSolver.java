package dev.fragmc.internal.numerics.linear;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves the equations of one strongly connected pattern with no error bound, for a caller that
 * checks the result itself. Payoffs may have either sign. Not thread-safe.
 */
public final class RoughSolver {
  private static final double NANOS_PER_MULTIPLICATION = 0.3;

  private static final double AFFORDABLE = 3e9;

  /** A hub is given up for a state that is visited this much more often. */
  private static final double BUSIER = 1e3;

  private final Method method;
  private final int threads;
  private final Monitor monitor;
  private @Nullable Inverse inverse;
  private int hub;
  private double inverted;

  public RoughSolver(SparsePattern pattern, int threads, Monitor monitor) {
    this.threads = threads;
    this.monitor = monitor.withoutProgress();
    method = new Method(pattern, Runtime.getRuntime().maxMemory() / 4.0, this.monitor);
  }

  public boolean isDirect() {
    return method.isDirect();
  }

  /** Runs a task with the direct method, unless that would take seconds for each solve. */
  public void directly(Runnable task) {
    method.tryDirect(AFFORDABLE, monitor);
    if (isDirect()) {
      task.run();
      method.startOver();
    }
  }

  /** Moves to flows in which every state reaches a leak. */
  public void moveTo(Flows flows) {
    inverted += method.inversion();
    inverse = method.invert(flows, threads, monitor);
  }

  /** An x whose residual in Mx = b is about {@code reduction} times b, or less. */
  public double[] solve(double[] payoffs, double reduction) {
    return requireNonNull(inverse).solve(payoffs, reduction);
  }

  /** The time in each state, for paths that start as the seeds say. */
  public double[] times(double[] seeds, double reduction) {
    return requireNonNull(inverse).solveTransposed(seeds, reduction);
  }

  /** For irreducible flows with no leak: an h and, after it, the g with Mh + g = b. */
  public double[] solveWithGain(Flows flows, double[] payoffs, double reduction) {
    if (!isDirect()) {
      inverted += method.inversion();
      double[] both = method.iteration(flows, monitor).solveWithGain(payoffs, reduction);
      if (!isDirect()) {
        return both;
      }
    }
    double[] shares = shares(flows, reduction);
    double gain = 0;
    for (int state = 0; state < shares.length; state++) {
      gain += shares[state] * payoffs[state];
    }
    double[] rest = payoffs.clone();
    for (int state = 0; state < rest.length; state++) {
      rest[state] -= gain;
    }
    double[] both = Arrays.copyOf(solve(rest, reduction), rest.length + 1);
    both[hub] = 0;
    both[rest.length] = gain;
    return both;
  }

  /** Each state's share of all time, in irreducible flows with no leak. */
  public double[] shares(Flows flows, double reduction) {
    hub = isDirect() ? hub : flows.hub(hub);
    double[] totals = flows.totals();
    for (int attempt = 0; ; attempt++) {
      moveTo(flows.endingAt(hub));
      double[] seeds = new double[totals.length];
      seeds[hub] = 1;
      double[] times = times(seeds, reduction);
      int busiest = hub;
      for (int state = 0; state < times.length; state++) {
        busiest = times[state] * totals[state] > times[busiest] * totals[busiest] ? state : busiest;
      }
      if (attempt == 2 || !isDirect() || !(times[busiest] * totals[busiest] > BUSIER)) {
        return Vectors.times(1 / Vectors.sum(times), times);
      }
      hub = busiest;
    }
  }

  /** Nominal nanoseconds spent so far. */
  public long work() {
    return (long) (NANOS_PER_MULTIPLICATION * (inverted + method.iterated()));
  }
}
