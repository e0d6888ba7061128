package example;

import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.Solver;
import dev.fragmc.solver.SolverSettings;
import java.util.ArrayList;
import java.util.List;

/** A backend for pieces without cycles, which sums over their paths. */
public final class AcyclicSolver implements Solver {
  private static final int REWARD = -1;

  @Override
  public String name() {
    return "acyclic";
  }

  @Override
  public String version(SolverSettings settings) {
    return "1.0";
  }

  @Override
  public List<Solution> solve(List<Piece> pieces, SolverSettings settings) {
    return pieces.stream().map(AcyclicSolver::solve).toList();
  }

  private static Solution solve(Piece piece) {
    List<String> results = new ArrayList<>();
    try {
      for (int exit = 0; exit < piece.askedExits(); exit++) {
        results.add(value(piece, 0, piece.states() + exit, 0));
      }
      if (piece.asksReward()) {
        results.add(value(piece, 0, REWARD, 0));
      }
    } catch (IllegalArgumentException e) {
      return Solution.failed(e.getMessage());
    }
    return Solution.of(results);
  }

  /** The probability of an exit from a state, or the reward. */
  private static String value(Piece piece, int state, int wanted, int steps) {
    if (state >= piece.states()) {
      return state == wanted ? "1" : "0";
    }
    if (steps > piece.states()) {
      throw new IllegalArgumentException("the piece has a cycle");
    }
    StringBuilder sum = new StringBuilder(wanted == REWARD ? piece.reward(state) : "0");
    for (Piece.Transition next : piece.transitions(state)) {
      String rest = value(piece, next.target(), wanted, steps + 1);
      sum.append("+(").append(next.probability()).append(")*(").append(rest).append(")");
    }
    return sum.toString();
  }
}
