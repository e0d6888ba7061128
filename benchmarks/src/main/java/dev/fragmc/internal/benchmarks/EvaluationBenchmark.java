package dev.fragmc.internal.benchmarks;

import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Result;
import java.nio.file.Path;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The compiled formula of a saved result's first property, and its gradient. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class EvaluationBenchmark {
  @Param("result.json")
  public String result;

  private Formula formula;
  private double[] point;
  private double[] derivatives;

  public EvaluationBenchmark() {}

  @Setup
  public void load() {
    Result loaded = Result.load(Path.of(result));
    formula = loaded.answers().get(0).formula().orElseThrow();
    point = new double[loaded.parameters().size()];
    Arrays.fill(point, 0.3);
    derivatives = new double[point.length];
  }

  @Benchmark
  public double value() {
    return formula.evaluate(point);
  }

  @Benchmark
  public double gradient() {
    return formula.gradient(point, derivatives);
  }
}
