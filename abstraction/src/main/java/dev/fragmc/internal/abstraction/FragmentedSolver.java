package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Solves the problems of a run's properties, each whole or through fragments as the strategy says.
 */
public final class FragmentedSolver {
  private final Strategy strategy;
  private final Dispatcher dispatcher;
  private final Dispatcher trials;

  /** Fails at once, saying how to get it, if a backend that may be chosen is missing. */
  public FragmentedSolver(Strategy strategy, Settings settings) {
    this.strategy = strategy;
    dispatcher = new Dispatcher(settings);
    trials =
        new Dispatcher(
            new Settings(
                settings.timeout(),
                settings.threads(),
                List.of(),
                Map.of(),
                null,
                settings.monitor().withoutWarnings()));
    for (Backend solver : strategy.choice().solvers()) {
      solver.requireTool(settings);
    }
  }

  /** The threshold for a problem, or 0 to solve it whole. */
  public int alphaFor(Problem problem) {
    if (strategy.alpha() == Strategy.UNSET
        && problem.circuit().parameters().size() <= strategy.beta()) {
      return 0;
    }
    return strategy.alpha() > 0 ? strategy.alpha() : AlphaSearch.best(problem, strategy, trials);
  }

  /** Starts on one property, whose files are named after {@code label}. */
  public Derivation derivation(String label) {
    return new Derivation(label);
  }

  /** The solving for one property: its problems share one numbering of fragments. */
  public final class Derivation {
    private final String label;
    private final Naming naming = new Naming();
    private final List<SolveReport> reports = new ArrayList<>();
    private int lastId;
    private boolean plain = true;

    private Derivation(String label) {
      this.label = label;
    }

    /** The problem's first result, as a node of its circuit. */
    public int solve(Problem problem) {
      Composer composer =
          new Composer(
              strategy,
              dispatcher,
              naming,
              lastId,
              reports.isEmpty() ? label : label + "." + (reports.size() + 1));
      int result = composer.solve(problem, alphaFor(problem))[0];
      lastId = composer.lastId();
      plain &= composer.isPlain();
      reports.add(composer.report(problem));
      return result;
    }

    /**
     * Whether every problem was solved whole, into shared equations. Otherwise the result has a
     * form that was asked for, fragments or a backend's fraction, and should keep it.
     */
    public boolean isPlain() {
      return plain;
    }

    public Naming naming() {
      return naming;
    }

    public List<SolveReport> reports() {
      return reports;
    }
  }
}
