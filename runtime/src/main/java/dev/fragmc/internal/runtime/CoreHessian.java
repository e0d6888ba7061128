package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.SecondOrder;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.core.CoreResult;
import dev.fragmc.internal.numerics.linear.NoBound;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Second derivatives of a {@link CoredForm}, by the chain rule. Each program and each system adds
 * its own curvature, weighted by the value's derivatives by its outputs, between the directions in
 * which two parameters move its inputs.
 */
final class CoreHessian {
  private record Doubles(double[] point) implements Arithmetic<Double> {
    @Override
    public Double constant(Constant constant) {
      return constant.value().doubleValue();
    }

    @Override
    public Double parameter(int index) {
      return point[index];
    }

    @Override
    public Double apply(Op op, Double left, Double right) {
      return op.apply(left, right);
    }
  }

  private final CoredForm form;
  private final double[] values;
  private final Monitor monitor;

  /** For each chosen parameter, how fast it moves all parameters and the unknowns so far. */
  private final double[][] directions;

  private final double[][] entries;

  /** At these values of the parameters and the unknowns. */
  CoreHessian(CoredForm form, double[] values, int[] among, Monitor monitor) {
    this.form = form;
    this.values = values;
    this.monitor = monitor;
    directions = new double[among.length][values.length];
    entries = new double[among.length][among.length];
    for (int i = 0; i < among.length; i++) {
      directions[i][among[i]] = 1;
    }
  }

  /**
   * Adds the next stage.
   *
   * @param byLabel the value's derivative by each of its labels
   * @param derivatives the value's derivative by each parameter and unknown
   */
  void addStage(int stage, List<CoreResult> results, double[] byLabel, double[] derivatives) {
    double[][] labels = addProgram(form.labels(stage), byLabel);
    int[] unknowns = form.stages().get(stage).unknowns();
    for (int i = 0; i < entries.length; i++) {
      boolean moves = Arrays.stream(labels[i]).anyMatch(rate -> rate != 0);
      for (int r = 0; moves && r < unknowns.length; r++) {
        monitor.check();
        CoreResult.Bend bend = results.get(r).bend(labels[i]);
        directions[i][unknowns[r]] = bend.slope();
        for (int j = 0; j < entries.length; j++) {
          double part = derivatives[unknowns[r]] * dot(bend.byLabel(), labels[j]);
          entries[i][j] += part;
          entries[j][i] += part;
        }
      }
    }
  }

  /** Adds the formula over all stages, and gives the sum. */
  double[][] finish() {
    addProgram(form.formula(), new double[] {1});
    if (!Arrays.stream(entries).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw NoBound.outOfRange();
    }
    return entries;
  }

  /** Gives, for each chosen parameter, how fast it moves the program's outputs. */
  private double[][] addProgram(Program program, double[] weights) {
    SecondOrder<Double> sweeps =
        new SecondOrder<>(
            program,
            new Doubles(values),
            Arrays.stream(weights).boxed().toList(),
            input -> true,
            monitor);
    double[][] outputs = new double[entries.length][];
    for (int i = 0; i < entries.length; i++) {
      double[] direction = directions[i];
      SecondOrder.Along<Double> along =
          sweeps.along(input -> direction[input] == 0 ? null : direction[input]);
      outputs[i] = unboxed(along.outputs());
      double[] gradient = unboxed(along.gradient());
      for (int j = 0; j <= i; j++) {
        entries[i][j] += dot(gradient, directions[j]);
        entries[j][i] = entries[i][j];
      }
    }
    return outputs;
  }

  private static double[] unboxed(List<@Nullable Double> numbers) {
    return numbers.stream().mapToDouble(number -> number == null ? 0 : number).toArray();
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
