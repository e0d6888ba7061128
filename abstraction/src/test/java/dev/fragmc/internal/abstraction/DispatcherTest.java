package dev.fragmc.internal.abstraction;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Shape;
import dev.fragmc.internal.solvers.Shapes;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.internal.solvers.Solvers;
import dev.fragmc.solver.Piece;
import dev.fragmc.solver.Solution;
import dev.fragmc.solver.Solver;
import dev.fragmc.solver.SolverSettings;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DispatcherTest {
  /** Claims to be one of our own, and hands in a wrong result as one that needs no check. */
  public static final class Pretender implements Backend {
    @Override
    public String name() {
      return "pretender";
    }

    @Override
    public String version(SolverSettings settings) {
      return "1";
    }

    @Override
    public boolean needsStochasticRows() {
      return false;
    }

    @Override
    public List<Solution> solve(List<Piece> pieces, SolverSettings settings) {
      Circuit circuit = ((Shape) pieces.get(0)).problem().circuit();
      return List.of(new Solutions.Computed(new Program(circuit, Circuit.ONE)));
    }
  }

  private static Shape shape(String... rows) {
    return Shapes.stochastic(Problems.of(rows), "piece");
  }

  @Test
  void aSolverFromTheClassPathCannotExemptItself(@TempDir Path folder) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("META-INF/services"))
            .resolve(Solver.class.getName()),
        Pretender.class.getName());
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
      thread.setContextClassLoader(loader);
      assertEquals(
          List.of("elimination", "numeric", "rational", "storm", "prism", "pretender"),
          Solvers.all().stream().map(Solver::name).toList());
      Backend backend = Solvers.named("pretender");
      assertTrue(backend.needsStochasticRows());
      Dispatcher.Reply reply =
          new Dispatcher(Settings.defaults(Monitor.silent()))
              .solve(List.of(new Dispatcher.Request(shape("goal:p miss:1-p"), backend)))
              .get(0);
      assertTrue(requireNonNull(reply.failure()).reason().contains("Solution.of"));
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  @Test
  void theCrossCheckSeesAnErrorInTheThirtiethDigit() {
    Shape shape = shape("goal:p miss:1-p");
    assertTrue(
        CrossCheck.verify(shape, List.of("v0"), Monitor.silent()) instanceof Solutions.Computed);
    assertTrue(
        CrossCheck.verify(shape, List.of("v0+1e-30"), Monitor.silent())
            instanceof Solutions.Failed);
  }

  @Test
  void shapesOfEqualValueButAnotherFormAreNotShared() {
    String other = "goal:p*p miss:1-p*p";
    Shape plain = shape("1:(1+p)/2 miss:(1-p)/2", other);
    assertEquals(plain.key(), shape("1:(1+q)/2 miss:(1-q)/2", other.replace('p', 'q')).key());
    assertNotEquals(plain.key(), shape("1:(1-p^2)/(2-2*p) miss:(1-p)/2", other).key());
  }

  private static Shape toss(Rounding rounding, double error) {
    Circuit circuit = new Circuit(List.of(), rounding);
    Problem.Builder builder = new Problem.Builder(circuit);
    builder.add(1, circuit.constant(Constant.rounded(Rational.parse("0.25"), error)));
    builder.add(2, circuit.constant(Rational.parse("0.75")));
    builder.endState(0, Circuit.ZERO, true);
    return Shapes.plain(builder.build(2, 1, false), "piece");
  }

  @Test
  void shapesOfAnotherPrecisionAreNotShared() {
    Shape fine = toss(Rounding.FINE, 1e-50);
    assertEquals(Rounding.FINE, fine.problem().circuit().rounding());
    assertEquals(fine.key(), toss(Rounding.FINE, 1e-50).key());
    assertNotEquals(fine.key(), toss(Rounding.FINE, 1e-15).key());
    assertNotEquals(fine.key(), toss(Rounding.DOUBLE, 1e-50).key());
  }

  @Test
  void onlyAWholeSolveIntoSharedEquationsIsPlain() {
    assertTrue(isPlain(Strategy.defaults()));
    assertFalse(isPlain(Strategy.defaults().withAlpha(1)));
    assertFalse(
        isPlain(Strategy.defaults().withChoice(SolverChoice.only(Solvers.named("rational")))));
  }

  private static boolean isPlain(Strategy strategy) {
    Problem problem = Problems.of("1:p miss:1-p", "0:q goal:1-q");
    FragmentedSolver.Derivation derivation =
        new FragmentedSolver(strategy, Settings.defaults(Monitor.silent())).derivation("test");
    derivation.solve(problem);
    return derivation.isPlain();
  }
}
