package dev.fragmc.internal.markov;

import java.util.List;

/**
 * How one reachability problem was solved.
 *
 * @param states the states left to solve for after graph analysis and lumping
 * @param partitioner the name of what made the fragments
 * @param alpha its threshold, or 0 if the problem was solved whole
 */
public record SolveReport(
    int states, String partitioner, int alpha, int restructurings, List<Part> parts) {
  /** The name of the backend that solves in doubles. */
  public static final String NUMERIC = "numeric";

  /** The partitioner of a problem that has no fragments, or only pinned ones. */
  public static final String NO_PARTITIONER = "none";

  /** What a part is. */
  public enum Role {
    FRAGMENT,
    ABSTRACT,
    WHOLE
  }

  /**
   * One problem that went to a backend.
   *
   * @param id a fragment's number; for an abstract model, that of the fragment it abstracts, or 0
   * @param level 1, and one more for each time that something was fragmented again
   * @param solver the backend that gave the result
   * @param reused whether the result was that of an earlier part of the same shape
   * @param name what the states of a fragment share, or nothing; its abstract model has it too
   * @param within the id of the fragment that was split into this one and others, or 0
   */
  public record Part(
      Role role,
      int id,
      int level,
      int states,
      int parameters,
      String solver,
      double seconds,
      int operations,
      boolean reused,
      String name,
      int within) {}

  /** The report of a problem that went whole to the numeric engine. */
  public static SolveReport numeric(int states, double seconds) {
    return new SolveReport(
        states,
        NO_PARTITIONER,
        0,
        0,
        List.of(new Part(Role.WHOLE, 0, 1, states, 0, NUMERIC, seconds, 0, false, "", 0)));
  }

  /** Whether the numeric engine had a part in it. */
  public boolean isNumeric() {
    for (Part part : parts) {
      if (part.solver().equals(NUMERIC)) {
        return true;
      }
    }
    return false;
  }

  public List<Part> fragments() {
    return parts.stream().filter(part -> part.role() == Role.FRAGMENT).toList();
  }

  /** The part that gave the final result: the outermost abstract model, or the whole. */
  public Part top() {
    return parts.get(parts.size() - 1);
  }
}
