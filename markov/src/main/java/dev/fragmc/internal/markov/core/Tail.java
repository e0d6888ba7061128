package dev.fragmc.internal.markov.core;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.internal.markov.elimination.Forecast;
import java.util.BitSet;
import java.util.Optional;

/** Solves in closed form the states of a problem that come after all that is costly in it. */
public final class Tail {
  /** A longer formula would take more time at each point than the states that it replaces. */
  private static final int MAX_OPERATIONS = 200_000;

  /**
   * What is left once a tail is solved.
   *
   * @param rest earns, on a step into the tail, the result from there
   * @param operations those of the tail's formulae
   */
  public record Split(Problem rest, int operations) {}

  private Tail() {}

  /** The split of a problem that has exits and one result, if it has a tail. */
  public static Optional<Split> of(Problem problem, Monitor monitor) {
    if (problem.results() != 1 || problem.exits() == 0 || problem.isConstant()) {
      return Optional.empty();
    }
    BitSet tail = new Forecast(problem, monitor).tail(MAX_OPERATIONS);
    if (tail.isEmpty() || tail.get(0)) {
      return Optional.empty();
    }
    int[] inTail = tail.stream().toArray();
    int[] numbers = new int[problem.states()];
    Program formulae = Elimination.solveFrom(own(problem, inTail, numbers), inTail.length, monitor);
    int[] values = formulae.copyTo(problem.circuit());
    return Optional.of(new Split(rest(problem, tail, numbers, values), formulae.operations()));
  }

  private static Problem own(Problem problem, int[] states, int[] numbers) {
    Matrix rows = problem.rows();
    for (int i = 0; i < states.length; i++) {
      numbers[states[i]] = i;
    }
    Problem.Builder own = new Problem.Builder(problem.circuit());
    for (int state : states) {
      for (int e = rows.start(state); e < rows.end(state); e++) {
        int exit = rows.target(e) - problem.states();
        own.add(exit < 0 ? numbers[rows.target(e)] : states.length + exit, rows.weight(e));
      }
      own.endState(problem.origins()[state], problem.reward(state), problem.looping().get(state));
    }
    return own.build(problem.exits(), problem.wantedExits(), problem.rewards() != null);
  }

  private static Problem rest(Problem problem, BitSet tail, int[] numbers, int[] values) {
    Circuit circuit = problem.circuit();
    Matrix rows = problem.rows();
    int[] states = States.complement(tail, problem.states()).stream().toArray();
    for (int i = 0; i < states.length; i++) {
      numbers[states[i]] = i;
    }
    Problem.Builder rest = new Problem.Builder(circuit);
    for (int state : states) {
      int earned = problem.reward(state);
      for (int e = rows.start(state); e < rows.end(state); e++) {
        int target = rows.target(e);
        boolean stays = target < problem.states() && !tail.get(target);
        rest.add(stays ? numbers[target] : states.length, rows.weight(e));
        if (tail.get(target)) {
          earned = circuit.add(earned, circuit.multiply(rows.weight(e), values[numbers[target]]));
        } else if (!stays && target - problem.states() < problem.wantedExits()) {
          earned = circuit.add(earned, rows.weight(e));
        }
      }
      rest.endState(problem.origins()[state], earned, true);
    }
    return rest.build(1, 0, true);
  }
}
