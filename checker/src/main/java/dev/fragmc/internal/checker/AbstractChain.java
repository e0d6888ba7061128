package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.AbstractModel;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.written.WrittenChain;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** The abstract model of a property, as a DTMC whose weights are the results of its fragments. */
public final class AbstractChain {
  private AbstractChain() {}

  /** The chain in which reaching "goal" has the property's value, as a probability or a reward. */
  public static WrittenChain of(
      BuiltModel model, Question question, Partitioning.Finder finder, Monitor monitor) {
    Partitioning partitioning = finder.partition(problemOf(model, question, monitor));
    monitor.phase("solving fragments");
    Problem problem = new AbstractModel(partitioning.partition()).eliminated(monitor);
    Circuit circuit = problem.circuit();
    int states = problem.states() + problem.exits();
    int[] rewards = new int[states];
    Matrix rows = problem.rows();
    Matrix.Builder matrix = new Matrix.Builder(circuit);
    for (int state = 0; state < states; state++) {
      monitor.check();
      if (state >= problem.states()) {
        matrix.add(state, Circuit.ONE);
      } else {
        int sum = problem.looping().get(state) ? rows.rowSum(circuit, state) : Circuit.ONE;
        for (int e = rows.start(state); e < rows.end(state); e++) {
          matrix.add(rows.target(e), circuit.divide(rows.weight(e), sum));
        }
        rewards[state] = circuit.divide(problem.reward(state), sum);
      }
      matrix.endRow();
    }
    boolean earns = problem.rewards() != null;
    return new WrittenChain(
        "Written by fragmc: an abstract model, in which "
            + (earns ? "R" : "P")
            + "=? [ F \"goal\" ] is "
            + question.text().replaceAll("\\s+", " "),
        circuit,
        new Chain(matrix.build(), false),
        States.of(0),
        new BitSet(),
        Map.of("goal", States.of(problem.states())),
        earns ? List.of(new WrittenChain.Rewards("reward", rewards, new int[states])) : List.of(),
        state ->
            state < problem.states() && !partitioning.names().get(state).isEmpty()
                ? " the fragment " + partitioning.names().get(state)
                : "");
  }

  /** The one problem whose result is the property's value, with nothing done to it afterwards. */
  private static Problem problemOf(BuiltModel model, Question question, Monitor monitor) {
    List<Problem> problems = new ArrayList<>();
    IntArrayList results = new IntArrayList();
    ProblemSolver recorder =
        new ProblemSolver() {
          @Override
          public boolean takesAnySize() {
            return true;
          }

          @Override
          public int solve(Problem problem) {
            if (!problems.isEmpty()) {
              throw notOneProblem();
            }
            problems.add(problem.inCopy());
            results.add(problem.circuit().unknown("result"));
            return results.topInt();
          }
        };
    BitSet initial = model.chain().initial();
    int[] values;
    try {
      // With rounded constants in its weights, a row would no longer sum to 1 at every point.

      values =
          new Evaluator(
                  new Context(
                      model.chain().inCopy(Rounding.NONE),
                      model.reducing(recorder, monitor),
                      monitor))
              .values(question.boundQuery(), initial);
    } catch (PointNeeded | TooClose e) {
      throw notOneProblem();
    }
    if (problems.isEmpty()
        || initial.stream().anyMatch(state -> values[state] != results.topInt())) {
      throw notOneProblem();
    }
    return problems.get(0);
  }

  private static FragmcException notOneProblem() {
    return Failures.unsupported(
        "it has no abstract model of its own, as its value is not the result of one reachability"
            + " problem from one state; that takes a property such as P=? [ a U b ] or R=? [ F b ]"
            + " that the graph alone does not decide");
  }
}
