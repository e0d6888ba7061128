package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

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
    return reduce(problem, null, monitor);
  }

  /** The same, but it merges no states whose origins are of different {@code kinds}. */
  public static Problem reduce(Problem problem, @Nullable IntUnaryOperator kinds, Monitor monitor) {
    Problem current = withoutSilentStates(problem);
    for (int before = Integer.MAX_VALUE;
        current.states() > 1 && current.states() < PAYS * before; ) {
      before = current.states();
      current = withoutSilentStates(lumped(current, kinds, monitor));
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
    if (!any) {
      return problem;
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
    return standIn[0] < problem.states() ? merged(problem, standIn) : problem;
  }

  private static Problem lumped(
      Problem problem, @Nullable IntUnaryOperator kinds, Monitor monitor) {
    Matrix rows = problem.rows();
    // Weights are looked up by node, unless the circuit is far larger than this problem.
    boolean byNode = problem.circuit().size() <= rows.entries();
    int[] nodes = byNode ? indices(problem.circuit().size()) : rows.weights();
    int[] blockOf =
        Refinement.blocks(
            byNode ? rows : rows.withWeights(indices(rows.entries())),
            signatures(PrimeField.FIRST, problem, nodes, kinds),
            () -> signatures(PrimeField.SECOND, problem, nodes, kinds),
            monitor);
    if (blockOf[blockOf.length - 1] == blockOf.length - 1) {
      return problem;
    }
    int[] representatives = Refinement.representatives(blockOf);
    int[] standIn = new int[problem.states() + problem.exits()];
    Arrays.setAll(
        standIn, state -> state < blockOf.length ? representatives[blockOf[state]] : state);
    return merged(problem, standIn);
  }

  private static int[] indices(int count) {
    int[] indices = new int[count];
    Arrays.setAll(indices, index -> index);
    return indices;
  }

  /** Each entry's probability given that its state moves; the reward and the exits are the key. */
  private static Signatures signatures(
      PrimeField field, Problem problem, int[] nodes, @Nullable IntUnaryOperator kinds) {
    Circuit circuit = problem.circuit();
    long[] weights = new long[nodes.length];
    Arrays.setAll(weights, index -> circuit.fingerprint(nodes[index], field));
    long[] scales = new long[problem.states()];
    Signatures signatures = new Signatures(field, weights, new long[problem.states()], scales);
    for (int state = 0; state < scales.length; state++) {
      long sum = weighRow(problem, state, signatures);
      scales[state] = problem.looping().get(state) ? sum : field.one();
    }
    field.invertAll(scales);
    for (int state = 0; state < scales.length; state++) {
      signatures.keys()[state] = signatures.scaled(state, signatures.keys()[state]);
      if (kinds != null) {
        signatures.addToKey(
            state,
            problem.states() + problem.exits(),
            field.of(kinds.applyAsInt(problem.origins()[state])));
      }
    }
    return signatures;
  }

  /** Adds a state's reward and exits to its key, and gives the sum of its weights. */
  private static long weighRow(Problem problem, int state, Signatures signatures) {
    PrimeField field = signatures.field();
    Matrix rows = problem.rows();
    signatures.addToKey(state, 0, problem.circuit().fingerprint(problem.reward(state), field));
    long sum = 0;
    for (int e = rows.start(state); e < rows.end(state); e++) {
      long weight = problem.circuit().fingerprint(rows.weight(e), field);
      sum = field.add(sum, weight);
      if (rows.target(e) >= problem.states()) {
        signatures.addToKey(state, rows.target(e), weight);
      }
    }
    return sum;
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
    Problem.Builder builder =
        new Problem.Builder(problem.circuit(), rows.entriesOf(order.toIntArray()));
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
