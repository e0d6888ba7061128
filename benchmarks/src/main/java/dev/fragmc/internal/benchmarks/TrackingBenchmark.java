package dev.fragmc.internal.benchmarks;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.incremental.Cones;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.StoredResult;
import dev.fragmc.internal.runtime.file.ResultReader;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Tracker;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A change of one parameter of a saved result: by a full evaluation, and by a {@link Tracker}. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class TrackingBenchmark {
  private static final int DRAWS = 1 << 16;

  @Param("result.json")
  public String result;

  /** The property's name, or its number from 1. */
  @Param("1")
  public String property;

  /** About the value of every parameter. At 0.001, the last services of FX still matter. */
  @Param({"0.4", "0.001"})
  public double value;

  private Formula formula;
  private Tracker tracker;
  private double[] point;
  private int[] drawn;
  private int worst;
  private int turn;

  public TrackingBenchmark() {}

  @Setup
  public void load() {
    Document document = ResultReader.load(Path.of(result));
    formula = new StoredResult(document).answer(property).formula().orElseThrow();
    point = new double[document.parameters().size()];
    Arrays.fill(point, value);
    tracker = formula.track(point);

    // Only parameters that the formula uses are drawn, as the others cost nothing.
    Program program =
        document.entries().get(document.indexOf(property)).form().orElseThrow().program();
    int[] used = program.usedParameters().stream().toArray();
    drawn = new Random(1).ints(DRAWS, 0, used.length).map(index -> used[index]).toArray();
    Cones cones = Cones.ifSmall(program, Monitor.silent()).orElseGet(() -> new Cones(program));
    worst =
        Arrays.stream(used)
            .boxed()
            .max(Comparator.comparingInt(index -> cones.of(index).length))
            .orElseThrow();
  }

  /** A value that the parameter did not have before. */
  private double next() {
    return value * (1 + 1e-8 * (++turn % 1_000_003));
  }

  @Benchmark
  public double full() {
    point[drawn[turn & (DRAWS - 1)]] = next();
    return formula.evaluate(point);
  }

  @Benchmark
  public double randomParameter() {
    tracker.set(drawn[turn & (DRAWS - 1)], next());
    return tracker.value();
  }

  /** The parameter on which most steps depend. */
  @Benchmark
  public double worstParameter() {
    tracker.set(worst, next());
    return tracker.value();
  }
}
