package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.common.Monitor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Solves Mh + g = b for flows with no leak, by iteration or through excursions from a hub. */
final class GainCorrector implements Approximation.Corrector {
  private final Plan plan;
  private final Flows flows;
  private final int threads;
  private final Monitor monitor;
  private @Nullable Iteration iteration;
  private @Nullable Inverse excursions;
  private double[] lengths = {};
  private int hub;

  GainCorrector(Plan plan, Flows flows, int threads, Monitor monitor) {
    this.plan = plan;
    this.flows = flows;
    this.threads = threads;
    this.monitor = monitor;
  }

  @Override
  public double[] solve(double[] payoffs, double reduction) {
    if (!plan.isDirect() && plan.whole().isPresent()) {
      iteration = iteration != null ? iteration : plan.whole().get().iteration(flows, monitor);
      double[] found = iteration.solveWithGain(payoffs, reduction);
      // The method may have turned direct on the way, which cuts the iteration short.
      if (!plan.isDirect()) {
        return found;
      }
    }
    if (excursions == null) {
      hub = flows.hub(0);
      excursions = plan.invert(flows.endingAt(hub), threads, monitor);
      lengths = excursions.solve(Vectors.filled(flows.states(), 1), reduction);
    }
    double[] earned = excursions.solve(payoffs, reduction);
    double gain = earned[hub] / lengths[hub];
    Vectors.addMultiple(earned, -gain, lengths);
    earned[hub] = 0;
    double[] both = Arrays.copyOf(earned, earned.length + 1);
    both[earned.length] = gain;
    return both;
  }
}
