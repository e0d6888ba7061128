package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * A chain under strong bisimulation, which keeps every property at every point, boundary points
 * too.
 *
 * @param blockOf the quotient's state for each original state
 * @param representatives the first original state of each of the quotient's
 */
public record Quotient(Chain chain, int[] blockOf, int[] representatives) {
  /** Lumps a chain, keeping states with different keys apart. The keys are used up. */
  public static Quotient of(Circuit circuit, Chain chain, long[] keys, Monitor monitor) {
    long[] prints = new long[circuit.size()];
    for (int node = 0; node < prints.length; node++) {
      prints[node] = circuit.fingerprint(node);
    }
    int[] blockOf = Refinement.blocks(chain.predecessors(), prints, keys, monitor);
    int[] representatives = Refinement.representatives(blockOf);
    if (representatives.length == chain.states()) {
      return new Quotient(chain, blockOf, representatives);
    }
    Matrix matrix = chain.matrix();
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int state : representatives) {
      for (int e = matrix.start(state); e < matrix.end(state); e++) {
        rows.add(blockOf[matrix.target(e)], matrix.weight(e));
      }
      if (chain.isContinuous()) {
        rows.endRow();
      } else {
        rows.endDistribution();
      }
    }
    return new Quotient(new Chain(rows.build(), chain.isContinuous()), blockOf, representatives);
  }

  /** A key extended by one more thing that must be equal. */
  public static long extend(long key, long value) {
    return HashCommon.murmurHash3(key + 0x9E3779B97F4A7C15L) + value;
  }
}
