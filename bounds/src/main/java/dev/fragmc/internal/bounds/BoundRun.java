package dev.fragmc.internal.bounds;

import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One search for a bound, from the choice of an invariant to the closed form, within its time. */
public final class BoundRun {
  /** A formula grows faster than its submodel, so with parameters the submodel is kept small. */
  private static final long PARAMETRIC_STATES = 2_000;

  private static final Duration DEFAULT_TIME = Duration.ofSeconds(30);

  /** How to simulate the traces that an invariant is inferred from. */
  public record Simulation(long traces, long length, long seed) {
    public static final Simulation DEFAULT = new Simulation(1_000, 10_000, 1);
  }

  private final Explorable model;
  private final Monitor overall;
  private final Monitor searching;
  private final Monitor simulating;
  private final boolean parametric;

  /** Starts the clock of a search that may take {@code time}, as far as {@code overall} allows. */
  public BoundRun(Explorable model, @Nullable Duration time, Monitor overall, Observer observer) {
    this.model = model;
    this.overall = overall;
    parametric = !model.model().model().parameters().isEmpty();
    Duration allowed = searchTime(time);
    searching = new Monitor(observer, allowed);
    simulating = new Monitor(observer, allowed.dividedBy(2));
  }

  /** Half of what is left of a limit is kept for the formula, if there is to be one. */
  private Duration searchTime(@Nullable Duration asked) {
    if (overall.limit().isEmpty()) {
      return Objects.requireNonNullElse(asked, DEFAULT_TIME);
    }
    Duration most = Duration.ofNanos(Math.max(0, overall.nanosLeft()) / (parametric ? 2 : 1));
    return asked != null && asked.compareTo(most) < 0 ? asked : most;
  }

  /** Ends the search early, from any thread; the best bound so far stands. */
  public void stop() {
    searching.stop();
    simulating.stop();
  }

  public Invariant infer(Simulation simulation) {
    return InvariantInference.infer(
        model, simulation.traces(), simulation.length(), simulation.seed(), simulating);
  }

  /** Searches inside an invariant, and tells the listener of each better bound. */
  public Found search(
      Invariant invariant, @Nullable Long maxStates, Consumer<BoundSearch.Step> listener) {
    BoundSearch search = new BoundSearch(model, invariant);
    long limit = maxStates != null ? maxStates : parametric ? PARAMETRIC_STATES : Long.MAX_VALUE;
    return new Found(search, search.run(limit, searching, listener));
  }

  /** The end of a search. */
  public final class Found {
    private final BoundSearch search;
    private final BoundSearch.Outcome outcome;

    private Found(BoundSearch search, BoundSearch.Outcome outcome) {
      this.search = search;
      this.outcome = outcome;
    }

    public BoundSearch.Outcome outcome() {
      return outcome;
    }

    /** False if the search ended before any state was explored, so that the bound says nothing. */
    public boolean isInformative() {
      return outcome.steps().size() > 1 || outcome.best().complete();
    }

    /** The best bound as closed forms, computed through fragments; none without parameters. */
    public @Nullable Document closedForms(FragmentedSolver solver) {
      if (!parametric) {
        return null;
      }
      overall.phase("deriving the formula");
      return overall.within(() -> search.closedForms(outcome.best(), solver, overall));
    }
  }
}
