package dev.fragmc.internal.markov.core;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.Flows;
import dev.fragmc.internal.numerics.linear.LinearSolver;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.numerics.linear.Occupancy;
import java.util.ArrayList;
import java.util.List;

/** Solves a {@link Core} at one point after another, reusing what it can. Not thread-safe. */
public final class CoreSolver {
  private final Core core;
  private final SparsePattern inner;
  private final boolean[] weighs;
  private final LinearSolver solver;

  public CoreSolver(Core core, int threads) {
    this.core = core;
    inner = core.isAverage() ? core.pattern() : core.pattern().withoutExits();
    weighs = new boolean[core.labels().length];
    for (int label : core.weights()) {
      weighs[label] = true;
    }
    solver = new LinearSolver(inner, threads);
  }

  /**
   * Each result from the first {@code starts} states, if possible to a relative {@code epsilon}.
   *
   * @throws NoBound if the labels are not valid, or doubles give no bound
   */
  public List<CoreResult> solve(Labels labels, int starts, double epsilon, Monitor monitor) {
    LinearSolver.At equations = solver.at(flows(labels), epsilon, monitor);
    List<CoreResult> results = new ArrayList<>();
    for (int result = 0; result < core.results(); result++) {
      results.add(new CoreResult(core, equations, labels, result, starts));
    }
    return results;
  }

  /**
   * The time in each state; see {@link LinearSolver.At#occupancy}.
   *
   * @throws NoBound if the labels are not valid, or doubles give no bound
   */
  public Occupancy occupancy(Labels labels, Monitor monitor) {
    return solver.at(flows(labels), LinearSolver.DEFAULT_EPSILON, monitor).occupancy();
  }

  private Flows flows(Labels labels) {
    double[] values = labels.values();
    double error = 0;
    double least = 1;
    for (int label = 0; label < weighs.length; label++) {
      if (weighs[label]) {
        error = Math.max(error, labels.errors()[label]);
        least = Math.min(least, values[label]);
      }
    }
    if (!(least > 0 || (least == 0 && core.isSolvable(label -> values[label] > 0)))) {
      throw new NoBound(
          least == 0 ? "a transition that it needs vanishes" : "a weight is negative");
    }
    SparsePattern pattern = core.pattern();
    double[] weights = new double[inner.entries()];
    double[] leaks = new double[core.states()];
    int size = 0;
    for (int state = 0; state < leaks.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (pattern.target(e) < leaks.length) {
          weights[size++] = values[core.weights()[e]];
        } else {
          leaks[state] += values[core.weights()[e]];
        }
      }
    }
    return new Flows(inner, weights, leaks, error + Math.max(0, core.exits() - 1) * Flows.UNIT);
  }
}
