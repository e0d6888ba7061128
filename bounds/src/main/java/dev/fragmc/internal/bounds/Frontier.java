package dev.fragmc.internal.bounds;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** The states that can be expanded next, the one through which most probability escapes first. */
final class Frontier {
  private record Candidate(double escape, int state) {}

  private final Explorable model;
  private final Submodel submodel;
  private final Invariant invariant;
  private final Scalars scalars;
  private final BitSet taken = new BitSet();
  private final PriorityQueue<Candidate> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble((Candidate candidate) -> -candidate.escape())
              .thenComparingInt(Candidate::state));

  Frontier(Explorable model, Submodel submodel, Invariant invariant) {
    this.model = model;
    this.submodel = submodel;
    this.invariant = invariant;
    scalars = new Scalars(model.numbers());
  }

  /** Replaces all estimates with the escapes that a solution found. */
  void reset(double[] escapes) {
    queue.clear();
    for (int state = 0; state < escapes.length; state++) {
      offer(state, escapes[state]);
    }
  }

  /**
   * Expands states until there are {@code size}; those found on the way inherit a share of the
   * escape.
   */
  void growTo(long size, Monitor monitor) {
    monitor.phase("growing the submodel");
    while (submodel.expansions() < size && !queue.isEmpty()) {
      Candidate next = queue.remove();
      if (taken.get(next.state())) {
        continue;
      }
      taken.set(next.state());
      submodel.expand(next.state());
      double[] logs =
          IntStream.range(submodel.firstTransition(), submodel.transitions())
              .mapToDouble(t -> scalars.log(model.number(submodel.weight(t))))
              .toArray();
      double largest = Arrays.stream(logs).max().orElse(0);
      double total =
          largest + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - largest)).sum());
      for (int i = 0; i < logs.length; i++) {
        offer(submodel.target(submodel.firstTransition() + i), next.escape() + logs[i] - total);
      }
      if (submodel.expansions() % 1024 == 0) {
        monitor.progress(submodel.expansions(), size);
      }
    }
  }

  private void offer(int state, double escape) {
    if (escape > Double.NEGATIVE_INFINITY
        && !taken.get(state)
        && submodel.mayExpand(state, invariant)) {
      queue.add(new Candidate(escape, state));
    }
  }
}
