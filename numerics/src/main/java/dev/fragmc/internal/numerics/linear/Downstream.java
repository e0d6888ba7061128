package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;

/**
 * An order of the states in which likely transitions lead to earlier ones, as far as they form no
 * cycle. One sweep then follows a whole run of quick repairs, however the states were numbered.
 */
final class Downstream {
  /** A transition is likely if it has this share of the largest weight in its row. */
  private static final double LIKELY = 0.05;

  private static final Downstream UNCHANGED = new Downstream(new int[0]);

  // Each state's place, or nothing where all keep theirs.
  private final int[] places;

  private Downstream(int[] places) {
    this.places = places;
  }

  static Downstream of(Flows flows) {
    SparsePattern pattern = flows.pattern();
    boolean[] likely = new boolean[pattern.entries()];
    int unlikely = 0;
    for (int state = 0; state < flows.states(); state++) {
      unlikely += markLikely(flows, state, likely);
    }
    if (unlikely < flows.states() / 2) {
      return UNCHANGED;
    }
    Components components = new Components(pattern.select(entry -> likely[entry]));
    int[] next = new int[components.count()];
    for (int index = 1; index < next.length; index++) {
      next[index] = next[index - 1] + components.size(index - 1);
    }
    int[] places = new int[flows.states()];
    for (int state = 0; state < places.length; state++) {
      places[state] = next[components.of(state)]++;
    }
    return new Downstream(places);
  }

  /** Marks a row's likely entries, and counts the others. */
  private static int markLikely(Flows flows, int state, boolean[] likely) {
    SparsePattern pattern = flows.pattern();
    double largest = 0;
    for (int e = pattern.start(state); e < pattern.end(state); e++) {
      largest = Math.max(largest, flows.weights()[e]);
    }
    int others = 0;
    for (int e = pattern.start(state); e < pattern.end(state); e++) {
      likely[e] = flows.weights()[e] >= LIKELY * largest;
      others += likely[e] ? 0 : 1;
    }
    return others;
  }

  /** The flows with their states in this order. */
  Flows sorted(Flows flows) {
    if (places.length == 0) {
      return flows;
    }
    SparsePattern pattern = flows.pattern();
    int[] starts = new int[places.length + 1];
    for (int state = 0; state < places.length; state++) {
      starts[places[state] + 1] = pattern.end(state) - pattern.start(state);
    }
    for (int place = 0; place < places.length; place++) {
      starts[place + 1] += starts[place];
    }
    int[] targets = new int[pattern.entries()];
    double[] weights = new double[targets.length];
    for (int state = 0; state < places.length; state++) {
      int at = starts[places[state]];
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        targets[at] = places[pattern.target(e)];
        weights[at++] = flows.weights()[e];
      }
    }
    return new Flows(
        new SparsePattern(places.length, starts, targets),
        weights,
        sorted(flows.leaks()),
        flows.error());
  }

  double[] sorted(double[] byState) {
    double[] byPlace = places.length == 0 ? byState : new double[places.length];
    for (int state = 0; state < places.length; state++) {
      byPlace[places[state]] = byState[state];
    }
    return byPlace;
  }

  double[] unsorted(double[] byPlace) {
    double[] byState = places.length == 0 ? byPlace : new double[places.length];
    for (int state = 0; state < places.length; state++) {
      byState[state] = byPlace[places[state]];
    }
    return byState;
  }
}
