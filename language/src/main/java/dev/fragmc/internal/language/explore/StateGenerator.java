package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.TypedModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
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

  /**
   * Tells the transition rewards of a structure apart. Only for the thread that owns the circuit.
   */
  default StepRewards stepRewards(TypedModel.Rewards structure) {
    throw Failures.unsupported(
        "in this format, transition rewards cannot be bounded or put under a condition");
  }

  /** Lists the ways to leave a state with what each earns. */
  interface StepRewards {
    /**
     * Appends the successors as an {@link Expander} does, and to {@code rewards} the transition
     * reward of each. It may append nothing where they all earn the same.
     */
    void list(long[] state, Successors out, IntArrayList rewards);
  }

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
