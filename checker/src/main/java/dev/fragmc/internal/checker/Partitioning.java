package dev.fragmc.internal.checker;

import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.abstraction.CutSearch;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Pinning;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.Fragment;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.fragmenter.PartitionCheck;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The partition of one reachability problem that a property gives rise to.
 *
 * @param names what the states of each fragment share, which is empty for a single state
 * @param pays false if the automatic choice would rather solve the problem whole
 */
public record Partitioning(Partition partition, Cut cut, List<String> names, boolean pays) {
  /** A smaller partition can be checked by eye, and its run would feel the loading of JGraphT. */
  private static final int MIN_CHECKED_STATES = 1_000;

  private static void check(Partition partition, Monitor monitor) {
    monitor.phase("checking the fragments");
    Optional<String> fault = PartitionCheck.fault(partition, monitor);
    if (fault.isPresent()) {
      throw new IllegalStateException("the partition is not valid: " + fault.get());
    }
  }

  /** Partitions the problems of a model's properties, also those that would be solved whole. */
  public static final class Finder {
    private final BuiltModel model;
    private final Strategy strategy;
    private final FragmentedSolver solver;
    private final Monitor monitor;

    public Finder(BuiltModel model, Strategy strategy, Settings settings) {
      this.model = model;
      this.strategy =
          strategy.alpha() == Strategy.UNSET ? strategy.withAlpha(Strategy.AUTO) : strategy;
      solver = new FragmentedSolver(this.strategy, settings);
      monitor = settings.monitor();
    }

    /** The partitions for a property, of which there is none if the graph alone decides it. */
    public List<Partitioning> of(Question question) {
      List<Partitioning> found = new ArrayList<>();
      boolean needsValues = !isOneProblem(question.boundQuery());
      ProblemSolver recorder =
          new ProblemSolver() {
            @Override
            public boolean takesAnySize() {
              return true;
            }

            @Override
            public int solve(Problem problem) {
              found.add(partition(problem));
              if (!needsValues || Budget.DEFAULT.isExceededBy(problem, monitor)) {
                return problem.circuit().unknown("core");
              }
              monitor.phase("solving the model");
              return ProblemSolver.direct(monitor).solve(problem);
            }
          };
      try {
        new Evaluator(
                new Context(model.chain().inCopy(), model.reducing(recorder, monitor), monitor))
            .values(question.boundQuery(), model.chain().initial());
      } catch (PointNeeded | TooClose e) {
        // The problems met before the point was needed are all that there is to show.
        return found;
      }
      return found;
    }

    /** Warns of each pin that is in none of the partitions so far. */
    public void warnOfIdlePins() {
      solver.effects().warnOfIdlePins(model.names(), monitor);
    }

    /** Otherwise a later problem may depend on the value of an earlier one. */
    private static boolean isOneProblem(Query query) {
      List<Query> measures = new ArrayList<>();
      Queries.visit(
          query,
          part -> {
            if (part instanceof Query.Measure) {
              measures.add(part);
            }
          });
      return measures.size() == 1
          && measures.get(0) instanceof Query.Measure measure
          && measure.bounds().isEmpty()
          && (measure.kind() == Query.Kind.UNTIL || measure.kind() == Query.Kind.REWARD_UNTIL);
    }

    Partitioning partition(Problem problem) {
      Pinning pinning = new Pinning(problem, model.names(), monitor);
      CutSearch.Verdict verdict = solver.verdictOn(problem, pinning);
      Cut cut = model.names().pins().isEmpty() ? verdict.fragmented() : verdict.cut();
      monitor.phase("fragmenting");
      Partition partition =
          cut.partitioner(strategy.startRule())
              .partition(problem.inCopy(), pinning.pinned(), monitor);
      if (problem.states() >= MIN_CHECKED_STATES) {
        check(partition, monitor);
      }
      monitor.phase("naming the fragments");
      List<String> names = new ArrayList<>();
      for (Fragment fragment : partition.fragments()) {
        if (!fragment.isSingle()) {
          monitor.check();
          solver.effects().pinned(pinning.pinOf(fragment));
        }
        names.add(fragment.isSingle() ? "" : pinning.nameOf(fragment));
      }
      return new Partitioning(partition, cut, names, cut.equals(verdict.cut()));
    }
  }
}
