package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.solvers.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Solves a model's properties under one setting after another, each with its own time limit. */
public final class AlphaSweep {
  private static final double WARM_UP_SECONDS = 1;

  /** One setting and what it gave. */
  public record Trial(String solver, StartRule start, int alpha, Entry entry, double seconds) {
    /** The size of the formula, or NaN if there is none. */
    public double operations() {
      return entry.form().map(form -> (double) form.operations()).orElse(Double.NaN);
    }

    /** Why it failed, unless that was only for want of time or memory. */
    public Optional<FragmcException> fault() {
      return entry.finding() instanceof Entry.Failed failed
              && failed.failure().kind() != FragmcException.Kind.LIMIT
          ? Optional.of(failed.failure())
          : Optional.empty();
    }
  }

  private record Setting(Question question, String solver, Strategy strategy) {}

  private final BuiltModel model;
  private final Function<Monitor, Settings> settings;
  private final @Nullable Duration limit;
  private final List<Setting> plan = new ArrayList<>();

  /** A sweep with no settings yet; {@code settings} says how backends run under a monitor. */
  public AlphaSweep(
      BuiltModel model, Function<Monitor, Settings> settings, @Nullable Duration limit) {
    this.model = model;
    this.settings = settings;
    this.limit = limit;
  }

  /** Adds every property under each rule and threshold. It fails if a backend is missing. */
  public void add(
      String solver, Strategy base, List<StartRule> rules, int[] thresholds, Monitor monitor) {
    base.choice().solvers().forEach(needed -> needed.requireTool(settings.apply(monitor)));
    for (Question question : model.questions()) {
      for (StartRule rule : rules) {
        for (int alpha : thresholds) {
          plan.add(new Setting(question, solver, base.withAlpha(alpha).withStartRule(rule)));
        }
      }
    }
  }

  /** Hands over each trial as it ends. A setting that fails or runs out of time is a trial too. */
  public void run(Monitor overall, Consumer<Trial> listener) {
    overall.phase("sweeping");
    for (int i = 0; i < plan.size(); i++) {
      overall.progress(i, plan.size());
      Trial trial = attempt(plan.get(i), overall);
      if ((i == 0 || !plan.get(i - 1).solver().equals(trial.solver()))
          && trial.seconds() < WARM_UP_SECONDS
          && trial.entry().form().isPresent()) {
        // A backend's first run mostly times the loading of its classes.
        trial = attempt(plan.get(i), overall);
      }
      listener.accept(trial);
    }
  }

  /** The trial with the fewest operations, and the first of several such. */
  public static Optional<Trial> best(List<Trial> trials) {
    return trials.stream()
        .filter(trial -> trial.entry().form().isPresent())
        .min(Comparator.comparingDouble(Trial::operations));
  }

  /**
   * Each setting has a solver of its own, so that none gains from shapes that another has solved.
   */
  private Trial attempt(Setting setting, Monitor overall) {
    int alpha = setting.strategy().alpha();
    Monitor monitor =
        new Monitor(
            new Observer() {
              @Override
              public void warning(String message) {
                overall.warn("alpha " + alpha + ": " + message);
              }
            },
            limit);
    long start = System.nanoTime();
    Entry entry;
    try {
      entry =
          monitor.within(
              () ->
                  new Analysis(
                          model,
                          new FragmentedSolver(setting.strategy(), settings.apply(monitor)),
                          monitor)
                      .answer(setting.question(), setting.solver() + "-alpha" + alpha));
    } catch (FragmcException e) {
      entry = Agenda.unanswered(setting.question(), e);
    }
    return new Trial(
        setting.solver(),
        setting.strategy().startRule(),
        alpha,
        entry,
        (System.nanoTime() - start) / 1e9);
  }
}
