package dev.fragmc.internal.numerics.linear;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import org.jspecify.annotations.Nullable;

/**
 * Which method solves one strongly connected pattern. The choice is predicted from the graph, and
 * made again whenever iterating has cost as much as the direct method was to. Costs are counts, in
 * multiplications of a dense front, so a choice never depends on the clock.
 */
final class Method {
  /** At this cost the direct method, which is the more accurate, is always taken. */
  private static final double NEGLIGIBLE = 1e7;

  private static final double ORDERING_PER_ENTRY = 600;
  private static final double SWEEP_PER_ENTRY = 12;
  private static final double SWEEP_PER_STATE = 60;

  /** No one waits for more: a quarter of an hour, or so. */
  private static final double MOST = 5e12;

  private final SparsePattern pattern;
  private final double memory;
  private final int depth;
  private final double perStep;
  private @Nullable Fronts fronts;
  private @Nullable Downstream downstream;
  private boolean direct;
  private final boolean predictedDirect;
  private double allowance;
  private double spent;
  private double iterated;

  /** The direct method may take {@code memory} bytes. */
  Method(SparsePattern pattern, double memory, Monitor monitor) {
    this.pattern = pattern;
    this.memory = memory;
    int[] widths = pattern.separators();
    depth = widths.length;
    double size = pattern.rows();
    double width = 0;
    for (int level : widths) {
      width = Math.max(width, level);
    }
    perStep = SWEEP_PER_ENTRY * pattern.entries() + SWEEP_PER_STATE * size;
    // The largest separator becomes a dense front, and an iteration has to
    // carry values from the first level to the last.
    double factoring =
        Math.min(size * size * size / 3, 10 * size * width + 5 * width * width * width);
    double iterative = iterative();
    double ordering = ORDERING_PER_ENTRY * pattern.entries();
    if (factoring <= NEGLIGIBLE || factoring + ordering <= iterative) {
      tryDirect(4 * Math.max(NEGLIGIBLE, iterative), monitor);
    }
    predictedDirect = direct;
    allowance = Math.min(10 * iterative, Math.max(2 * iterative, factoring + ordering));
  }

  /** Gives iteration another chance, as it may have failed only for the last weights. */
  void startOver() {
    if (fronts != null && !predictedDirect) {
      direct = false;
      allowance = fronts.multiplications() / 2;
    }
  }

  boolean isDirect() {
    return direct;
  }

  /** The cost of all iterations so far. */
  double iterated() {
    return iterated;
  }

  /** The cost of an {@link #invert}, and of a few solves if it is direct. */
  double inversion() {
    return 4 * perStep + (direct ? requireNonNull(fronts).multiplications() : 0);
  }

  /** The cost of an {@link #invert} and of so many solves, by the present method. */
  double cost(int solves) {
    return inversion() + solves * (direct ? requireNonNull(fronts).bytes() : iterative());
  }

  private double iterative() {
    return (25 + 0.8 * depth) * perStep;
  }

  /** Takes the direct method, if time and memory allow it at all. */
  void insistOnDirect(Monitor monitor) {
    tryDirect(MOST, monitor);
  }

  /** Takes the direct method, if it costs no more than is allowed. */
  void tryDirect(double allowed, Monitor monitor) {

    double widest = Math.min(40_000, Math.sqrt(memory / (4 * Double.BYTES)));
    if (fronts == null) {
      fronts =
          Fronts.of(pattern, Math.min(allowed, 4 * Math.pow(widest, 3)), monitor)
              .filter(found -> found.bytes() < memory && found.widest() < widest)
              .orElse(null);
    }
    direct = fronts != null;
  }

  /** Iterates on the flows. A run ends early once {@link #isDirect}. */
  Iteration iteration(Flows flows, Monitor monitor) {
    spent = 0;
    downstream = downstream != null ? downstream : Downstream.of(flows);
    return new Iteration(flows, downstream, 100 + 2 * depth, () -> takeStep(monitor));
  }

  private boolean takeStep(Monitor monitor) {
    monitor.progress((long) (spent / perStep), 0);
    spent += perStep;
    iterated += perStep;
    if (spent > allowance && !direct) {
      tryDirect(2 * allowance, monitor);
      allowance *= 4;
    }
    return !direct;
  }

  Inverse invert(Flows flows, int threads, Monitor monitor) {
    return direct
        ? new Factors(requireNonNull(fronts), flows, threads, monitor)
        : new Switching(flows, threads, monitor);
  }

  /** Iterates until the method becomes direct, which may be in the middle of a solve. */
  private final class Switching implements Inverse {
    private final Flows flows;
    private final int threads;
    private final Monitor monitor;
    private Inverse current;
    private boolean switched;

    Switching(Flows flows, int threads, Monitor monitor) {
      this.flows = flows;
      this.threads = threads;
      this.monitor = monitor;
      current = iteration(flows, monitor);
    }

    @Override
    public double[] solve(double[] payoffs, double reduction) {
      double[] found = current.solve(payoffs, reduction);
      return switches() ? current.solve(payoffs, reduction) : found;
    }

    @Override
    public double[] solveTransposed(double[] seeds, double reduction) {
      double[] found = current.solveTransposed(seeds, reduction);
      return switches() ? current.solveTransposed(seeds, reduction) : found;
    }

    private boolean switches() {
      if (switched || !isDirect()) {
        return false;
      }
      current = invert(flows, threads, monitor);
      switched = true;
      return true;
    }

    @Override
    public double roundings() {
      return current.roundings();
    }
  }
}
