package dev.fragmc.internal.checker;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.fragmenter.PartitionCheck;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The partition of one reachability problem that a property gives rise to. */
public record Partitioning(Partition partition, int alpha) {
  /** A smaller partition can be checked by eye, and its run would feel the loading of JGraphT. */
  private static final int MIN_CHECKED_STATES = 1_000;

  private static void check(Partition partition, Monitor monitor) {
    monitor.phase("checking the fragments");
    Optional<String> fault = PartitionCheck.fault(partition, monitor);
    if (fault.isPresent()) {
      throw new IllegalStateException("the partition is not valid: " + fault.get());
    }
  }

  private static Partitioning of(Problem problem, Strategy strategy, int alpha, Monitor monitor) {
    monitor.phase("fragmenting");
    Partition partition = strategy.partitioner(alpha).partition(problem.inCopy(), monitor);
    if (problem.states() >= MIN_CHECKED_STATES) {
      check(partition, monitor);
    }
    return new Partitioning(partition, alpha);
  }

  /** The partitions for a property, of which there is none if the graph alone decides it. */
  public static List<Partitioning> of(
      BuiltModel model, Question question, Strategy strategy, Settings settings) {
    FragmentedSolver solver =
        new FragmentedSolver(
            strategy.alpha() == Strategy.UNSET ? strategy.withAlpha(Strategy.AUTO) : strategy,
            settings);
    List<Partitioning> found = new ArrayList<>();
    ProblemSolver recorder =
        new ProblemSolver() {
          @Override
          public boolean takesAnySize() {
            return true;
          }

          @Override
          public int solve(Problem problem) {
            found.add(of(problem, strategy, solver.alphaFor(problem), settings.monitor()));
            if (Budget.DEFAULT.isExceededBy(problem, settings.monitor())) {
              return problem.circuit().unknown("core");
            }
            // An operator around this one may need its value.
            settings.monitor().phase("solving the model");
            return ProblemSolver.direct(settings.monitor()).solve(problem);
          }
        };
    try {
      new Evaluator(
              new Context(
                  model.chain().inCopy(),
                  model.reducing(recorder, settings.monitor()),
                  settings.monitor()))
          .values(question.boundQuery(), model.chain().initial());
    } catch (PointNeeded | TooClose e) {
      // The problems met before the point was needed are all that there is to show.
      return found;
    }
    return found;
  }
}
