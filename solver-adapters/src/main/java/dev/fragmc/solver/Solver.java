package dev.fragmc.solver;

import java.util.List;

/** A backend. It is found by {@link java.util.ServiceLoader}, so it needs a public constructor. */
public interface Solver {
  /** The name that {@code --solver} takes. */
  String name();

  /**
   * The version of the tool behind this backend.
   *
   * @throws dev.fragmc.FragmcException if the tool is missing; the message says how to get it
   */
  String version(SolverSettings settings);

  /**
   * Fails as {@link #version} does if the tool is missing. Override it if there is a quicker way.
   */
  default void requireTool(SolverSettings settings) {
    version(settings);
  }

  /** A piece with more parameters than this in its probabilities is fragmented again first. */
  default int maxParameters() {
    return 8;
  }

  /** Solves pieces, and gives one solution for each, in their order. */
  List<Solution> solve(List<Piece> pieces, SolverSettings settings);
}
