package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;

/** A way to divide a problem into fragments. */
public interface Partitioner {
  /**
   * A partition that passes {@link PartitionCheck}, and whose restructured chain has the problem's
   * results. New weights go into the problem's circuit.
   */
  Partition partition(Problem problem, Monitor monitor);

  /** The paper's method: fragments of about {@code alpha} states, and at most twice that. */
  static Partitioner threshold(int alpha, StartRule rule) {
    return new GrowingPartitioner(alpha, rule, false);
  }

  /**
   * Pairs states up by restructuring wherever it is sound, whatever it costs. For chains with no
   * natural fragments.
   */
  static Partitioner insistent() {
    return new GrowingPartitioner(1, StartRule.FIRST, true);
  }
}
