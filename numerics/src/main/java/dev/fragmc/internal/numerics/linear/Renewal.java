package dev.fragmc.internal.numerics.linear;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Solves flows through their excursions from a hub, a state that is visited often. Excursions are
 * short even where the leak is rare or there is none, so their equations are well conditioned. The
 * hub's value is what an excursion earns, over its chance of leaking or over its length.
 */
final class Renewal {
  /** Three bounds add up to that of a value. */
  private static final double SHARES = 4;

  private final Flows flows;
  private final int hub;
  private final Certifier excursions;
  private final Starts starts;

  /** {@code excursions} solves the flows {@link Flows#endingAt} the hub. */
  Renewal(Flows flows, int hub, Certifier excursions, Starts starts) {
    this.flows = flows;
    this.hub = hub;
    this.excursions = excursions;
    this.starts = starts;
  }

  Solution average(double[] rewards, double epsilon, String name) {
    int states = flows.states();
    Estimate length =
        excursions.solve(Vectors.filled(states, 1), only(hub), epsilon / SHARES, "length");
    Estimate earned = excursions.solve(rewards, only(hub), epsilon / SHARES, name + " excursion");
    double value = earned.values().at(hub) / length.values().at(hub);
    Potential bias = earned.values().less(value, length.values(), hub);
    Estimate estimate =
        Estimate.uniform(
            states,
            value,
            value * quotientShare(earned, length),
            earned.smooth() && length.smooth());
    return new Solution(estimate, bias, state -> shares(rewards, bias, epsilon));
  }

  /** The long-run share of each state. */
  double[] shares(double[] rewards, Potential bias, double epsilon) {
    double[] seeds = new double[flows.states()];
    seeds[hub] = 1;
    double[] times = times(seeds, rewards, bias, epsilon);
    return Vectors.times(1 / Vectors.sum(times), times);
  }

  Solution untilLeak(double[] payoffs, BitSet wanted, double epsilon, String name) {
    BitSet asked = (BitSet) wanted.clone();
    asked.set(hub);
    Estimate leaking = excursions.solve(flows.leaks(), only(hub), epsilon / SHARES, "leaking");
    Estimate earned = excursions.solve(payoffs, asked, epsilon / SHARES, name + " excursion");
    Estimate arriving = excursions.solve(flows.into(hub), asked, epsilon / SHARES, "arriving");
    double atHub = earned.values().at(hub) / leaking.values().at(hub);
    double hubError = atHub * quotientShare(earned, leaking);
    double[] values = new double[flows.states()];
    double[] errors = new double[values.length];
    for (int state = 0; state < values.length; state++) {
      double chance = arriving.values().at(state);
      values[state] = earned.values().at(state) + chance * atHub;
      errors[state] =
          earned.errors()[state]
              + arriving.errors()[state] * (atHub + hubError)
              + Math.abs(chance) * hubError
              + 4 * Flows.UNIT * Math.abs(values[state]);
    }
    values[hub] = atHub;
    errors[hub] = hubError;
    Potential differences = earned.values().less(atHub, leaking.values(), hub);
    return new Solution(
        new Estimate(
            new Potential(values, new double[values.length]),
            errors,
            earned.smooth() && leaking.smooth()),
        differences,
        state -> {
          double[] seeds = new double[values.length];
          seeds[state] = 1;
          seeds[hub] = (state == hub ? 1 : arriving.values().at(state)) / leaking.values().at(hub);
          return times(seeds, payoffs, differences, epsilon);
        });
  }

  private double[] times(double[] seeds, double[] payoffs, Potential differences, double epsilon) {
    double[] worth = new double[seeds.length];
    Arrays.setAll(worth, state -> Math.abs(differences.rise(hub, state)));
    double[] times =
        Sojourn.times(
            excursions.flows(),
            excursions.inverse(),
            seeds,
            starts.get("excursion times"),
            payoffs,
            worth,
            epsilon);
    starts.put("excursion times", times);
    return times;
  }

  private double quotientShare(Estimate top, Estimate bottom) {
    return bottom.share(hub) < 0.5
        ? (top.share(hub) + bottom.share(hub)) / (1 - bottom.share(hub)) + 4 * Flows.UNIT
        : Double.POSITIVE_INFINITY;
  }

  private static BitSet only(int state) {
    BitSet states = new BitSet();
    states.set(state);
    return states;
  }
}
