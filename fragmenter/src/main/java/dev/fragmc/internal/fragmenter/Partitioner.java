package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.List;

/** A way to divide a problem into fragments. */
public interface Partitioner {
  /**
   * A partition that passes {@link PartitionCheck}, and whose restructured chain has the problem's
   * results. New weights go into the problem's circuit.
   *
   * @param pinned sets of states from {@link SingleInputs}, each of which becomes a fragment
   */
  Partition partition(Problem problem, List<int[]> pinned, Monitor monitor);

  default Partition partition(Problem problem, Monitor monitor) {
    return partition(problem, List.of(), monitor);
  }

  /** The paper's method: fragments of about {@code alpha} states, and at most twice that. */
  static Partitioner threshold(int alpha, StartRule rule) {
    return new GrowingPartitioner(alpha, rule, false);
  }

  /** The chain's own branches and loops, of at most twice {@code alpha} states. */
  static Partitioner structural(int alpha) {
    return new StructuralPartitioner(alpha);
  }

  /** Makes no fragment but the pinned ones. */
  static Partitioner none() {
    return (problem, pinned, monitor) -> new Division(problem, pinned).partition(monitor);
  }

  /**
   * Pairs states up by restructuring wherever it is sound, whatever it costs. For chains with no
   * natural fragments.
   */
  static Partitioner insistent() {
    return new GrowingPartitioner(1, StartRule.FIRST, true);
  }
}
