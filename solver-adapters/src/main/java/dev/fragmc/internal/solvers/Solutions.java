package dev.fragmc.internal.solvers;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.solver.Solution;
import java.util.List;

/** The kinds of {@link Solution}. */
public final class Solutions {
  private Solutions() {}

  /** Expressions from outside, which are not yet to be trusted. */
  public record Text(List<String> expressions) implements Solution {}

  /** Results computed in this process, over the parameters of the piece. */
  public record Computed(Program program) implements Solution {}

  /** No answer. With {@code tooLarge}, smaller pieces may well have one. */
  public record Failed(String reason, boolean tooLarge) implements Solution {}

  /** A solution with the time that its own piece took, where a backend can tell. */
  public record Timed(Solution solution, double seconds) implements Solution {}
}
