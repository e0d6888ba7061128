package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.solvers.Backend;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How problems are cut up and solved.
 *
 * @param alpha the fragment threshold, or {@link #AUTO} or {@link #UNSET}
 * @param beta with no threshold set, a model with at most so many parameters is solved whole
 * @param pieceParameters replaces every backend's own limit on parameters, unless it is 0
 * @param method the partitioner; with none, a threshold implies the paper's, and else all compete
 */
public record Strategy(
    int alpha,
    int beta,
    StartRule startRule,
    SolverChoice choice,
    int pieceParameters,
    boolean fallsBack,
    Cut.@Nullable Method method) {
  /** Search for the best cut. */
  public static final int AUTO = -1;

  /** Leave it to β whether to fragment, and then search. */
  public static final int UNSET = 0;

  public static final int DEFAULT_BETA = 20;

  public Strategy(
      int alpha,
      int beta,
      StartRule startRule,
      SolverChoice choice,
      int pieceParameters,
      boolean fallsBack) {
    this(alpha, beta, startRule, choice, pieceParameters, fallsBack, null);
  }

  public static Strategy defaults() {
    return new Strategy(
        UNSET, DEFAULT_BETA, StartRule.FIRST, SolverChoice.automatic(List.of()), 0, true);
  }

  public Strategy withAlpha(int other) {
    return new Strategy(other, beta, startRule, choice, pieceParameters, fallsBack, method);
  }

  public Strategy withChoice(SolverChoice other) {
    return new Strategy(alpha, beta, startRule, other, pieceParameters, fallsBack, method);
  }

  public Strategy withStartRule(StartRule other) {
    return new Strategy(alpha, beta, other, choice, pieceParameters, fallsBack, method);
  }

  public Strategy withMethod(Cut.Method other) {
    return new Strategy(alpha, beta, startRule, choice, pieceParameters, fallsBack, other);
  }

  /** Whether a circuit's problems are cut in a way that has to be searched for. */
  boolean searches(Circuit circuit) {
    return method == null
        ? alpha == AUTO || (alpha == UNSET && circuit.declaredParameters() > beta)
        : method == Cut.Method.THRESHOLD && alpha <= 0;
  }

  /** The cut of a problem for which there is no search. */
  Cut cutOf(Problem problem) {
    if (method == Cut.Method.STRUCTURAL) {
      return alpha > 0 ? new Cut(method, alpha) : Cut.structural(problem);
    }
    return alpha > 0 && method != Cut.Method.NONE ? Cut.threshold(alpha) : Cut.WHOLE;
  }

  /**
   * Whether eliminating a problem, with the trials of such a search, is past the default budget.
   */
  boolean isTooCostly(Problem problem, Monitor monitor) {
    return Budget.DEFAULT.isExceededBy(
        problem, searches(problem.circuit()) ? CutSearch.LEAST_SOLVES : 1, monitor);
  }

  int maxParameters(Backend solver) {
    return pieceParameters > 0 ? pieceParameters : solver.maxParameters();
  }
}
