package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.uniformisation.Poisson;
import java.util.Arrays;

/**
 * Sericola, "Occupation times in Markov processes" (2000), on vectors. Between two reward levels
 * the distribution after n jumps is a Bernstein polynomial in the budget, whose coefficients are
 * means of those after n-1 jumps. O(levels N² transitions) for N jumps.
 */
public final class OccupationTimes {
  private final double[] rewards;
  private final double[] levels;
  private final Recurrence steps;

  private OccupationTimes(Task task, double rate) {
    rewards = task.rewards();
    levels =
        java.util.stream.DoubleStream.concat(
                java.util.stream.DoubleStream.of(0), Arrays.stream(rewards))
            .distinct()
            .sorted()
            .toArray();
    steps = task.generator().uniformised(rate);
  }

  public static double[] solve(Task task) {
    double rate = task.generator().uniformRate();
    return new OccupationTimes(task, rate)
        .run(task, new Poisson(rate * task.time()), rate * task.time());
  }

  private double[] run(Task task, Poisson poisson, double meanJumps) {
    double mean = task.budget() / task.time();
    int found = Arrays.binarySearch(levels, mean);
    int band = found >= 0 ? found : -found - 2;
    // Above the highest level no path can overspend, and no coefficients are needed.
    int bands = band == levels.length - 1 ? 0 : levels.length - 1;
    task.requireRoom(bands * meanJumps);
    long last = 0;
    while (poisson.tail(last) > task.epsilon() / 1000) {
      last++;
    }
    double[][] coefficients = task.vectors((double) bands * (last + 1));
    double[][] stepped = task.vectors((double) bands * (last + 1));
    double position = bands == 0 ? 0 : (mean - levels[band]) / (levels[band + 1] - levels[band]);
    double[] binomial = new double[bands == 0 ? 0 : (int) last + 1];
    double[] result = new double[rewards.length];
    for (int n = 1; n <= last; n++) {
      task.monitor().progress(n, last);
      steps.advance(null, 1);
      if (bands == 0) {
        addTo(result, poisson.mass(n), steps.lanes()[0]);
        continue;
      }
      raiseDegree(coefficients, stepped, (int) last + 1, n);
      binomial[0] = n == 1 ? 1 : binomial[0];
      for (int k = n; k >= 0; k--) {
        binomial[k] = binomial[k] * (1 - position) + (k == 0 ? 0 : binomial[k - 1] * position);
        addTo(result, poisson.mass(n) * binomial[k], coefficients[band * ((int) last + 1) + k]);
      }
    }
    return result;
  }

  /** The coefficients after n jumps; coefficient k of band h is at {@code h * width + k}. */
  private void raiseDegree(double[][] now, double[][] stepped, int width, int n) {
    int bands = levels.length - 1;
    for (int h = 0; h < bands; h++) {
      for (int k = 0; k < n; k++) {
        steps.apply(now[h * width + k], stepped[h * width + k]);
      }
    }
    for (int i = 0; i < rewards.length; i++) {
      // In bands below the state's own reward, start from no budget at all and go up.
      double carried = 0;
      for (int h = 0; h < bands && levels[h + 1] <= rewards[i]; h++) {
        double share = (levels[h + 1] - levels[h]) / (rewards[i] - levels[h]);
        now[h * width][i] = carried;
        for (int k = 1; k <= n; k++) {
          carried = (1 - share) * carried + share * stepped[h * width + k - 1][i];
          now[h * width + k][i] = carried;
        }
      }
      // In those above it, start from a budget that cannot be spent and go down.
      carried = steps.lanes()[0][i];
      for (int h = bands - 1; h >= 0 && levels[h] >= rewards[i]; h--) {
        double share = (levels[h + 1] - levels[h]) / (levels[h + 1] - rewards[i]);
        now[h * width + n][i] = carried;
        for (int k = n - 1; k >= 0; k--) {
          carried = (1 - share) * carried + share * stepped[h * width + k][i];
          now[h * width + k][i] = carried;
        }
      }
    }
  }

  static void addTo(double[] sum, double weight, double[] values) {
    for (int i = 0; weight != 0 && i < sum.length; i++) {
      sum[i] += weight * values[i];
    }
  }
}
