package dev.fragmc.internal.benchmarks;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.fragmenter.Partitioner;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.Explorer;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.LumpedModel;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Each phase of an analysis, on a symmetric walk over a grid of 900 states. */
@State(Scope.Thread)
public class PipelineBenchmark {
  private static final Source MODEL =
      new Source(
          "walk",
          """
          dtmc
          const double p;
          module across
            x : [0..29] init 15;
            [] x>0 & x<29 -> p:(x'=x+1) + 1-p:(x'=x-1);
          endmodule
          module up = across [x=y] endmodule
          """);

  private final Monitor monitor = Monitor.silent();
  private final Specification specification = read();
  private final LabelledChain model =
      new BuiltModel(
              specification,
              new BuildOptions(false, false, Long.MAX_VALUE, 1, Numerics.defaults()),
              monitor)
          .chain();
  private final Problem problem = problem();

  public PipelineBenchmark() {}

  private Problem problem() {
    BitSet goal =
        model.columns().stream()
            .filter(Column.Subset.class::isInstance)
            .map(column -> ((Column.Subset) column).members())
            .findFirst()
            .orElseThrow();
    BitSet open = States.minus(model.chain().canReach(goal, States.all(model.states())), goal);
    return model.chain().problem(model.circuit(), model.initial(), open, goal, null);
  }

  @Benchmark
  public final Specification read() {
    return Specification.read(
        MODEL,
        List.of(new Source("property", "P=? [ F x=29 & y=29 ]")),
        new GivenValues(Map.of(), List.of(), null),
        monitor);
  }

  @Benchmark
  public StateSpace generate() {
    return Explorer.explore(
        new CompiledModel(specification.model(), model.circuit().sibling(), true, monitor),
        new EarlyStop(Term.Value.FALSE, 0),
        Long.MAX_VALUE,
        1,
        monitor);
  }

  @Benchmark
  public LumpedModel lump() {
    return LumpedModel.of(model, monitor);
  }

  @Benchmark
  public Partition fragment() {
    return Partitioner.threshold(10, StartRule.FIRST).partition(problem.inCopy(), monitor);
  }

  @Benchmark
  public Program eliminate() {
    return Elimination.solve(problem, monitor);
  }
}
