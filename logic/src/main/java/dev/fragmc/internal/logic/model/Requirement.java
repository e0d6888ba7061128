package dev.fragmc.internal.logic.model;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Rational;
import java.util.function.Supplier;

/**
 * What a point must satisfy for the model to be a Markov chain.
 *
 * @param origin where the model asks for it, as file:line:column
 * @param line the text of that line, cut short if long
 */
public record Requirement(Kind kind, int node, String origin, Supplier<String> line) {
  /** The line, to go below a message. */
  public String excerpt() {
    return line.get().isEmpty() ? "" : "\n  " + line.get();
  }

  /** What the node must be. */
  public enum Kind {
    /** Between 0 and 1. At 0 a transition vanishes. */
    PROBABILITY,
    /** At least 0. At 0 a transition vanishes. */
    RATE,
    /** At least 0: a reward that a bound relies on. */
    REWARD,
    /** Exactly 1: the sum of a row that is not 1 identically. */
    SUM
  }

  /** Whether a row's sum is 1, allowing for the rounding of irrational constants. */
  public static boolean isOne(Constant sum) {
    return sum.value().equals(Rational.ONE) || Decision.isOpen(sum, Constant.ONE);
  }
}
