package dev.fragmc.internal.solvers;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds backends by name. */
public final class Solvers {
  private Solvers() {}

  /** Every backend on the class path. */
  public static List<Solver> all() {
    List<Solver> solvers = new ArrayList<>();
    try {
      ServiceLoader.load(Solver.class).forEach(solvers::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw Failures.input("a backend on the class path cannot be loaded: " + e.getMessage());
    }
    return solvers;
  }

  public static Solver named(String name) {
    if (name.equals(EliminationSolver.NAME)) {
      // The usual case skips the search through every jar.
      return new EliminationSolver();
    }
    List<Solver> solvers = all();
    List<String> names = solvers.stream().map(Solver::name).toList();
    if (!names.contains(name)) {
      throw Failures.input(
          "there is no backend '"
              + name
              + "', only "
              + String.join(", ", names)
              + Words.suggestion(name, names));
    }
    return solvers.get(names.indexOf(name));
  }
}
