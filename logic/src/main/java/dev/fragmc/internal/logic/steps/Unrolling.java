package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;

/** Takes a walk in the circuit, where it gives formulae, or numbers that stay exact while small. */
final class Unrolling implements Propagation.Rule {
  /** The most nodes that unrolling may add before a formula is judged too large to be of use. */
  private static final int MAX_NODES = 400_000;

  /** States that share their nodes can keep a formula small through any amount of work. */
  private static final long MAX_WORK = 20_000_000;

  /** A walk with no more steps than this is spared the limit on work. */
  private static final int FEW_STEPS = 1_000;

  private final Walk walk;
  private final Circuit circuit;
  private final Matrix matrix;
  private final Scalars scalars;
  private final boolean limited;
  private final long maxNodes;

  private Unrolling(Walk walk, boolean limited) {
    this.walk = walk;
    this.limited = limited;
    circuit = walk.context().circuit();
    matrix = walk.matrix();
    scalars = new Scalars(circuit);
    maxNodes = (long) circuit.size() + MAX_NODES + (walk.count() == 1 ? 2L * matrix.entries() : 0);
  }

  /** The last values; if {@code limited}, a point is asked for in place of a huge formula. */
  static int[] run(Walk walk, boolean limited) {
    Unrolling unrolling = new Unrolling(walk, limited);
    long[] values = Arrays.stream(walk.start()).mapToLong(unrolling.scalars::payoff).toArray();
    Propagation.run(walk, values, unrolling);
    if (!limited && unrolling.circuit.rounding() == Rounding.DOUBLE) {
      // A rounded value that stands still is not computed again, yet errs in every step.
      unrolling.scalars.countRounded(walk.count() * (walk.longestRow() + 2) / 2);
    }
    int[] nodes = walk.start().clone();
    States.both(walk.moving(), walk.needed()).stream()
        .forEach(s -> nodes[s] = unrolling.scalars.node(values[s]));
    return nodes;
  }

  @Override
  public long next(int state, long[] values) {
    int[] rewards = walk.rewards();
    return scalars.add(
        rewards == null ? Scalars.ZERO : scalars.payoff(rewards[state]), mean(state, values));
  }

  @Override
  public void taken(long steps, long work) {
    boolean laborious = work > MAX_WORK && walk.count() > FEW_STEPS && circuit.mayRound();
    if (limited && (circuit.size() > maxNodes || steps > MAX_NODES || laborious)) {
      throw new PointNeeded(Walk.TOO_LONG);
    }
  }

  private long mean(int state, long[] values) {
    long first = values[matrix.target(matrix.start(state))];
    boolean allSame = true;
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      allSame &= values[matrix.target(e)] == first;
    }
    long sum = allSame ? first : Scalars.ZERO;
    for (int e = matrix.start(state); !allSame && e < matrix.end(state); e++) {
      sum = scalars.add(sum, scalars.multiply(matrix.weight(e), values[matrix.target(e)]));
    }
    return sum;
  }
}
