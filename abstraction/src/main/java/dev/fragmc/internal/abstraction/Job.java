package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import java.util.function.IntFunction;

/**
 * A problem on its way to a backend.
 *
 * @param id as in {@link SolveReport.Part}
 * @param alpha the threshold with which to fragment it, should its backend not take it
 * @param names what equations call each of its states and exits
 */
record Job(
    Problem problem,
    SolveReport.Role role,
    int id,
    int level,
    int alpha,
    IntFunction<String> names) {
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
}
