package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.lumping.WeakLumping;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks each problem by weak lumping before another solver gets it. States of different {@code
 * kinds}, which are not negative, stay apart.
 */
public record LumpingSolver(ProblemSolver solver, @Nullable IntUnaryOperator kinds, Monitor monitor)
    implements ProblemSolver {
  /** A larger problem in numbers is solved in doubles sooner than it is lumped. */
  private static final int ALWAYS_LUMPED = 20_000;

  @Override
  public int solve(Problem problem) {
    if (problem.states() > ALWAYS_LUMPED
        && problem.isConstant()
        && budget().isExceededBy(problem, monitor)) {
      return solver.solve(problem);
    }
    monitor.phase("lumping");
    return solver.solve(WeakLumping.reduce(problem, kinds, monitor));
  }

  @Override
  public Budget budget() {
    return solver.budget();
  }

  @Override
  public boolean takesAnySize() {
    return solver.takesAnySize();
  }

  @Override
  public OptionalInt average(Problem recurrent) {
    return solver.average(recurrent);
  }

  @Override
  public void solvedElsewhere(SolveReport report) {
    solver.solvedElsewhere(report);
  }
}
