package dev.fragmc.internal.bounds;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Grows a submodel and solves it in turn, for as long as it is allowed to. */
public final class BoundSearch {
  private static final double GROWTH = 1.6;
  private static final int FIRST_SIZE = 16;

  /** Why the search ended. */
  public enum End {
    EXACT,
    INVARIANT,
    TIME,
    STATES,
    MEMORY,
    INTERRUPTED
  }

  /** A bound, and when it was found. */
  public record Step(double seconds, Bound bound) {}

  /** Every bound in turn; the last is the best. */
  public record Outcome(List<Step> steps, End end) {
    public Bound best() {
      return steps.get(steps.size() - 1).bound();
    }
  }

  private final Explorable model;
  private final Submodel submodel;
  private final Frontier frontier;
  private final List<Step> steps = new ArrayList<>();
  private final long start = System.nanoTime();

  public BoundSearch(Explorable model, Invariant invariant) {
    this.model = model;
    submodel = new Submodel(model);
    frontier = new Frontier(model, submodel, invariant);
  }

  /**
   * Searches until a limit, which is that of {@code monitor} for time. A limit is no failure here.
   */
  public Outcome run(long maxStates, Monitor monitor, Consumer<Step> listener) {
    Assessment assessment = Assessment.of(model, submodel, Monitor.silent());
    steps.add(new Step(0, assessment.bound()));
    try {
      while (!assessment.bound().complete()) {
        int before = submodel.expansions();
        frontier.reset(assessment.escapes());
        frontier.growTo(
            Math.min(maxStates, Math.max(FIRST_SIZE, (long) (GROWTH * before))), monitor);
        if (submodel.expansions() == before) {
          return new Outcome(steps, before >= maxStates ? End.STATES : End.INVARIANT);
        }
        assessment = Assessment.of(model, submodel, monitor);
        steps.add(
            new Step(
                (System.nanoTime() - start) / 1e9,
                assessment.bound().atLeastAsTightAs(steps.get(steps.size() - 1).bound())));
        listener.accept(steps.get(steps.size() - 1));
      }
      return new Outcome(steps, End.EXACT);
    } catch (OutOfMemoryError e) {
      return new Outcome(steps, End.MEMORY);
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.LIMIT) {
        throw e;
      }
      return new Outcome(steps, monitor.isStopped() ? End.INTERRUPTED : End.TIME);
    }
  }

  /**
   * A bound of this search as closed forms: the lower one and, for a probability, the upper one.
   */
  public Document closedForms(Bound bound, FragmentedSolver solver, Monitor monitor) {
    return BoundFormulas.of(model, submodel, bound.states(), solver, monitor);
  }
}
