package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Censoring;
import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.performability.Losses;
import dev.fragmc.internal.numerics.performability.UniformChain;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The dual of an {@link UntilChain}, in which reward passes instead of time. States that earn
 * nothing take none, so each stands for the states in which its paths land.
 */
final class RewardClock {
  private final BitSet earning;
  private final BitSet trapped;
  private final Matrix paced;
  private final Matrix landing;
  private final Varying pacedRates;
  private final Varying landingShares;

  /** The clock of the chain in which only some states move; {@code free} ones earn nothing. */
  RewardClock(Context context, UntilChain part, BitSet moving, BitSet free) {
    Circuit circuit = context.circuit();
    int size = part.size();
    earning = States.minus(moving, free);
    trapped = part.trappedIn(States.both(moving, free));
    BitSet hidden = States.minus(States.both(moving, free), trapped);
    // Each state gets a copy that leads to it, and whose row then tells where it lands.
    Matrix.Builder doubled = new Matrix.Builder(circuit);
    int[] numbers = IntStream.range(0, size).toArray();
    for (int s = 0; s < 2 * size; s++) {
      if (s < size) {
        doubled.addRow(part.chain().matrix(), s, numbers);
      } else {
        doubled.add(s - size, Circuit.ONE);
      }
      doubled.endRow();
    }
    BitSet rows = States.either(earning, hidden);
    rows.set(size, 2 * size);
    Matrix visible =
        new Censoring(circuit, doubled.build(), rows, hidden, context.monitor()).visible();
    Matrix.Builder pacedRows = new Matrix.Builder(circuit);
    Matrix.Builder landingRows = new Matrix.Builder(circuit);
    for (int s = 0; s < size; s++) {
      for (int e = visible.start(s); earning.get(s) && e < visible.end(s); e++) {
        pacedRows.add(visible.target(e), circuit.divide(visible.weight(e), part.rewards()[s]));
      }
      pacedRows.endRow();
      landingRows.addRow(visible, size + s, numbers);
      landingRows.endRow();
    }
    paced = pacedRows.build();
    landing = landingRows.build();
    pacedRates = new Varying(context, paced.weights());
    landingShares = new Varying(context, landing.weights());
  }

  List<Varying> inputs() {
    return List.of(pacedRates, landingShares);
  }

  /** The states from which no reward is ever earned. */
  BitSet trapped() {
    return trapped;
  }

  UniformChain chain(Varying.Nudge nudge) {
    return new UniformChain(paced.pattern(), pacedRates.at(nudge), earning, pacedRates.share());
  }

  /** Fills in, in each vector, the values of the states that take no reward. */
  double[][] landed(double[][] vectors, Varying.Nudge nudge, Losses losses, Monitor monitor) {
    int size = landing.rows();
    Recurrence step =
        new Recurrence(
            landing.pattern(),
            States.all(size),
            new double[][] {landingShares.at(nudge)},
            null,
            new double[1][size],
            null);
    for (int i = 0; i < vectors.length; i++) {
      monitor.check();
      double[] complete = new double[size];
      step.apply(vectors[i], complete);
      vectors[i] = complete;
    }
    losses.add(step.roundingPerStep() + landingShares.share(), Recurrence.LEAST_VALUE);
    return vectors;
  }
}
