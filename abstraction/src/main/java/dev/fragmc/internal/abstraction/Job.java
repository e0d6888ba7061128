package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.solvers.Shapes;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A problem on its way to a backend.
 *
 * @param id as in {@link SolveReport.Part}
 * @param cut how to fragment it, should its backend not take it
 * @param names what equations call each of its states and exits
 * @param name what its states share, if it is a fragment
 * @param pin the expression that pinned it, or nothing
 * @param parent the job that was fragmented into this one and others
 */
record Job(
    Problem problem,
    SolveReport.Role role,
    int id,
    Cut cut,
    IntFunction<String> names,
    String name,
    String pin,
    @Nullable Job parent) {
  static Job whole(Problem problem, Cut cut, IntFunction<String> names) {
    return new Job(problem, SolveReport.Role.WHOLE, 0, cut, names, "", "", null);
  }

  Job withCut(Cut other) {
    return new Job(problem, role, id, other, names, name, pin, parent);
  }

  /** As in {@link SolveReport.Part}. */
  int level() {
    int level = 1;
    for (Job above = parent; above != null; above = above.parent) {
      level += above.role == SolveReport.Role.WHOLE ? 0 : 1;
    }
    return level;
  }

  /** What the intermediate equations of its solution are named after. */
  String prefix() {
    return id > 0 ? "f" + id : role == SolveReport.Role.ABSTRACT ? "a" : "m";
  }

  /** What messages call it. */
  String title() {
    return switch (role) {
      case FRAGMENT -> "fragment " + id;
      case ABSTRACT -> id > 0 ? "the abstract model of fragment " + id : "the abstract model";
      case WHOLE -> "the model";
    };
  }

  SolveReport.Part part(
      Problem solved, String solver, double seconds, int operations, boolean reused) {
    return new SolveReport.Part(
        role,
        id,
        level(),
        solved.states(),
        Shapes.freeParameters(solved),
        solver,
        seconds,
        operations,
        reused,
        name,
        role == SolveReport.Role.FRAGMENT && parent != null ? parent.id : 0);
  }
}
