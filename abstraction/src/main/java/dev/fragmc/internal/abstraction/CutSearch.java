package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.reconstruction.Reconstruction;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.RationalSolver;
import dev.fragmc.internal.solvers.Shapes;
import dev.fragmc.internal.solvers.Solvers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Picks how to cut a problem up, by solving it whole, along its structure, and with a few
 * thresholds. The count of operations is not smooth in α, so hill climbing would stop short. The
 * effort depends on sizes alone, never on time, which keeps results reproducible.
 */
public final class CutSearch {
  /**
   * The outcome.
   *
   * @param cut what to solve with
   * @param fragmented the best cut with a partitioner, which is the same unless that costs too much
   */
  public record Verdict(Cut cut, Cut fragmented) {
    static Verdict of(Cut cut) {
      return new Verdict(cut, cut);
    }
  }

  /** The trials that any search makes, and the solve that follows. */
  static final int LEAST_SOLVES = 4;

  private static final int[] THOROUGH = {5, 2, 3, 4, 6, 7, 8, 10, 12, 15, 20, 30, 1};
  private static final int[] BRIEF = {5, 10, 20};
  private static final int[] POLYNOMIAL = {3, 1, 2, 5, 8};
  private static final int THOROUGH_TRANSITIONS = 2_000;
  private static final int BRIEF_TRANSITIONS = 50_000;

  /** A partition that leaves nine tenths of more states than this is not worth a trial. */
  private static final int HARDLY_FRAGMENTED_STATES = 100;

  /** Fragments are kept if their formula is at most this many times the least. */
  private static final double ALLOWANCE = 1.1;

  private record Trial(Cut cut, int operations, boolean hasSeveralParts) {}

  private final Problem problem;
  private final Pinning pinning;
  private final Strategy strategy;
  private final Strategy trialStrategy;
  private final Dispatcher dispatcher;
  private final Monitor monitor;
  private final boolean polynomial;
  private final List<Trial> trials = new ArrayList<>();

  /**
   * Selectors have no part in the trials, so that giving a fragment its backend never changes the
   * fragments. The polynomial backends all give reduced fractions, so ours predicts the others.
   */
  CutSearch(Problem problem, Pinning pinning, Strategy strategy, Dispatcher dispatcher) {
    this.problem = problem;
    this.pinning = pinning.unnamed();
    this.strategy = strategy;
    this.dispatcher = dispatcher;
    monitor = dispatcher.settings().monitor();
    Backend usual = strategy.choice().usual();
    polynomial = usual.expandsResults();
    trialStrategy =
        new Strategy(
            0,
            0,
            strategy.startRule(),
            SolverChoice.only(polynomial ? new RationalSolver() : Solvers.standard()),
            strategy.maxParameters(usual),
            true);
  }

  Verdict verdict() {
    Cut fallback = Cut.threshold(Cut.DEFAULT_ALPHA);
    if (strategy.choice().mayKeepPieces()) {
      return Verdict.of(fallback);
    }
    boolean compares = strategy.method() == null;
    boolean mayBeWhole = compares && (!polynomial || fitsWhole());
    if (mayBeWhole) {
      attempt(Cut.WHOLE);
    }
    if (compares && fragments(Cut.structural(problem))) {
      attempt(Cut.structural(problem));
    }
    tryThresholds();
    Trial best = bestFragmented();
    Cut fragmented = best == null ? fallback : best.cut();
    boolean keepsFragments =
        !mayBeWhole || strategy.choice().selectsPieces() || (best != null && isAffordable(best));
    return new Verdict(keepsFragments ? fragmented : Cut.WHOLE, fragmented);
  }

  private boolean fitsWhole() {
    return Shapes.stochastic(problem.inCopy(), "trial").probabilityParameters()
        <= strategy.maxParameters(strategy.choice().usual());
  }

  private void tryThresholds() {
    int transitions = problem.rows().entries();
    if (transitions > BRIEF_TRANSITIONS
        || (problem.states() > HARDLY_FRAGMENTED_STATES
            && !fragments(Cut.threshold(Cut.DEFAULT_ALPHA)))) {
      return;
    }
    for (int alpha :
        polynomial ? POLYNOMIAL : transitions <= THOROUGH_TRANSITIONS ? THOROUGH : BRIEF) {
      attempt(Cut.threshold(alpha));
      // Shared equations hardly depend on the threshold, so a second one would not tip the scale.
      if (!polynomial && affordableStructure() != null) {
        return;
      }
    }
  }

  /** Whether a cut makes fragments to speak of. */
  private boolean fragments(Cut cut) {
    int parts =
        cut.partitioner(strategy.startRule())
            .partition(
                cut.method() == Cut.Method.THRESHOLD ? problem.inCopy() : problem,
                pinning.pinned(),
                monitor)
            .fragments()
            .size();
    return parts < (problem.states() > HARDLY_FRAGMENTED_STATES ? 0.9 : 1) * problem.states();
  }

  private void attempt(Cut cut) {
    Problem copy = problem.inCopy();
    Composer composer =
        new Composer(
            new Composer.Workshop(
                trialStrategy,
                dispatcher,
                new Naming(),
                new Cores(Numerics.defaults(), monitor),
                new Effects()),
            pinning,
            0,
            "trial");
    Program program = new Program(copy.circuit(), composer.solve(copy, cut));
    int operations =
        (composer.isPlain() && program.operations() > 0
                ? Reconstruction.smaller(program, dispatcher.settings().threads(), monitor)
                    .orElse(program)
                : program)
            .operations();
    trials.add(new Trial(cut, operations, composer.report(copy).top().states() > 1));
  }

  private boolean isAffordable(Trial trial) {
    return trials.stream().allMatch(other -> trial.operations() <= ALLOWANCE * other.operations());
  }

  private @Nullable Trial affordableStructure() {
    for (Trial trial : trials) {
      if (trial.cut().method() == Cut.Method.STRUCTURAL && isAffordable(trial)) {
        return trial;
      }
    }
    return null;
  }

  /**
   * Among the affordable, the model's own parts come first, and one fragment of everything last.
   */
  private @Nullable Trial bestFragmented() {
    Trial best = affordableStructure();
    if (best != null) {
      return best;
    }
    for (Trial trial : trials) {
      if (trial.cut().method() != Cut.Method.NONE && (best == null || isBetter(trial, best))) {
        best = trial;
      }
    }
    return best;
  }

  private boolean isBetter(Trial trial, Trial other) {
    boolean preferred = trial.hasSeveralParts() && isAffordable(trial);
    return preferred == (other.hasSeveralParts() && isAffordable(other))
        ? trial.operations() < other.operations()
        : preferred;
  }
}
