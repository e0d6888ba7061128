package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.uniformisation.Generator;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A CTMC as a step and the rate at which steps are taken. Its vectors hold all states.
 *
 * @param inputError the relative error of the rates
 */
public record UniformChain(Recurrence steps, double rate, double inputError) {
  /** The chain in which all but the {@code moving} states are absorbing. */
  public static UniformChain of(
      SparsePattern pattern, double[] rates, BitSet moving, double inputError) {
    double[] kept = rates.clone();
    for (int s = moving.nextClearBit(0); s < pattern.rows(); s = moving.nextClearBit(s + 1)) {
      Arrays.fill(kept, pattern.start(s), pattern.end(s), 0);
    }
    BitSet all = new BitSet();
    all.set(0, pattern.rows());
    Generator generator =
        new Generator(pattern, all, new double[][] {kept}, new double[1][pattern.rows()]);
    double rate = generator.uniformRate();
    return new UniformChain(generator.uniformised(rate), rate, inputError);
  }

  int states() {
    return steps.size();
  }
}
