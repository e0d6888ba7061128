package dev.fragmc.internal.markov;

import java.util.List;

/**
 * How one reachability problem was solved.
 *
 * @param states the states left to solve for after graph analysis and lumping
 * @param alpha the fragment threshold, or 0 if the problem was solved whole
 */
public record SolveReport(int states, int alpha, int restructurings, List<Part> parts) {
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
      boolean reused) {}

  public List<Part> fragments() {
    return parts.stream().filter(part -> part.role() == Role.FRAGMENT).toList();
  }

  /** The part that gave the final result: the outermost abstract model, or the whole. */
  public Part top() {
    return parts.get(parts.size() - 1);
  }
}
