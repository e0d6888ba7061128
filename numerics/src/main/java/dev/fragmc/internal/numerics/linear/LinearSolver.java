package dev.fragmc.internal.numerics.linear;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves the equations of one pattern, at one set of weights after another. It keeps the ordering
 * and the last solutions. Not thread-safe.
 */
public final class LinearSolver {
  /** The relative error of a value, unless the user asks for another. */
  public static final double DEFAULT_EPSILON = 1e-9;

  /** A bound as small as this is set by rounding, and no other method would lower it. */
  private static final double ROUNDING_LIMIT = 1e-12;

  private final SparsePattern pattern;
  private final int threads;
  private final double memory;
  private final Starts starts = new Starts();
  private @Nullable Plan plan;
  private int hub = -1;
  private boolean leaksRarely;

  /** A solver for a pattern with no self-loop, whose targets are all states. */
  public LinearSolver(SparsePattern pattern, int threads) {
    this(pattern, threads, Runtime.getRuntime().maxMemory() / 2.0);
  }

  /** The direct method is used only where it takes less than {@code memory} bytes. */
  LinearSolver(SparsePattern pattern, int threads, double memory) {
    this.memory = memory;
    this.pattern = pattern;
    this.threads = threads;
  }

  /** Moves to other weights, aiming at a relative error of {@code epsilon}. */
  public At at(Flows flows, double epsilon, Monitor monitor) {
    if (plan == null) {
      // Flows with no leak have an average only as a whole.
      plan =
          Vectors.largest(flows.leaks()) == 0
              ? new Plan(pattern, Components.one(pattern.rows()), memory, monitor)
              : new Plan(pattern, memory, monitor);
    }
    plan.startOver();
    return new At(plan, flows, epsilon, monitor);
  }

  /**
   * The equations at one set of weights. A solution misses epsilon only if no method that fits the
   * memory meets it. Payoffs are never negative, and their name tells them from the others.
   */
  public final class At {
    private final Plan methods;
    private final Flows flows;
    private final double epsilon;
    private final Monitor monitor;
    private @Nullable Certifier whole;
    private @Nullable Renewal renewal;

    private At(Plan methods, Flows flows, double epsilon, Monitor monitor) {
      this.methods = methods;
      this.flows = flows;
      this.epsilon = epsilon;
      this.monitor = monitor;
    }

    /**
     * What is earned until the leak, which every state must reach.
     *
     * @throws NoBound if there is no bound in a wanted state
     */
    public Solution untilLeak(double[] payoffs, BitSet wanted, String name) {
      Supplier<Solution> straight = () -> straight(payoffs, wanted, name);
      Supplier<Solution> renewed =
          () -> {
            Solution found =
                renewal(wanted.nextSetBit(0)).untilLeak(payoffs, wanted, epsilon, name);
            leaksRarely = found.meets(wanted, epsilon);
            return found;
          };
      return best(wanted, leaksRarely ? List.of(renewed, straight) : List.of(straight, renewed));
    }

    /**
     * The long-run average, in flows with no leak and just one bottom component.
     *
     * @throws NoBound if there is none
     */
    public Solution average(double[] rewards, String name) {
      BitSet first = new BitSet();
      first.set(0);
      return methods
          .whole()
          .filter(method -> !method.isDirect())
          .flatMap(
              method ->
                  new Gains(flows, method.iteration(flows, monitor))
                      .solve(rewards, epsilon, starts, name + " average"))
          .map(gain -> solution(gain, rewards))
          .orElseGet(() -> best(first, List.of(() -> renewal(0).average(rewards, epsilon, name))));
    }

    /**
     * The time in each state from state 0 until the leak or, with none, its share of all time.
     *
     * @throws NoBound if there is no bound
     */
    public Occupancy occupancy() {
      boolean endless = Vectors.largest(flows.leaks()) == 0;
      int start = endless ? flows.hub(0) : 0;
      Flows ending = endless ? flows.endingAt(start) : flows;
      while (true) {
        try {
          Occupancy times =
              Occupancy.of(ending, methods.invert(ending, threads, monitor), start, monitor);
          return endless ? times.shares() : times;
        } catch (NoBound e) {
          if (methods.isDirect() || !methods.insistOnDirect(monitor)) {
            throw e;
          }
        }
      }
    }

    private Solution solution(Gains.Gain gain, double[] rewards) {
      return new Solution(
          Estimate.uniform(flows.states(), gain.value(), gain.error(), true),
          gain.bias(),
          state -> renewal(0).shares(rewards, gain.bias(), epsilon));
    }

    /** Tries each way; then afresh, if earlier points may have misled; then directly. */
    private Solution best(BitSet wanted, List<Supplier<Solution>> ways) {
      boolean fresh = hub < 0 && starts.isEmpty();
      Solution best = null;
      while (true) {
        for (Supplier<Solution> way : ways) {
          Solution found = way.get();
          if (found.meets(wanted, epsilon)) {
            return found;
          }
          best = best == null || found.share(wanted) < best.share(wanted) ? found : best;
        }
        boolean atLimit = requireNonNull(best).meets(wanted, ROUNDING_LIMIT + 100 * flows.error());
        if (atLimit || (fresh && (methods.isDirect() || !methods.insistOnDirect(monitor)))) {
          break;
        }
        fresh = true;
        starts.clear();
        hub = -1;
        whole = null;
        renewal = null;
      }
      if (best.share(wanted) > Math.max(epsilon, Accuracy.WORST)) {
        throw methods.isDirect()
            ? NoBound.outOfRange()
            : new NoBound(
                "iteration reaches no error bound, and the direct method does not fit the memory");
      }
      return best;
    }

    private Solution straight(double[] payoffs, BitSet wanted, String name) {
      Certifier certifier = whole != null ? whole : certifier(flows);
      whole = certifier;
      Estimate estimate = certifier.solve(payoffs, wanted, epsilon, name);
      return new Solution(
          estimate,
          estimate.values(),
          state -> {
            double[] seeds = new double[flows.states()];
            seeds[state] = 1;
            double[] times =
                Sojourn.times(
                    flows,
                    certifier.inverse(),
                    seeds,
                    starts.get("times"),
                    payoffs,
                    estimate.values().high(),
                    epsilon);
            starts.put("times", times);
            return times;
          });
    }

    private Renewal renewal(int start) {
      if (renewal == null) {
        hub = hub >= 0 ? hub : flows.hub(start);
        renewal = new Renewal(flows, hub, certifier(flows.endingAt(hub)), starts);
      }
      return renewal;
    }

    private Certifier certifier(Flows solved) {
      return new Certifier(solved, methods.invert(solved, threads, monitor), starts);
    }
  }
}
