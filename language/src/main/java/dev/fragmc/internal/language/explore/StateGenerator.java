package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.language.typed.Observable;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * All that a model's format must say about its states. States are packed by the model's {@link
 * StateLayout}, and weights and rewards are nodes of its circuit.
 */
public interface StateGenerator {
  /** Hands each initial state to {@code sink}, which must copy what it keeps. */
  void initialStates(Consumer<long[]> sink);

  /** An expander for one thread. */
  Expander newExpander();

  /**
   * Gives the reward of a state, or throws {@code NoValue}. Only for the thread that owns the
   * circuit.
   */
  ToIntFunction<long[]> rewards(Observable.Earnings earnings);

  /** Generates transitions. */
  interface Expander {
    /**
     * Appends a state's successors; none means a deadlock.
     *
     * @param mayCreate whether this is the thread that owns the circuit; any other may only use
     *     nodes that exist, so that the circuit does not depend on the number of threads
     * @return false if a node was missing; what was appended is then to be dropped
     */
    boolean expand(long[] state, Successors out, boolean mayCreate);
  }
}
