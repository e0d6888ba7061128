package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bounds on the values of a core's states and exits, for all weights and rewards within their
 * enclosures. Numbers at which no state's equation has a positive left side are upper bounds, as
 * every path ends. They are guessed by iteration, and raised until that is so.
 */
final class ValueBounds {
  private static final int MAX_SWEEPS = 300;
  private static final double SETTLED = 1e-5;
  private static final long NANOS_PER_ENTRY = 20;

  private final Core core;
  private final SparsePattern pattern;
  private final Enclosure[] labels;
  private final Enclosure[] rewards;

  /** 1 for the upper bounds, and -1 for those of the negated values. */
  private final int sign;

  private final double[] bounds;

  /** No value is greater, whatever the graph. */
  private final double ceiling;

  private double total;
  private double rounding;

  /** With no exit paid, the values are the rewards'. */
  ValueBounds(Core core, Enclosure[] labels, Enclosure[] rewards, int paidExit, int sign) {
    this.core = core;
    this.labels = labels;
    this.rewards = rewards;
    this.sign = sign;
    pattern = core.pattern();
    boolean earns =
        core.isAverage() || IntStream.range(0, core.states()).anyMatch(state -> reward(state) > 0);
    ceiling = earns ? Double.POSITIVE_INFINITY : paidExit >= 0 && sign > 0 ? 1 : 0;
    bounds = new double[core.states() + core.exits()];
    Arrays.fill(bounds, 0, core.states(), ceiling);
    if (paidExit >= 0) {
      bounds[core.states() + paidExit] = sign;
    }
  }

  double at(int state) {
    return sign * bounds[state];
  }

  private double reward(int state) {
    return sign > 0 ? rewards[state].high() : -rewards[state].low();
  }

  /** Narrows the bounds for up to a quarter of the work. */
  void tighten(Components components, Meter meter) {
    long sweeps =
        Math.min(MAX_SWEEPS, meter.left() / 4 / (NANOS_PER_ENTRY * (1 + pattern.entries())));
    for (int index = 0; index < components.count(); index++) {
      int[] members = components.members(index);
      long cost =
          NANOS_PER_ENTRY
              * Arrays.stream(members).map(s -> pattern.end(s) - pattern.start(s)).sum();
      Arrays.stream(members).forEach(state -> bounds[state] = 0);
      boolean guessing = true;
      boolean proved = false;
      for (int sweep = 0; !proved && sweep < sweeps && meter.affords(cost); sweep++) {
        if (guessing) {
          guessing = guess(members) && 2L * sweep < sweeps;
        } else {
          proved = !raise(members, members.length == 1 ? 1e-13 : 10 * SETTLED);
        }
      }
      if (!proved) {
        Arrays.stream(members).forEach(state -> bounds[state] = ceiling);
      }
    }
  }

  /** Says whether a guess still moved. */
  private boolean guess(int[] members) {
    boolean moved = false;
    for (int state : members) {
      double step = excess(state) / total;
      moved |= Math.abs(step) > SETTLED * Math.abs(bounds[state]);
      move(state, Double.isNaN(step) ? 0 : step);
    }
    return moved;
  }

  /** Says whether a state had to be raised. */
  private boolean raise(int[] members, double margin) {
    boolean raised = false;
    for (int state : members) {
      double excess = excess(state) + rounding;
      if (bounds[state] < ceiling && !(excess <= 0)) {
        raised = true;
        move(state, 1.001 * excess / total + margin * Math.abs(bounds[state]) + 1e-290);
      }
    }
    return raised;
  }

  private void move(int state, double step) {
    double moved = bounds[state] + step;
    bounds[state] = moved < ceiling && Double.isFinite(moved) ? moved : ceiling;
  }

  /** The greatest left side of a state's equation. It also sets the total of the weights taken. */
  private double excess(int state) {
    double sum = reward(state);
    double size = Math.abs(sum);
    total = 0;
    for (int e = pattern.start(state); e < pattern.end(state); e++) {
      double rise = bounds[pattern.target(e)] - bounds[state];
      Enclosure range = labels[core.weights()[e]];
      double weight = rise > 0 ? range.high() : Math.max(0, range.low());
      sum += weight * rise;
      size += Math.abs(weight * rise);
      total += weight;
    }
    rounding = (pattern.end(state) - pattern.start(state) + 3) * 0x1p-52 * size + 1e-300;
    return sum;
  }
}
