package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Encloses the solutions of {@link VaryingFlows} of one pattern, for all t at once. An enclosure
 * holds at each t at which all weights are positive. Not thread-safe.
 *
 * <p>The error of a {@link Series} is the result that its residual would have as a reward. So if
 * the residual is at most c units, the error is at most c times the result for the unit. A second
 * series bounds that: if its own residual is at most s units, its result is at least 1 - s times
 * the true one.
 */
public final class SeriesSolver {
  /** What is aimed at where only the size of a solution matters. */
  private static final double ROUGH = 1e-3;

  /** Numbers within this factor of each other count as being of one size. */
  private static final double MAX_SPREAD = 1e3;

  private static final int MAX_ROUNDS = 30;

  private static final double NANOS_PER_MULTIPLICATION = 0.3;

  /** What a coefficient's payoffs and residuals cost. */
  private static final double NANOS_PER_ENTRY = 30;

  private final SparsePattern inner;
  private final boolean average;
  private final int threads;
  private final Monitor monitor;
  private final Plan plan;

  /** A solver for what is earned until an exit or, with none, for the long-run average. */
  public SeriesSolver(SparsePattern pattern, boolean average, int threads, Monitor monitor) {
    inner = pattern.withoutExits();
    this.average = average;
    this.threads = threads;
    this.monitor = monitor;
    plan = new Plan(inner, Runtime.getRuntime().maxMemory() / 2.0, monitor);
  }

  /**
   * Starts on other weights. No enclosure gets much narrower than a relative {@code accuracy}.
   *
   * @throws NoBound if a weight is not positive at t = 0
   */
  public About about(VaryingFlows flows, double accuracy) {
    return new About(flows.atCentre(inner), accuracy);
  }

  /** About the nanoseconds that so many coefficients take at one set of weights. */
  public double cost(int solves) {
    return NANOS_PER_MULTIPLICATION * plan.cost(solves)
        + solves * NANOS_PER_ENTRY * (inner.entries() + inner.rows() + 100);
  }

  /** The equations at t = 0, ready to be solved for one coefficient after another. */
  public final class About {
    private final Flows centre;
    private final double[] totals;
    private final double accuracy;
    private final Approximation.Corrector corrector;

    private About(Flows centre, double accuracy) {
      this.centre = centre;
      this.accuracy = accuracy;
      totals = centre.totals();
      corrector =
          average
              ? new GainCorrector(plan, centre, threads, monitor)
              : plan.invert(centre, threads, monitor)::solve;
    }

    /**
     * The result from state 0, of an exit, which goes with no rewards, or with -1 of the rewards.
     */
    public Result result(int paidExit) {
      return new Result(this, paidExit);
    }

    private double size(Approximation solution) {
      return Math.abs(average ? solution.gain() : solution.value(0));
    }

    /** Goes on until the residual is small beside the result, however small that is. */
    private Approximation roughly(double[] payoffs) {
      Approximation solution = new Approximation(centre, payoffs, new double[0]);
      double[] unit = average ? Vectors.filled(totals.length, 1) : totals;
      double first = solution.excess(unit);
      for (int round = 0; round < MAX_ROUNDS; round++) {
        double excess = solution.excess(unit);
        double size = size(solution);
        if (excess <= 10 * ROUGH * Math.min(first, size)
            || !solution.refine(
                corrector,
                totals,
                unit,
                ROUGH * (size > excess ? Math.min(first, size) : excess))) {
          break;
        }
      }
      return solution;
    }

    private Approximation solved(Approximation start, double[] unit, double tolerance) {
      start.refine(corrector, totals, unit, tolerance);
      return start;
    }

    private Approximation solved(double[] payoffs, double[] unit, double tolerance) {
      return solved(new Approximation(centre, payoffs, new double[0]), unit, tolerance);
    }
  }

  /** A reward for each state, in multiples of which a residual is measured. */
  private final class Unit {
    private final About equations;
    private final double[] sizes;
    private final Series sums = new Series(-1);

    /** No result for this reward is greater, at any t. */
    private double reach = Double.POSITIVE_INFINITY;

    private double shortfall = Double.POSITIVE_INFINITY;

    /** The degree of the sums. */
    private int known;

    /** A guess at the result for this reward. */
    private final double guess;

    /** The unit 1 of an average, which is its own result. */
    Unit(About equations) {
      this.equations = equations;
      sizes = Vectors.filled(inner.rows(), 1);
      reach = 1;
      shortfall = 0;
      guess = 1;
    }

    Unit(About equations, double[] sizes) {
      this.equations = equations;
      this.sizes = sizes;
      Approximation sum = equations.solved(sizes, sizes, ROUGH);
      sums.add(sum);
      guess = equations.size(sum);
    }

    /** How many units cover some residuals; infinity if none do. */
    double measure(double[] residuals) {
      double most = Vectors.largest(Vectors.quotients(residuals, sizes));
      return Double.isNaN(most) ? Double.POSITIVE_INFINITY : most + Double.MIN_NORMAL;
    }

    /** The most that these residuals can change a result; {@code degree} limits the effort. */
    double error(double[] residuals, VaryingFlows flows, int degree) {
      double units = measure(residuals);
      for (boolean more = Double.isFinite(units); more && shortfall > 0.5; more = known < degree) {
        IntFunction<Approximant> rewards = state -> TaylorModel.of(sizes[state]);
        known = Math.min(known + 1, degree);
        while (sums.size() < flows.basis().count(known)) {
          sums.add(equations.solved(sums.nextPayoffs(flows, rewards), sizes, 10 * ROUGH));
        }
        shortfall = measure(sums.residuals(flows, rewards, monitor));
        if (shortfall < 0.9) {
          double greatest = Math.abs(sums.result(average, 0).values().high());
          reach = Math.min(reach, greatest / (1 - shortfall));
        }
      }
      return units * reach + Double.MIN_NORMAL;
    }
  }

  /** One result, whose enclosure is of one degree after another. */
  public final class Result {
    private final About equations;
    private final Series values;

    /** The first gives the least bound in the end; the others give one sooner. */
    private final List<Unit> units = new ArrayList<>();

    private final boolean probability;
    private Enclosure bounds = Enclosure.ALL;
    private double tolerance;
    private double residual = Double.POSITIVE_INFINITY;

    private Result(About equations, int paidExit) {
      this.equations = equations;
      values = new Series(paidExit);
      probability = paidExit >= 0;
    }

    /**
     * The enclosure of a degree, for about one solve for each coefficient that is new. The
     * functions must be the same each time, but may be known better.
     */
    public Approximant raise(int degree, VaryingFlows flows, IntFunction<Approximant> rewards) {
      while (values.size() < flows.basis().count(degree)) {
        monitor.check();
        double[] payoffs = values.nextPayoffs(flows, rewards);
        Approximation term =
            values.size() == 0
                ? begin(payoffs, rewards)
                : new Approximation(equations.centre, payoffs, new double[0]);
        values.add(equations.solved(term, units.get(0).sizes, tolerance));
      }
      double[] residuals = values.residuals(flows, rewards, monitor);
      residual = units.get(0).measure(residuals);
      double error = Double.POSITIVE_INFINITY;
      for (Unit unit : units) {
        error = Math.min(error, unit.error(residuals, flows, degree));
      }
      bounds = probability ? new Enclosure(0, 1) : boundsFrom(rewards, residuals);
      return values.result(average, error);
    }

    /** Crude bounds on the result, which hold even where the system is singular at an end. */
    public Enclosure bounds() {
      return bounds;
    }

    /**
     * An average lies between the rewards. And if the residual is at most c times a positive
     * reward, the candidate is at most 1 + c times the true sum, which bounds that from below near
     * a pole.
     */
    private Enclosure boundsFrom(IntFunction<Approximant> rewards, double[] residuals) {
      double least = Double.POSITIVE_INFINITY;
      double greatest = Double.NEGATIVE_INFINITY;
      double share = 0;
      for (int state = 0; state < residuals.length; state++) {
        Enclosure reward = rewards.apply(state).values();
        least = Math.min(least, reward.low());
        greatest = Math.max(greatest, reward.high());
        share = Math.max(share, residuals[state] / reward.low());
      }
      if (average || least < 0) {
        return average ? new Enclosure(least, greatest) : Enclosure.ALL;
      }
      double low = least > 0 ? 0.999 * values.result(false, 0).values().low() / (1 + share) : 0;
      return new Enclosure(low > Double.MIN_NORMAL ? low : 0, Double.POSITIVE_INFINITY);
    }

    /** The residual in units, which shows progress even before there is a bound. */
    public double residual() {
      return residual;
    }

    /** Chooses the units by the sizes of the values, and gives a start for those. */
    private Approximation begin(double[] payoffs, IntFunction<Approximant> rewards) {
      double[] sizes = new double[payoffs.length];
      boolean alike = true;
      for (int state = 0; state < sizes.length; state++) {
        sizes[state] = Math.max(Math.abs(payoffs[state]), rewards.apply(state).norm());
        alike &= sizes[state] <= MAX_SPREAD * payoffs[state];
      }
      Approximation rough = equations.roughly(alike ? payoffs : sizes);
      double size = equations.size(rough) > 0 ? equations.size(rough) : 1;
      double[] terms = termSizes(rough, sizes, size, 1);
      boolean spread =
          Vectors.largest(average ? terms : rough.potential().high()) > MAX_SPREAD * size;
      if (spread || !average) {
        units.add(new Unit(equations, terms));
      }
      if (spread || average) {
        units.add(average ? new Unit(equations) : new Unit(equations, equations.totals));
      }
      double steps = units.get(0).guess / size;
      if (!average && steps > MAX_SPREAD) {
        // On long paths, a residual in a state that is seldom visited must not count at every step.
        units.add(0, new Unit(equations, termSizes(rough, sizes, size, 1 / steps)));
      }
      tolerance = equations.accuracy * size / Math.max(units.get(0).guess, Double.MIN_NORMAL);
      return alike ? rough : new Approximation(equations.centre, payoffs, new double[0]);
    }

    /** The size of the terms in each state's equation, and at least a share of the values. */
    private double[] termSizes(Approximation rough, double[] payoffs, double size, double share) {
      Flows centre = equations.centre;
      Potential potential = rough.potential();
      double[] sizes = new double[payoffs.length];
      for (int state = 0; state < sizes.length; state++) {
        sizes[state] =
            payoffs[state]
                + (average
                    ? size
                    : (centre.leaks()[state] + share * equations.totals[state])
                        * (size + Math.abs(rough.value(state))));
        for (int e = inner.start(state); e < inner.end(state); e++) {
          sizes[state] += centre.weights()[e] * Math.abs(potential.rise(state, inner.target(e)));
        }
      }
      return sizes;
    }
  }
}
