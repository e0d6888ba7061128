package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.List;

/**
 * Takes as fragments the outermost of the nested parts that have one input and at most 2α states.
 * It restructures nothing, so a fragment is a piece of the model as it was written.
 */
record StructuralPartitioner(int alpha) implements Partitioner {
  @Override
  public Partition partition(Problem problem, List<int[]> pinned, Monitor monitor) {
    Division division = new Division(problem, pinned);
    int limit = (int) Math.min(2L * alpha, problem.states() - 1);
    new NestedParts(problem.rows(), division, limit, monitor).takeOutermost();
    return division.partition(monitor);
  }
}
