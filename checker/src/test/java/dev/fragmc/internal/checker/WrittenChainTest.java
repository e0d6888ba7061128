package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.checker.Checker;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.written.ChainFormat;
import dev.fragmc.internal.language.written.WrittenChain;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.solvers.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A chain that is written and read back has the same formulae. */
class WrittenChainTest {
  private static final String UNTIL = "P=? [ \"stay\" U \"goal\" ]";
  private static final String REWARD = "R{\"r\"}=? [ F \"goal\" ]";
  private static final String PROPERTIES =
      UNTIL + ";" + REWARD + "; S=? [ \"stay\" ]; P=? [ X \"stay\" ]";

  @net.jqwik.api.Property(tries = 25, seed = "14")
  void aRandomChainComesBackWithTheSameFormulae(
      @ForAll long seed, @ForAll boolean continuous, @ForAll boolean lumps) throws IOException {
    String model = text(RandomChain.of(seed, 9, continuous));
    Circuit shared = new Circuit(List.of("p", "q", "r", "c"), false);
    List<Long> expected = formulae(model, PROPERTIES, shared);
    for (ChainFormat format : ChainFormat.values()) {
      WrittenChain chain = WholeChain.of(input(model, ""), options(lumps), Monitor.silent());
      assertEquals(expected, formulae(written(chain, format), PROPERTIES, shared), model);
    }
  }

  @net.jqwik.api.Property(tries = 25, seed = "14")
  void anAbstractModelHasThePropertysFormula(
      @ForAll long seed, @ForAll boolean continuous, @ForAll boolean reward) throws IOException {
    String model = text(RandomChain.of(seed, 14, continuous));
    Circuit shared = new Circuit(List.of("p", "q", "r", "c"), false);
    String property = reward ? REWARD : UNTIL;
    List<Long> expected = formulae(model, property, shared);
    if (expected.get(0) <= 0 || expected.get(0) == shared.fingerprint(Circuit.ONE)) {
      // The graph decides it, so there is no problem to abstract.
      return;
    }
    Monitor monitor = Monitor.silent();
    BuiltModel built =
        new BuiltModel(input(model, property).specification(monitor), options(false), monitor);
    Settings settings =
        new Settings(Settings.DEFAULT_TIMEOUT, 1, List.of(), Map.of(), null, monitor);
    WrittenChain chain =
        AbstractChain.of(
            built,
            built.questions().get(0),
            new Partitioning.Finder(built, Strategy.defaults().withAlpha(3), settings),
            monitor);
    for (ChainFormat format : ChainFormat.values()) {
      assertEquals(
          expected,
          formulae(written(chain, format), (reward ? "R" : "P") + "=? [ F \"goal\" ]", shared),
          model);
    }
  }

  @Test
  void theApiWritesScatteredLabelsAndSeveralInitialStates(@TempDir Path folder) {
    String model =
        "dtmc module m s : [0..99]; [] s<99 -> (s'=s+1); endmodule init s<2 endinit label \"third\""
            + " = mod(s,3)=0;";
    for (String name : List.of("m.drn", "m.pm")) {
      Checker.ofText(model).writeChain(folder.resolve(name), false);
      Checker read = Checker.of(folder.resolve(name));
      read.property(
          "filter(count, \"third\") + 100*filter(count, \"init\") + 1000*filter(count,"
              + " \"deadlock\")");
      assertEquals(1234, read.check().answers().get(0).valueAt(Map.of()), 0);
    }
  }

  private static Input input(String model, String properties) {
    return new Input(
        new Source("<model>", model),
        List.of(new Source("<properties>", properties)),
        Map.of(),
        List.of());
  }

  private static BuildOptions options(boolean lumps) {
    return new BuildOptions(true, lumps, Long.MAX_VALUE, 1, Numerics.defaults());
  }

  private static String written(WrittenChain chain, ChainFormat format) throws IOException {
    StringBuilder text = new StringBuilder();
    format.write(chain, text, Monitor.silent());
    return text.toString();
  }

  /** Equal functions have one fingerprint in the shared circuit. An infinity stays as it is. */
  private static List<Long> formulae(String model, String properties, Circuit shared) {
    Monitor monitor = Monitor.silent();
    BuiltModel built =
        new BuiltModel(input(model, properties).specification(monitor), options(false), monitor);
    List<Long> nodes = new ArrayList<>();
    for (Question question : built.questions()) {
      LabelledChain chain = built.chain().inCopy();
      int node =
          new Evaluator(new Context(chain, ProblemSolver.direct(monitor), monitor))
              .initially(question.boundQuery(), false);
      nodes.add(
          Column.isNode(node)
              ? shared.fingerprint(new Program(chain.circuit(), node).copyTo(shared)[0])
              : node);
    }
    return nodes;
  }

  private static String text(RandomChain random) {
    Matrix matrix = random.chain().matrix();
    StringBuilder text = new StringBuilder(random.chain().isContinuous() ? "ctmc" : "dtmc");
    text.append(" const double p; const double q; const double r; const double c;\n");
    // The second variable changes nothing, and so gives lumping states to merge.
    text.append("module m s : [0..").append(random.states() - 1).append("]; odd : bool;\n");
    StringBuilder rewards = new StringBuilder("rewards \"r\" [a] true : c;\n");
    for (int s = 0; s < random.states(); s++) {
      for (int e = matrix.start(s); e < matrix.end(s); e++) {
        text.append(e > matrix.start(s) ? " + " : (s % 3 == 0 ? "[a] s=" : "[] s=") + s + " -> ");
        text.append(expression(random, matrix.weight(e)))
            .append(" : (s'=")
            .append(matrix.target(e))
            .append(") & (odd'=s=1)");
      }
      text.append(";\n");
      rewards
          .append("s=")
          .append(s)
          .append(" : ")
          .append(expression(random, random.rewards()[s]))
          .append(";\n");
    }
    return text
        + "endmodule\n"
        + rewards
        + "endrewards\n"
        + random.prismText().substring(random.prismText().indexOf("label"));
  }

  private static String expression(RandomChain random, int node) {
    return "("
        + EquationWriter.inline(new Program(random.circuit(), node), 1000).orElseThrow().get(0)
        + ")";
  }
}
