package dev.fragmc.internal.solvers;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.solvers.external.PrismSolver;
import dev.fragmc.internal.solvers.external.StormSolver;
import dev.fragmc.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds backends by name. */
public final class Solvers {
  private Solvers() {}

  /** The default, which takes any piece and so stands in when another fails. */
  public static Backend standard() {
    return new EliminationSolver();
  }

  /** The backend for what is too costly to eliminate. */
  public static Backend numeric() {
    return new NumericSolver();
  }

  /**
   * Our own backends, then the others on the class path. The first with a name keeps it, so ours
   * are not met again among the services, and no other passes for one of them.
   */
  public static List<Backend> all() {
    List<Backend> backends =
        new ArrayList<>(
            List.of(
                standard(), numeric(), new RationalSolver(), new StormSolver(), new PrismSolver()));
    try {
      for (Solver solver : ServiceLoader.load(Solver.class)) {
        if (backends.stream().noneMatch(known -> known.name().equals(solver.name()))) {
          backends.add(new ThirdParty(solver));
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw Failures.input("a backend on the class path cannot be loaded: " + e.getMessage());
    }
    return backends;
  }

  public static Backend named(String name) {
    Backend standard = standard();
    if (name.equals(standard.name())) {
      // The usual case skips the search through every jar.
      return standard;
    }
    List<Backend> backends = all();
    List<String> names = backends.stream().map(Solver::name).toList();
    if (!names.contains(name)) {
      throw Failures.input(
          "there is no backend '"
              + name
              + "', only "
              + String.join(", ", names)
              + Words.suggestion(name, names));
    }
    return backends.get(names.indexOf(name));
  }
}
