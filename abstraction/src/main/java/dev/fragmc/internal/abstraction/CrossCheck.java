package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.internal.solvers.Shape;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.solver.Solution;
import java.util.Arrays;
import java.util.List;

/**
 * Reads a backend's expressions and compares them with elimination at a random point modulo two
 * random 62-bit primes. The test is exact, so it also catches an error in the thirtieth digit.
 */
final class CrossCheck {
  private CrossCheck() {}

  static Solution verify(Shape shape, List<String> expressions, Monitor monitor) {
    Problem problem = shape.problem();
    if (expressions.size() != problem.results()) {
      return Solution.failed(
          "its output has "
              + Words.count(expressions.size(), "result")
              + " for "
              + problem.results());
    }
    Circuit answer = problem.circuit().sibling();
    ExpressionReader reader = new ExpressionReader(answer);
    int[] roots = new int[expressions.size()];
    try {
      Arrays.setAll(roots, i -> reader.read(expressions.get(i)));
    } catch (IllegalArgumentException e) {
      return Solution.failed("its output is unreadable: " + e.getMessage());
    }
    Circuit reference = problem.circuit().sibling();
    int[] expected = Elimination.solve(problem, monitor).copyTo(reference);
    for (int i = 0; i < roots.length; i++) {
      if (answer.fingerprint(roots[i]) != reference.fingerprint(expected[i])
          || answer.secondFingerprint(roots[i]) != reference.secondFingerprint(expected[i])) {
        return Solution.failed(
            "its answer to "
                + shape.prismProperties().get(i)
                + " failed the cross-check against elimination");
      }
    }
    return new Solutions.Computed(new Program(answer, roots));
  }
}
