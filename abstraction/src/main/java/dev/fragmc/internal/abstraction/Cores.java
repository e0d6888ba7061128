package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.NumericSolving;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The pieces of one property that go to the numeric backend. */
final class Cores {
  private final Numerics numerics;
  private final Monitor monitor;
  private final List<CoredForm.Stage> stages = new ArrayList<>();

  Cores(Numerics numerics, Monitor monitor) {
    this.numerics = numerics;
    this.monitor = monitor;
  }

  List<CoredForm.Stage> stages() {
    return stages;
  }

  /**
   * A problem's results: numbers if it has no parameter, and else unknowns that its system gives at
   * each point. It is empty where numbers need more digits or a wider range than doubles have.
   */
  Optional<int[]> keep(Problem problem) {
    if (problem.isConstant()) {
      return Budget.NONE.isExceededBy(problem, monitor)
          ? NumericSolving.ofConstant(problem, 1, numerics, monitor)
          : Optional.empty();
    }
    Circuit circuit = problem.circuit();
    int[] nodes = new int[problem.results()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] =
          circuit.unknown("core" + (stages.size() + 1) + (nodes.length == 1 ? "" : "_" + (i + 1)));
    }
    stages.add(
        new CoredForm.Stage(Core.of(problem), Arrays.stream(nodes).map(circuit::left).toArray()));
    return Optional.of(nodes);
  }
}
