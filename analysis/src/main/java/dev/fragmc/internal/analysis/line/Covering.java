package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import java.util.List;
import java.util.Optional;

/** A way to cover the stretches of a line with enclosures of the values there. */
interface Covering {
  /** Leaves that cover the stretches, in order. Not all of them need settle the goal. */
  List<Cover.Leaf> leaves(Cover.Goal goal);

  /** False once the property has turned out to be of a kind that has no enclosures. */
  default boolean canEnclose() {
    return true;
  }

  /** The limit of the run, such as its time, that cut a question short. */
  Optional<FragmcException> limit();
}
