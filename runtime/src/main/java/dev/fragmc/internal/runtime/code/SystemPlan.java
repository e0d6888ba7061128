package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.MinimumDegree;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Optional;

/**
 * How exported code is to solve a system, as predicted from its graph.
 *
 * @param order the states in the order of elimination, or none if that would take too long
 * @param direct whether to eliminate at once, and not just when iteration fails
 * @param patience the most steps of one run of iteration
 */
public record SystemPlan(int[] order, boolean direct, int patience) {
  /** At this many multiplications elimination, which is the more accurate, is always taken. */
  private static final double NEGLIGIBLE = 1e6;

  /** A minute or two in C. */
  private static final double MOST = 1e11;

  /** For each entry and level of the graph, what the solves at one point cost by iteration. */
  private static final double ITERATION_COST = 15;

  public static SystemPlan of(Core core, Monitor monitor) {
    SparsePattern pattern = core.pattern();
    Components components = new Components(pattern);
    SparsePattern inner = among(pattern, (from, to) -> true);
    int depth = inner.separators().length;
    double iterative = ITERATION_COST * (10 + depth) * ((double) inner.entries() + inner.rows());
    SparsePattern cycles =
        among(pattern, (from, to) -> components.of(from) == components.of(to)).symmetric();
    Optional<MinimumDegree.Order> cheap =
        MinimumDegree.of(cycles, Math.max(NEGLIGIBLE, iterative), monitor);
    int[] order =
        cheap
            .or(() -> MinimumDegree.of(cycles, MOST, monitor))
            .map(MinimumDegree.Order::states)
            .orElse(new int[0]);
    // With each component before those that it leads to, no row takes on the entries of another's.
    IntArrays.mergeSort(order, (a, b) -> Integer.compare(components.of(b), components.of(a)));
    return new SystemPlan(order, cheap.isPresent(), 200 + 4 * depth);
  }

  private interface Edges {
    boolean keeps(int from, int to);
  }

  private static SparsePattern among(SparsePattern pattern, Edges edges) {
    int[] starts = new int[pattern.rows() + 1];
    int[] targets = new int[pattern.entries()];
    for (int state = 0; state < pattern.rows(); state++) {
      starts[state + 1] = starts[state];
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        int target = pattern.target(e);
        if (target < pattern.rows() && target != state && edges.keeps(state, target)) {
          targets[starts[state + 1]++] = target;
        }
      }
    }
    return new SparsePattern(pattern.rows(), starts, targets);
  }
}
