package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Shrinks a reachability problem by weak bisimulation, to which the number of steps is invisible.
 *
 * <p>The coarsest weak bisimulation takes O(mn) (Baier and Hermanns 1997). This gets most of it in
 * O(m log n) a round: it skips states that have one way out and no reward, lumps the rest on their
 * probabilities given that they move, and repeats while that pays.
 */
public final class WeakLumping {
  /** Another round follows only one that removed a tenth of the states. */
  private static final double PAYS = 0.9;

  private WeakLumping() {}

  /** A problem with the same results. */
  public static Problem reduce(Problem problem, Monitor monitor) {
    Problem current = withoutSilentStates(problem);
    for (int before = Integer.MAX_VALUE;
        current.states() > 1 && current.states() < PAYS * before; ) {
      before = current.states();
      current = withoutSilentStates(lumped(current, monitor));
    }
    return current;
  }

  private static Problem withoutSilentStates(Problem problem) {
    Matrix rows = problem.rows();
    int[] standIn = new int[problem.states() + problem.exits()];
    boolean any = false;
    for (int state = 0; state < standIn.length; state++) {
      boolean silent =
          state < problem.states()
              && rows.end(state) - rows.start(state) == 1
              && problem.reward(state) == Circuit.ZERO;
      standIn[state] = silent ? rows.target(rows.start(state)) : state;
      any |= silent;
    }
    // Every state reaches an exit, so silent states form no cycle.
    for (int state = 0; state < problem.states(); state++) {
      int end = state;
      while (standIn[end] != end) {
        end = standIn[end];
      }
      for (int on = state; on != end; ) {
        int next = standIn[on];
        standIn[on] = end;
        on = next;
      }
    }
    return any && standIn[0] < problem.states() ? merged(problem, standIn) : problem;
  }

  private static Problem lumped(Problem problem, Monitor monitor) {
    int[] entries = new int[problem.rows().entries()];
    Arrays.setAll(entries, entry -> entry);
    int[] blockOf =
        Refinement.blocks(
            problem.rows().withWeights(entries).transposed(),
            signatures(PrimeField.FIRST, problem),
            () -> signatures(PrimeField.SECOND, problem),
            monitor);
    int[] representatives = Refinement.representatives(blockOf);
    int[] standIn = new int[problem.states() + problem.exits()];
    Arrays.setAll(
        standIn, state -> state < blockOf.length ? representatives[blockOf[state]] : state);
    return representatives.length == problem.states() ? problem : merged(problem, standIn);
  }

  /** Each entry's probability given that its state moves; the reward and the exits are the key. */
  private static Signatures signatures(PrimeField field, Problem problem) {
    Circuit circuit = problem.circuit();
    Matrix rows = problem.rows();
    Signatures signatures =
        new Signatures(field, new long[rows.entries()], new long[problem.states()]);
    for (int state = 0; state < problem.states(); state++) {
      long scale = problem.looping().get(state) ? inverseSum(field, problem, state) : field.one();
      signatures.addToKey(
          state, 0, field.multiply(scale, circuit.fingerprint(problem.reward(state), field)));
      for (int e = rows.start(state); e < rows.end(state); e++) {
        signatures.weights()[e] = field.multiply(scale, circuit.fingerprint(rows.weight(e), field));
        if (rows.target(e) >= problem.states()) {
          signatures.addToKey(state, rows.target(e), signatures.weights()[e]);
        }
      }
    }
    return signatures;
  }

  private static long inverseSum(PrimeField field, Problem problem, int state) {
    long sum = 0;
    for (int e = problem.rows().start(state); e < problem.rows().end(state); e++) {
      sum = field.add(sum, problem.circuit().fingerprint(problem.rows().weight(e), field));
    }
    return field.inverse(sum);
  }

  /** The problem on the stand-ins that the initial state's reaches. */
  private static Problem merged(Problem problem, int[] standIn) {
    Matrix rows = problem.rows();
    int[] numbers = new int[problem.states()];
    IntArrayList order = IntArrayList.of(standIn[0]);
    numbers[standIn[0]] = 1;
    for (int i = 0; i < order.size(); i++) {
      for (int e = rows.start(order.getInt(i)); e < rows.end(order.getInt(i)); e++) {
        int target = standIn[rows.target(e)];
        if (target < numbers.length && numbers[target] == 0) {
          order.add(target);
          numbers[target] = order.size();
        }
      }
    }
    Problem.Builder builder = new Problem.Builder(problem.circuit());
    for (int i = 0; i < order.size(); i++) {
      int state = order.getInt(i);
      for (int e = rows.start(state); e < rows.end(state); e++) {
        int target = standIn[rows.target(e)];
        builder.add(
            target < numbers.length ? numbers[target] - 1 : order.size() + target - numbers.length,
            rows.weight(e));
      }
      builder.endState(
          problem.origins()[state], problem.reward(state), problem.looping().get(state));
    }
    return builder.build(problem.exits(), problem.wantedExits(), problem.rewards() != null);
  }
}
