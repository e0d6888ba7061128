package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Solves the problems of a run's properties, each whole or through fragments as the strategy says.
 */
public final class FragmentedSolver {
  private final Strategy strategy;
  private final Dispatcher dispatcher;
  private final Dispatcher trials;
  private final Effects effects = new Effects();

  /** Fails at once, saying how to get it, if a backend that may be chosen is missing. */
  public FragmentedSolver(Strategy strategy, Settings settings) {
    this.strategy = strategy;

    trials =
        new Dispatcher(
            new Settings(
                settings.timeout(),
                settings.threads(),
                List.of(),
                Map.of(),
                null,
                settings.monitor().withoutWarnings()));
    dispatcher = new Dispatcher(settings, trials);
    for (Backend solver : strategy.choice().solvers()) {
      solver.requireTool(settings);
    }
  }

  /** How a problem is to be cut up. */
  public CutSearch.Verdict verdictOn(Problem problem, Pinning pinning) {
    return verdictOn(
        problem,
        pinning,
        strategy.searches(problem.circuit()) ? strategyFor(problem, strategy) : strategy);
  }

  private CutSearch.Verdict verdictOn(Problem problem, Pinning pinning, Strategy chosen) {
    Budget budget = chosen.choice().budget();
    boolean numeric = budget == Budget.NONE || (budget == Budget.DEFAULT && problem.isConstant());
    boolean unasked = chosen.alpha() == Strategy.UNSET && chosen.method() == null;
    return chosen.searches(problem.circuit()) && !(numeric && unasked)
        ? new CutSearch(problem, pinning, chosen, trials).verdict()
        : CutSearch.Verdict.of(chosen.cutOf(problem));
  }

  /** What the pins and selectors have done so far. */
  public Effects effects() {
    return effects;
  }

  /** Warns of each pin and selector that has had no effect; for when all is solved. */
  public void warnOfIdle(StateNames names) {
    effects.warnOfIdle(names, strategy.choice(), dispatcher.settings().monitor());
  }

  /** A problem that is within the budget gets a closed form, however its pieces turn out. */
  private Strategy strategyFor(Problem problem, Strategy general) {
    return general.choice().budget() != Budget.DEFAULT
            || general.isTooCostly(problem, dispatcher.settings().monitor())
        ? general
        : general.withChoice(general.choice().insisting());
  }

  /** Starts on one property, whose files are named after {@code label}. */
  public Derivation derivation(String label) {
    return derivation(label, StateNames.NONE, Numerics.defaults(), false);
  }

  /**
   * The same with settings for the numeric backend, which no budget calls in if it {@code insists}.
   */
  public Derivation derivation(String label, StateNames names, Numerics numerics, boolean insists) {
    return new Derivation(
        label,
        names,
        numerics,
        insists ? strategy.withChoice(strategy.choice().insisting()) : strategy);
  }

  /** The solving for one property: its problems share one numbering of fragments. */
  public final class Derivation implements ProblemSolver {
    private final Strategy general;
    private final Cores cores;
    private final StateNames names;
    private final String label;
    private final Naming naming = new Naming();
    private final List<SolveReport> reports = new ArrayList<>();
    private int lastId;
    private boolean plain = true;

    private Derivation(String label, StateNames names, Numerics numerics, Strategy general) {
      this.names = names;
      this.label = label;
      this.general = general;
      cores = new Cores(numerics, dispatcher.settings().monitor());
    }

    /** The problem's first result, as a node of its circuit. */
    @Override
    public int solve(Problem problem) {
      Strategy chosen = strategyFor(problem, general);
      Pinning pinning = new Pinning(problem, names, dispatcher.settings().monitor());
      Composer composer = composer(chosen, pinning);
      int result = composer.solve(problem, verdictOn(problem, pinning, chosen).cut())[0];
      record(composer, problem);
      return result;
    }

    @Override
    public OptionalInt average(Problem recurrent) {
      Composer composer =
          composer(
              strategyFor(recurrent, general),
              new Pinning(recurrent, StateNames.NONE, dispatcher.settings().monitor()));
      Optional<int[]> results = composer.average(recurrent);
      results.ifPresent(found -> record(composer, recurrent));
      return results.isPresent() ? OptionalInt.of(results.get()[0]) : OptionalInt.empty();
    }

    private Composer composer(Strategy chosen, Pinning pinning) {
      return new Composer(
          new Composer.Workshop(chosen, dispatcher, naming, cores, effects),
          pinning,
          lastId,
          reports.isEmpty() ? label : label + "." + (reports.size() + 1));
    }

    private void record(Composer composer, Problem problem) {
      lastId = composer.lastId();
      plain &= composer.isPlain();
      reports.add(composer.report(problem));
    }

    @Override
    public Budget budget() {
      return general.choice().budget();
    }

    @Override
    public boolean takesAnySize() {
      return true;
    }

    @Override
    public void solvedElsewhere(SolveReport report) {
      reports.add(report);
    }

    /** A node's formula: a closed form, or one over the systems that the numeric backend kept. */
    public Entry.Finding finding(Circuit circuit, int node, Entry.@Nullable Comparison comparison) {
      int parameters = circuit.declaredParameters();
      if (cores.stages().isEmpty()) {
        return new Entry.Solved(new ClosedForm(new Program(circuit, node), naming), comparison);
      }
      CoredForm form = new CoredForm(circuit, parameters, node, cores.stages(), naming);
      if (form.stages().isEmpty()) {
        // The systems cancelled out, and their unknowns are no parameters of the result.
        Circuit bare = new Circuit(circuit.parameters().subList(0, parameters), circuit.rounding());
        Program program = new Program(bare, form.formula().copyTo(bare));
        return new Entry.Solved(new ClosedForm(program, new Naming()), comparison);
      }
      boolean chosen = general.choice().solvers().stream().anyMatch(Backend::keepsPieces);
      String costly =
          Budget.TOO_COSTLY + (general.searches(circuit) ? ", with the search for fragments" : "");
      return new Entry.Cored(form, comparison, chosen ? "the numeric backend was chosen" : costly);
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
