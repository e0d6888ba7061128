package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.fragmenter.SingleInputs;
import java.util.List;
import java.util.function.Function;

/** What the model says of the states that a problem's {@code origins} stand for. */
public interface StateNames {
  /** For a chain whose states have no variables. */
  StateNames NONE =
      new StateNames() {
        @Override
        public List<String> pins() {
          return List.of();
        }

        @Override
        public int pinOf(int origin) {
          return SingleInputs.NO_GROUP;
        }

        @Override
        public Function<int[], String> namerAmong(int[] origins) {
          return states -> "";
        }
      };

  /** The expressions by which the user pinned fragments. */
  List<String> pins();

  /** The index of the first of those that holds in a state, or {@link SingleInputs#NO_GROUP}. */
  int pinOf(int origin);

  /** Gives what tells some of these states from the rest, such as {@code step=3}, or nothing. */
  Function<int[], String> namerAmong(int[] origins);
}
