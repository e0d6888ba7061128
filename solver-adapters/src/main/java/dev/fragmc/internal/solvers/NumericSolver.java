package dev.fragmc.internal.solvers;

import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.SolverSettings;
import java.util.Collections;
import java.util.List;

/** The backend whose piece stays in the result as a sparse linear system. */
public final class NumericSolver implements Backend {
  public NumericSolver() {}

  @Override
  public String name() {
    return SolveReport.NUMERIC;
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
  public boolean expandsResults() {
    return false;
  }

  @Override
  public boolean keepsPieces() {
    return true;
  }

  @Override
  public List<Solution> solve(List<Piece> pieces, SolverSettings settings) {
    return Collections.nCopies(
        pieces.size(), Solution.failed("it gives values at points, and no formula"));
  }
}
