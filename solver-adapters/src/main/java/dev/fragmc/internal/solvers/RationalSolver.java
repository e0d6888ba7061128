package dev.fragmc.internal.solvers;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Fraction;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.SolverSettings;
import java.util.List;
import java.util.Optional;

/** Elimination over multivariate rational functions: one reduced fraction for each result. */
public final class RationalSolver extends InProcessSolver {
  /** About a second's work. A piece that needs more is better off fragmented again. */
  private static final long BUDGET = 5_000_000;

  private static final class TimeIsUp extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  public RationalSolver() {}

  @Override
  public String name() {
    return "rational";
  }

  @Override
  public String version(SolverSettings settings) {
    return "built in, on Rings";
  }

  @Override
  Solution solveShape(Problem shape, Settings settings) {
    long start = System.nanoTime();
    Optional<List<Fraction>> fractions;
    try {
      fractions =
          Fractions.of(
              Elimination.solve(shape, settings.monitor()),
              BUDGET,
              () -> {
                settings.monitor().check();
                if (System.nanoTime() - start > settings.timeout().toNanos()) {
                  throw new TimeIsUp();
                }
              });
    } catch (TimeIsUp e) {
      return Solution.failed("no answer in " + Monitor.seconds(settings.timeout()) + " s");
    }
    if (fractions.isEmpty()) {
      return new Solutions.Failed("its fractions grew past the budget", true);
    }
    Circuit circuit = shape.circuit().sibling();
    return new Solutions.Computed(
        new Program(
            circuit,
            fractions.get().stream().mapToInt(fraction -> fraction.horner(circuit)).toArray()));
  }
}
