package dev.fragmc.internal.logic.paths;

import dev.fragmc.internal.markov.Chain;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A chain each of whose states stands for one of the model's.
 *
 * @param originOf that state for each of its own, or null if it is the model's chain
 */
public record DerivedChain(Chain chain, int @Nullable [] originOf) {
  public static DerivedChain of(Chain model) {
    return new DerivedChain(model, null);
  }

  public int origin(int state) {
    return originOf == null ? state : originOf[state];
  }

  public BitSet origins(BitSet states) {
    BitSet origins = new BitSet();
    states.stream().forEach(state -> origins.set(origin(state)));
    return origins;
  }
}
