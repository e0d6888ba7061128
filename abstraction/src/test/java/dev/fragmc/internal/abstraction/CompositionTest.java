package dev.fragmc.internal.abstraction;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.solvers.EliminationSolver;
import dev.fragmc.internal.solvers.RationalSolver;
import dev.fragmc.internal.solvers.Settings;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CompositionTest {
  private static FragmentedSolver.Derivation derivation(Strategy strategy) {
    return new FragmentedSolver(strategy, Settings.defaults(Monitor.silent())).derivation("test");
  }

  /** Checks both kinds of problem against the dense solver. */
  static void assertAgreesWithDenseSolver(RandomChain random, Strategy strategy) {
    Problems.until(random)
        .map(Problem::inCopy)
        .ifPresent(
            problem ->
                assertEquals(
                    DenseSolver.until(random.dense(), random.stay(), random.goal())[0],
                    random.valueOf(problem.circuit(), derivation(strategy).solve(problem))));
    assertEquals(
        DenseSolver.reward(random.dense(), random.rewardValues(), random.goal()),
        Problems.reward(random)
            .map(Problem::inCopy)
            .map(
                problem -> random.valueOf(problem.circuit(), derivation(strategy).solve(problem))));
  }

  @Property(seed = "1")
  void everyAlphaGivesTheDenseSolution(
      @ForAll long seed, @ForAll StartRule rule, @ForAll boolean continuous) {
    RandomChain random = RandomChain.of(seed, 20, continuous);
    for (int alpha = Strategy.AUTO; alpha <= random.states(); alpha++) {
      assertAgreesWithDenseSolver(random, Strategy.defaults().withAlpha(alpha).withStartRule(rule));
    }
  }

  @Property(seed = "2")
  void fragmentingAgainGivesTheDenseSolution(
      @ForAll long seed, @ForAll @IntRange(max = 8) int alpha) {
    assertAgreesWithDenseSolver(
        RandomChain.of(seed, 30, false),
        new Strategy(
            alpha, 20, StartRule.FIRST, SolverChoice.only(new EliminationSolver()), 2, false));
  }

  @Property(seed = "4", tries = 300)
  void structuralFragmentsGiveTheDenseSolution(
      @ForAll long seed,
      @ForAll @IntRange(max = 4) int alpha,
      @ForAll @IntRange(max = 3) int pieceParameters,
      @ForAll boolean continuous) {
    assertAgreesWithDenseSolver(
        RandomChain.of(seed, 24, continuous),
        new Strategy(
            alpha,
            20,
            StartRule.FIRST,
            SolverChoice.only(new EliminationSolver()),
            pieceParameters,
            false,
            Cut.Method.STRUCTURAL));
  }

  private static int operations(Problem problem, Strategy strategy) {
    Problem copy = problem.inCopy();
    return new Program(copy.circuit(), derivation(strategy).solve(copy)).operations();
  }

  @Property(seed = "5", tries = 150)
  void theAutomaticChoiceIsWithinATenthOfTheWholeSolve(@ForAll long seed) {
    Strategy usual = Strategy.defaults();
    Problems.reward(RandomChain.of(seed, 24, false))
        .ifPresent(
            problem -> {
              int chosen = operations(problem, usual.withAlpha(Strategy.AUTO));
              assertTrue(chosen <= 1.1 * operations(problem, usual.withMethod(Cut.Method.NONE)));
            });
  }

  @Test
  void theRewardsOfOutputStatesCount() {
    Problem problem = Problems.of("1:p 2:1-p +1", "3:1 +q", "3:1 +r", "goal:1 +5");
    assertEquals(
        new ExpressionReader(problem.circuit()).read("6+p*q+(1-p)*r"),
        derivation(Strategy.defaults().withAlpha(2)).solve(problem));
  }

  @Test
  void aLargeAbstractModelIsFragmentedAgain() {
    String[] rows =
        IntStream.range(0, 64)
            .mapToObj(s -> (s == 63 ? "goal" : s + 1) + ":p^" + (s + 1) + " miss:1-p^" + (s + 1))
            .toArray(String[]::new);
    Problem problem = Problems.of(rows);
    FragmentedSolver.Derivation derivation =
        derivation(
            new Strategy(
                1, 20, StartRule.FIRST, SolverChoice.only(new EliminationSolver()), 4, false));
    int result = derivation.solve(problem);
    assertEquals(problem.circuit().power(problem.circuit().parameter(0), 64 * 65 / 2), result);
    assertTrue(derivation.reports().get(0).top().level() >= 4);
  }

  @Test
  void aConstantExitStaysAConstant() {
    Problem problem = Problems.of("1:1/2 miss:1/2", "2:1/3 miss:2/3", "goal:p miss:1-p");
    FragmentedSolver.Derivation derivation = derivation(Strategy.defaults().withAlpha(1));
    int result = derivation.solve(problem);
    assertEquals(1, derivation.reports().get(0).top().parameters());
    assertEquals("(1/6)*p", EquationWriter.describe(problem.circuit(), result));
  }

  @Test
  void rareExitsStayAccurateInDoubles() {
    // A loop through two fragments that is left with probability about 2e-20 per round.
    Problem problem = Problems.of("1:1", "2:1-p goal:p", "3:1", "0:1-p miss:p");
    int result = derivation(Strategy.defaults().withAlpha(1)).solve(problem);
    assertEquals(
        0.5,
        new DoubleEvaluation(new Program(problem.circuit(), result))
            .evaluate(new double[] {1e-20, 0, 0}),
        1e-15);
  }

  @Test
  void fragmentsOfOneShapeAreSolvedOnce() {
    Problem problem =
        Problems.of(
            "2:p 1:1-p",
            "0:q miss:1-q",
            "4:q 3:1-q",
            "2:r miss:1-r",
            "goal:r 5:1-r",
            "4:p miss:1-p");
    FragmentedSolver.Derivation derivation = derivation(Strategy.defaults().withAlpha(1));
    derivation.solve(problem);
    assertEquals(
        List.of(false, true, true),
        derivation.reports().get(0).fragments().stream().map(SolveReport.Part::reused).toList());
  }

  @Property(seed = "3", tries = 100)
  void theRationalBackendGivesTheDenseSolution(
      @ForAll long seed, @ForAll @IntRange(max = 6) int alpha, @ForAll boolean continuous) {
    assertAgreesWithDenseSolver(
        RandomChain.of(seed, 16, continuous),
        new Strategy(
            alpha, 20, StartRule.FIRST, SolverChoice.only(new RationalSolver()), 0, false));
  }

  @Test
  void aCompleteGraphIsStillCutDownToSize() {
    String[] rows =
        IntStream.range(0, 6)
            .mapToObj(
                from ->
                    IntStream.range(0, 6)
                            .mapToObj(to -> to + ":p^" + (to + 1) + "/6")
                            .collect(Collectors.joining(" "))
                        + " goal:1-(p+p^2+p^3+p^4+p^5+p^6)/6 +q")
            .toArray(String[]::new);
    Problem problem = Problems.of(rows);
    FragmentedSolver.Derivation derivation =
        derivation(
            new Strategy(
                0, 20, StartRule.FIRST, SolverChoice.only(new EliminationSolver()), 2, false));
    assertEquals(
        new ExpressionReader(problem.circuit()).read("q/(1-(p+p^2+p^3+p^4+p^5+p^6)/6)"),
        derivation.solve(problem));
    assertTrue(derivation.reports().get(0).top().states() <= 2);
  }
}
