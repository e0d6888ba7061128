package dev.fragmc.internal.logic.context;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.markov.core.CoreResult;
import dev.fragmc.internal.markov.core.CoreSolver;
import dev.fragmc.internal.markov.core.Labels;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.numerics.linear.Occupancy;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Solves a problem in doubles, at once, where its weights are numbers or there is a point. */
public final class NumericSolving {
  /** What is aimed at when a comparison was too close to tell. */
  public static final double TIGHTEST = 1e-15;

  private static final String PURPOSE = "its equations are solved at each point";

  private NumericSolving() {}

  /**
   * Each result from each of the first states, as numbers with error bounds. It is empty if they
   * leave the range of a double, which elimination can do.
   */
  public static Optional<int[]> ofConstant(
      Problem problem, int starts, Numerics numerics, Monitor monitor) {
    Circuit circuit = problem.circuit();
    Core core = Core.of(problem);
    return solve(
            core,
            () -> Labels.of(circuit, core.labels()),
            starts,
            circuit.rounding(),
            numerics,
            monitor)
        .map(
            results -> {
              int[] nodes = new int[results.size() * starts];
              for (int i = 0; i < nodes.length; i++) {
                nodes[i] = circuit.constant(results.get(i / starts).value(i % starts));
              }
              return nodes;
            });
  }

  /** The time in each state of a problem in numbers; it is empty as for {@link #ofConstant}. */
  static Optional<int[]> sojourns(Problem problem, Numerics numerics, Monitor monitor) {
    monitor.phase("solving in doubles");
    Circuit circuit = problem.circuit();
    Core core = Core.of(problem);
    try {
      Occupancy found =
          new CoreSolver(core, numerics.threads())
              .occupancy(Labels.of(circuit, core.labels()), monitor);
      int[] nodes = new int[core.states()];
      for (int state = 0; state < nodes.length; state++) {
        if (state % 1024 == 0) {
          monitor.progress(state, nodes.length);
        }
        // A value below its own error has no digits worth keeping.
        boolean lost = found.times()[state] <= found.errors()[state];
        nodes[state] =
            circuit.constant(
                Constant.within(
                    Rational.ofBinary(lost ? 0 : found.times()[state]),
                    (lost ? 2 : 1) * found.errors()[state]));
      }
      return Optional.of(nodes);
    } catch (NoBound e) {
      return beyondDoubles(e, core);
    }
  }

  /** The same for one result at a context's point, as formulae that hold there to first order. */
  static Optional<int[]> nearPoint(Context context, Problem problem, int starts) {
    Core core = Core.of(problem);
    Supplier<Labels> numbers =
        () ->
            Labels.of(core.labels().length, label -> context.number(core.labels()[label], PURPOSE));
    return solve(
            core,
            numbers,
            starts,
            context.circuit().rounding(),
            context.numerics(),
            context.monitor())
        .map(results -> linearised(context, core, results.get(0), starts));
  }

  private static int[] linearised(Context context, Core core, CoreResult result, int starts) {
    double[][] labels = context.lanes(core.labels(), PURPOSE);
    double[][] lanes = new double[labels.length][starts];
    try {
      double[] byLabel = starts == 1 ? result.byLabel() : new double[0];
      for (int lane = 1; lane < lanes.length; lane++) {
        lanes[lane] = starts == 1 ? lanes[lane] : result.along(labels[lane]);
        for (int label = 0; label < byLabel.length; label++) {
          lanes[lane][0] += byLabel[label] * labels[lane][label];
        }
      }
    } catch (NoBound e) {
      throw noGradient(e);
    }
    int[] nodes = new int[starts];
    for (int start = 0; start < starts; start++) {
      Constant value = result.value(start);
      lanes[0][start] = value.value().doubleValue();
      nodes[start] = context.node(lanes, start, value.absoluteError() + Math.ulp(lanes[0][start]));
    }
    return nodes;
  }

  private static Optional<List<CoreResult>> solve(
      Core core,
      Supplier<Labels> labels,
      int starts,
      Rounding rounding,
      Numerics numerics,
      Monitor monitor) {
    monitor.phase("solving in doubles");
    double epsilon = rounding == Rounding.DOUBLE ? numerics.tolerance() : TIGHTEST;
    try {

      List<CoreResult> results =
          new CoreSolver(core, numerics.threads()).solve(labels.get(), starts, epsilon, monitor);
      results.forEach(result -> warnIfLoose(result, numerics, monitor));
      return Optional.of(results);
    } catch (NoBound e) {
      return beyondDoubles(e, core);
    }
  }

  /** Nothing if elimination may still do it, and else an error. */
  private static <T> Optional<T> beyondDoubles(NoBound cause, Core core) {
    if (cause.isOutOfRange()) {
      return Optional.empty();
    }
    throw Failures.limit(
        "a system of "
            + Words.count(core.states(), "equation")
            + " cannot be solved: "
            + cause.getMessage()
            + "; raise --memory, or make the model smaller");
  }

  /** Says so if a solve got no bound as small as was asked for. */
  public static void warnIfLoose(CoreResult result, Numerics numerics, Monitor monitor) {
    if (result.share() > numerics.tolerance()) {
      monitor.warn(
          "rounding keeps a linear system from the relative error of "
              + Numbers.text(numerics.tolerance())
              + "; the bound given with each value holds");
    }
  }

  public static FragmcException noGradient(NoBound cause) {
    return Failures.unsupported(
        "there is no gradient at this point, as "
            + cause.getMessage()
            + "; a closed form from fragmc check --solver elimination has one");
  }
}
