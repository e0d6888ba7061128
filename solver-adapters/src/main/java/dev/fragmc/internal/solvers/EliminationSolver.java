package dev.fragmc.internal.solvers;

import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.SolverSettings;

/** The default backend: state elimination on the circuit. It has no limit on parameters. */
public final class EliminationSolver extends InProcessSolver {
  public static final String NAME = "elimination";

  public EliminationSolver() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String version(SolverSettings settings) {
    return "built in";
  }

  @Override
  public int maxParameters() {
    return Integer.MAX_VALUE;
  }

  @Override
  public boolean needsStochasticRows() {
    return false;
  }

  @Override
  public boolean expandsResults() {
    return false;
  }

  @Override
  Solution solveShape(Problem shape, Settings settings) {
    return new Solutions.Computed(Elimination.solve(shape, settings.monitor()));
  }
}
