package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.abstraction.Effects;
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
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Solves a model's properties under one setting after another, each with its own time limit. */
public final class Sweep {
  private static final double WARM_UP_SECONDS = 1;

  /**
   * One setting and what it gave.
   *
   * @param alpha the threshold that was set, or 0
   * @param asked false for a setting that is tried only to compare the others with
   */
  public record Trial(
      String solver,
      Cut.Method partitioner,
      StartRule start,
      int alpha,
      boolean asked,
      Entry entry,
      double seconds) {
    /** The size of the formula, or NaN if there is none. */
    public double operations() {
      return entry.form().map(form -> (double) form.operations()).orElse(Double.NaN);
    }

    /** Why it failed, unless it was not asked for, or that was only for want of time or memory. */
    public Optional<FragmcException> fault() {
      return asked
              && entry.finding() instanceof Entry.Failed failed
              && failed.failure().kind() != FragmcException.Kind.LIMIT
          ? Optional.of(failed.failure())
          : Optional.empty();
    }
  }

  private record Setting(
      Question question, String solver, Cut.Method partitioner, Strategy strategy, boolean asked) {}

  private final BuiltModel model;
  private final Function<Monitor, Settings> settings;
  private final @Nullable Duration limit;
  private final List<Setting> plan = new ArrayList<>();
  private final Effects effects = new Effects();

  /** A sweep with no settings yet; {@code settings} says how backends run under a monitor. */
  public Sweep(BuiltModel model, Function<Monitor, Settings> settings, @Nullable Duration limit) {
    this.model = model;
    this.settings = settings;
    this.limit = limit;
  }

  /**
   * Adds every property under each partitioner, and the paper's under each rule and threshold. With
   * no partitioner, that one is meant, and the others are tried too. It fails if a backend is
   * missing.
   */
  public void add(
      String solver,
      Strategy base,
      List<Cut.Method> partitioners,
      List<StartRule> rules,
      int[] thresholds,
      Monitor monitor) {
    base.choice().solvers().forEach(needed -> needed.requireTool(settings.apply(monitor)));
    for (Question question : model.questions()) {
      for (Cut.Method method : List.of(Cut.Method.NONE, Cut.Method.STRUCTURAL)) {
        if (partitioners.isEmpty() || partitioners.contains(method)) {
          plan.add(
              new Setting(
                  question,
                  solver,
                  method,
                  base.withAlpha(Strategy.UNSET).withMethod(method),
                  !partitioners.isEmpty()));
        }
      }
      if (partitioners.isEmpty() || partitioners.contains(Cut.Method.THRESHOLD)) {
        for (StartRule rule : rules) {
          for (int alpha : thresholds) {
            plan.add(
                new Setting(
                    question,
                    solver,
                    Cut.Method.THRESHOLD,
                    base.withAlpha(alpha).withStartRule(rule),
                    true));
          }
        }
      }
    }
  }

  /** Hands over each trial as it ends. A setting that fails or runs out of time is a trial too. */
  public void run(Monitor overall, Consumer<Trial> listener) {
    overall.phase("sweeping");
    Set<List<Object>> warm = new HashSet<>();
    for (int i = 0; i < plan.size(); i++) {
      overall.progress(i, plan.size());
      Trial trial = attempt(plan.get(i), overall);
      if (warm.add(List.of(trial.solver(), trial.partitioner()))
          && trial.seconds() < WARM_UP_SECONDS
          && trial.entry().form().isPresent()) {
        // The first run of a backend or a partitioner mostly times the loading of its classes.
        trial = attempt(plan.get(i), overall);
      }
      listener.accept(trial);
    }
    if (!plan.isEmpty()) {
      effects.warnOfIdle(model.names(), plan.get(0).strategy().choice(), overall);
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
    String title = alpha > 0 ? "alpha " + alpha : "partitioner " + setting.partitioner().spelling();
    Monitor monitor =
        new Monitor(
            new Observer() {
              @Override
              public void warning(String message) {
                overall.warn(title + ": " + message);
              }
            },
            limit);
    long start = System.nanoTime();
    Entry entry;
    try {
      entry =
          monitor.within(
              () -> {
                FragmentedSolver solver =
                    new FragmentedSolver(setting.strategy(), settings.apply(monitor));
                Entry answer =
                    new Analysis(model, solver, monitor)
                        .answer(
                            setting.question(),
                            setting.solver()
                                + "-"
                                + (alpha > 0 ? "alpha" + alpha : setting.partitioner().spelling()));
                effects.include(solver.effects());
                return answer;
              });
    } catch (FragmcException e) {
      entry = Agenda.unanswered(setting.question(), e);
    }
    return new Trial(
        setting.solver(),
        setting.partitioner(),
        setting.strategy().startRule(),
        alpha,
        setting.asked(),
        entry,
        (System.nanoTime() - start) / 1e9);
  }
}
