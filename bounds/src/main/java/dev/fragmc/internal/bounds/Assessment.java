package dev.fragmc.internal.bounds;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Sojourns;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One solution of a submodel.
 *
 * @param escapes the logarithm of the probability with which paths end at each unknown state
 */
record Assessment(Bound bound, double[] escapes) {
  static Assessment of(Explorable model, Submodel submodel, Monitor monitor) {
    monitor.phase("solving the submodel");
    Circuit circuit = model.numbers();
    int size = submodel.expansions();
    // As rates, a row is always divided by its sum, which the bound on rounding errors relies on.
    Submodel.Snapshot now = submodel.snapshot(size, circuit, model::number, true);
    Chain chain = now.chain();
    boolean isReward = model.target().isReward();
    BitSet reached = chain.matrix().reachable(States.of(0), now.inside());
    BitSet open =
        States.both(
            chain.canReach(States.either(now.goal(), now.unknown()), now.inside()), now.inside());
    boolean complete = !reached.intersects(now.unknown());
    double[] escapes = new double[chain.states()];
    Arrays.fill(escapes, Double.NEGATIVE_INFINITY);
    if (isReward && States.minus(now.inside(), open).intersects(reached)) {
      // Some paths circle in known states for ever, whatever lies outside.
      return new Assessment(new Bound(size, null, null, true, null), escapes);
    }
    if (!open.get(0)) {
      Rational value = !isReward && now.goal().get(0) ? Rational.ONE : Rational.ZERO;
      escapes[0] = 0;
      return new Assessment(
          Bound.of(size, value, isReward ? null : complete ? value : Rational.ONE, 0, complete),
          escapes);
    }
    Problem problem = chain.problem(circuit, States.of(0), open, null, now.rewards());
    Sojourns sojourns = Sojourns.of(problem, monitor);
    Scalars scalars = sojourns.scalars();
    long[] arrivals = new long[chain.states()];
    long earned = Scalars.ZERO;
    Matrix matrix = chain.matrix();
    for (int i = 0; i < problem.states(); i++) {
      int state = problem.origins()[i];
      earned = scalars.add(earned, scalars.multiply(sojourns.times()[i], problem.reward(i)));
      for (int e = matrix.start(state); e < matrix.end(state); e++) {
        int target = matrix.target(e);
        arrivals[target] =
            open.get(target)
                ? Scalars.ZERO
                : scalars.add(
                    arrivals[target], scalars.multiply(sojourns.times()[i], matrix.weight(e)));
      }
    }
    now.unknown().stream().forEach(state -> escapes[state] = scalars.log(arrivals[state]));
    long surely =
        now.goal().stream().mapToLong(state -> arrivals[state]).reduce(Scalars.ZERO, scalars::add);
    long possibly =
        now.unknown().stream().mapToLong(state -> arrivals[state]).reduce(surely, scalars::add);
    return new Assessment(
        Bound.of(
            size,
            scalars.constant(isReward ? earned : surely).value(),
            isReward ? null : scalars.constant(possibly).value(),
            sojourns.relativeError(),
            complete),
        escapes);
  }
}
