package dev.fragmc.internal.checker;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.solvers.Settings;
import java.util.ArrayList;
import java.util.List;

/** The partition of one reachability problem that a property gives rise to. */
public record Partitioning(Partition partition, int alpha) {
  /** The partitions for a property, of which there is none if the graph alone decides it. */
  public static List<Partitioning> of(
      BuiltModel model, Question question, Strategy strategy, Settings settings) {
    FragmentedSolver solver =
        new FragmentedSolver(
            strategy.alpha() == Strategy.UNSET ? strategy.withAlpha(Strategy.AUTO) : strategy,
            settings);
    List<Partitioning> found = new ArrayList<>();
    ProblemSolver recorder =
        problem -> {
          int alpha = solver.alphaFor(problem);
          found.add(
              new Partitioning(
                  new Partition(problem.inCopy(), alpha, strategy.startRule(), settings.monitor()),
                  alpha));
          return ProblemSolver.direct(settings.monitor()).solve(problem);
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
