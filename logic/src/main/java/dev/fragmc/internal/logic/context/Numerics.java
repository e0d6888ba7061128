package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.numerics.StepSeries;
import dev.fragmc.internal.numerics.linear.LinearSolver;
import dev.fragmc.internal.numerics.uniformisation.Iterates;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the timed operators of a CTMC and large linear systems are computed. It also carries work
 * from one point of a sweep to the next.
 */
public final class Numerics {
  public static final double DEFAULT_EPSILON = 1e-10;
  public static final int DEFAULT_RESOLUTION = 1000;

  private static final int REMEMBERED_SERIES = 16;

  /** A way to compute an until that is bounded in both time and reward. */
  public enum Method {
    /** Sericola's occupation times, the only one with an error bound. */
    OCCUPATION,
    /** The reward bound as an Erlang distribution with {@code resolution} phases. */
    ERLANG,
    /** Time and reward in {@code resolution} steps each. */
    DISCRETISATION
  }

  private final double epsilon;
  private final double tolerance;
  private final Method method;
  private final int resolution;
  private final int threads;
  private final Map<Object, Iterates> series = new LinkedHashMap<>();
  private volatile StepSeries.@Nullable Store stepSeries;

  /** Settings in which a truncation, and a linear system too, may cost at most {@code epsilon}. */
  public Numerics(double epsilon, Method method, int resolution, int threads) {
    this(epsilon, epsilon, method, resolution, threads);
  }

  /** Settings with the default errors. */
  public Numerics(Method method, int resolution, int threads) {
    this(DEFAULT_EPSILON, LinearSolver.DEFAULT_EPSILON, method, resolution, threads);
  }

  private Numerics(double epsilon, double tolerance, Method method, int resolution, int threads) {
    this.epsilon = epsilon;
    // A constant with a larger error would be worked out again, more finely.
    this.tolerance = Math.min(tolerance, Accuracy.WORST / 10);
    this.method = method;
    this.resolution = resolution;
    this.threads = threads;
  }

  public static Numerics defaults() {
    return new Numerics(
        Method.OCCUPATION, DEFAULT_RESOLUTION, Runtime.getRuntime().availableProcessors());
  }

  public double epsilon() {
    return epsilon;
  }

  /** The relative error allowed in the solution of a linear system. */
  public double tolerance() {
    return tolerance;
  }

  public Method method() {
    return method;
  }

  public int resolution() {
    return resolution;
  }

  public int threads() {
    return threads;
  }

  /** Has the step-bounded operators of a DTMC go on from the points before, from now on. */
  public void sweepSteps() {
    if (stepSeries == null) {
      stepSeries = new StepSeries.Store();
    }
  }

  StepSeries.@Nullable Store stepSeries() {
    return stepSeries;
  }

  /** The iterates for a key, which an earlier point may have begun. */
  public Iterates shared(Object key, Supplier<Iterates> fresh) {
    Iterates known = series.remove(key);
    if (series.size() == REMEMBERED_SERIES) {
      series.remove(series.keySet().iterator().next());
    }
    Iterates iterates = known != null && known.canReplay() ? known : fresh.get();
    series.put(key, iterates);
    return iterates;
  }
}
