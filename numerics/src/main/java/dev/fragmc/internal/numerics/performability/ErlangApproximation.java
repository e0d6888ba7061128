package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.uniformisation.Poisson;
import java.util.Arrays;

/**
 * Replaces the reward bound by k exponential phases of the same mean in all. The error falls as
 * 1/k.
 */
public final class ErlangApproximation {
  private ErlangApproximation() {}

  public static double[] solve(Task task) {
    int phases = task.resolution();
    double[] spending =
        Arrays.stream(task.rewards()).map(reward -> reward * phases / task.budget()).toArray();
    double rate = task.generator().uniformRate() + Arrays.stream(spending).max().orElse(0);
    Recurrence steps = task.generator().uniformised(rate);
    Poisson poisson = new Poisson(rate * task.time());
    // By the number of phases left; with none, every value is 0.
    double[][] values = task.vectors(phases + 1.0);
    double[] next = new double[spending.length];
    double[] result = new double[spending.length];
    for (long n = 1; poisson.tail(n - 1) > task.epsilon(); n++) {
      task.monitor().progress(n, (long) Math.max((double) n, rate * task.time()));
      for (int left = phases; left > 0; left--) {
        steps.apply(values[left], next);
        for (int i = 0; i < next.length; i++) {
          values[left][i] = next[i] + spending[i] / rate * (values[left - 1][i] - values[left][i]);
        }
      }
      OccupationTimes.addTo(result, poisson.mass(n), values[phases]);
    }
    return result;
  }
}
