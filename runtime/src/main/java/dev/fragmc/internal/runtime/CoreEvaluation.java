package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.NumericSolving;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.core.CoreResult;
import dev.fragmc.internal.markov.core.CoreSolver;
import dev.fragmc.internal.markov.core.Labels;
import dev.fragmc.internal.numerics.linear.NoBound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Evaluates a {@link CoredForm} at one point after another. Not thread-safe. */
public final class CoreEvaluation {
  /** Labels in doubles will do while their error is this share of what is allowed. */
  private static final double LABEL_SHARE = 1e-3;

  /** A formula over several results may add up their errors so often before more is tried. */
  private static final double ALLOWANCE = 4;

  private final CoredForm form;
  private final Numerics numerics;
  private final Monitor monitor;
  private final List<CoreSolver> solvers = new ArrayList<>();
  private final List<Enclosures> enclosures = new ArrayList<>();
  private final List<DoubleEvaluation> sweeps = new ArrayList<>();
  private final List<List<CoreResult>> results = new ArrayList<>();

  /** The labels from which each stage has its results, if it was solved to the usual accuracy. */
  private final @Nullable Labels[] solvedFrom;

  private final Constant[] unknowns;
  private final double[] values;
  private Supplier<Rational[]> exact = () -> new Rational[0];

  public CoreEvaluation(CoredForm form, Numerics numerics, Monitor monitor) {
    this.form = form;
    this.numerics = numerics;
    this.monitor = monitor;
    for (int stage = 0; stage < form.stages().size(); stage++) {
      solvers.add(new CoreSolver(form.stages().get(stage).core(), numerics.threads()));
      enclosures.add(new Enclosures(form.labels(stage)));
      sweeps.add(new DoubleEvaluation(form.labels(stage)));
      results.add(List.of());
    }
    enclosures.add(new Enclosures(form.formula()));
    sweeps.add(new DoubleEvaluation(form.formula()));
    solvedFrom = new Labels[solvers.size()];
    values = new double[form.names().size()];
    unknowns = new Constant[values.length - form.parameters()];
    Arrays.fill(unknowns, Constant.ZERO);
  }

  /**
   * The value at a point, with a proved bound.
   *
   * @param approximate the double nearest to each of the point's values
   * @throws NoBound if doubles give none
   * @throws dev.fragmc.internal.algebra.TooClose if a divisor is within its error of 0
   * @throws ArithmeticException on a division by zero
   */
  public Constant at(double[] approximate, Supplier<Rational[]> point) {
    System.arraycopy(approximate, 0, values, 0, form.parameters());
    exact = point;
    Constant value = evaluate(false);
    if (value.isSignUnknown() || value.error() > ALLOWANCE * numerics.tolerance()) {
      value = tightly();
    }
    results.forEach(
        stage -> stage.forEach(result -> NumericSolving.warnIfLoose(result, numerics, monitor)));
    return value;
  }

  /** The value at the same point again, as accurately as doubles allow. */
  public Constant tightly() {
    return evaluate(true);
  }

  /**
   * The value with no bound, for a search: labels and formula are taken in plain doubles.
   *
   * @throws NoBound if a system has no solution in doubles
   */
  public double roughly(double[] point) {
    System.arraycopy(point, 0, values, 0, form.parameters());
    for (int stage = 0; stage < solvers.size(); stage++) {
      double[] labels = new double[form.labels(stage).outputCount()];
      sweeps.get(stage).evaluate(values);
      Arrays.setAll(labels, sweeps.get(stage)::output);
      if (!Arrays.stream(labels).allMatch(label -> label == 0 || Scalars.inRange(label))) {
        throw NoBound.outOfRange();
      }
      solve(stage, new Labels(labels, new double[labels.length]), false);
    }
    return sweeps.get(solvers.size()).evaluate(values);
  }

  private Constant evaluate(boolean tight) {
    monitor.phase("solving in doubles");

    for (int stage = 0; stage < solvers.size(); stage++) {
      Labels labels = tight ? null : quickLabels(stage);
      if (labels == null) {
        List<Constant> fine = finely(form.labels(stage));
        labels = Labels.of(fine.size(), fine::get);
      }
      solve(stage, labels, tight);
    }
    Program formula = form.formula();
    if (formula.isParameter(formula.output(0))) {
      return unknowns[formula.left(formula.output(0)) - form.parameters()];
    }
    return tight ? finely(formula).get(0) : enclosed(solvers.size()).output(0).toConstant();
  }

  /** A system that no changed parameter reaches keeps its results. */
  private void solve(int stage, Labels labels, boolean tight) {
    Labels earlier = solvedFrom[stage];
    if (tight
        || earlier == null
        || !Arrays.equals(earlier.values(), labels.values())
        || !Arrays.equals(earlier.errors(), labels.errors())) {
      solvedFrom[stage] = null;
      double epsilon = tight ? NumericSolving.TIGHTEST : numerics.tolerance();
      results.set(stage, solvers.get(stage).solve(labels, 1, epsilon, monitor));
      solvedFrom[stage] = tight ? null : labels;
    }
    int[] indices = form.stages().get(stage).unknowns();
    for (int i = 0; i < indices.length; i++) {
      Constant value = results.get(stage).get(i).value(0);
      unknowns[indices[i] - form.parameters()] = value;
      values[indices[i]] = value.value().doubleValue();
    }
  }

  private Enclosures enclosed(int index) {
    enclosures
        .get(index)
        .evaluate(
            i ->
                i < form.parameters()
                    ? Enclosure.near(values[i])
                    : Enclosure.around(unknowns[i - form.parameters()]));
    return enclosures.get(index);
  }

  /** The labels from enclosures in doubles, or null if those are too wide. */
  private @Nullable Labels quickLabels(int stage) {
    Enclosures found = enclosed(stage);
    int count = form.labels(stage).outputCount();
    Labels labels = new Labels(new double[count], new double[count]);
    for (int i = 0; i < count; i++) {
      Enclosure label = found.output(i);
      if (label.low() != 0 || label.high() != 0) {
        double middle = label.low() / 2 + label.high() / 2;
        labels.values()[i] = middle;
        labels.errors()[i] =
            1.001 * Math.max(label.high() - middle, middle - label.low()) / Math.abs(middle);
        if (!(labels.errors()[i] <= LABEL_SHARE * numerics.tolerance()
            && Scalars.inRange(middle))) {
          return null;
        }
      }
    }
    return labels;
  }

  /** A program's outputs in fractions, which are cut to some sixty digits where they grow long. */
  private List<Constant> finely(Program program) {
    Rational[] point = exact.get();
    return program.run(
        new Arithmetic<Constant>() {
          @Override
          public Constant constant(Constant constant) {
            return constant;
          }

          @Override
          public Constant parameter(int index) {
            return index < form.parameters()
                ? Constant.of(point[index])
                : unknowns[index - form.parameters()];
          }

          @Override
          public Constant apply(Op op, Constant left, Constant right) {
            return Rounding.FINE.apply(left.apply(op, right));
          }
        },
        monitor);
  }

  /**
   * The derivative by each parameter at the last point: a sweep back through the formula, and
   * through each system by its adjoint.
   *
   * @throws NoBound if it would be lost in rounding
   */
  public double[] gradient() {
    return Arrays.copyOf(derivatives(new double[solvers.size()][]), form.parameters());
  }

  /**
   * The derivative by each two of some parameters at the last point, for up to two solves of each
   * system for each of them.
   *
   * @throws NoBound if it would be lost in rounding
   */
  double[][] hessian(int[] among) {
    double[][] byLabels = new double[solvers.size()][];
    double[] derivatives = derivatives(byLabels);
    CoreHessian sum = new CoreHessian(form, values, among, monitor);
    for (int stage = 0; stage < byLabels.length; stage++) {
      sum.addStage(stage, results.get(stage), byLabels[stage], derivatives);
    }
    return sum.finish();
  }

  /** Those by the parameters and the unknowns; those by each stage's labels are filled in. */
  private double[] derivatives(double[][] byLabels) {
    double[] derivatives = new double[values.length];
    sweepBack(solvers.size(), new double[] {1}, derivatives);
    for (int stage = solvers.size() - 1; stage >= 0; stage--) {
      int[] indices = form.stages().get(stage).unknowns();
      double[] byLabel = new double[form.labels(stage).outputCount()];
      for (int i = 0; i < indices.length; i++) {
        double[] own =
            derivatives[indices[i]] == 0 ? new double[0] : results.get(stage).get(i).byLabel();
        for (int label = 0; label < own.length; label++) {
          byLabel[label] += derivatives[indices[i]] * own[label];
        }
      }
      sweepBack(stage, byLabel, derivatives);
      byLabels[stage] = byLabel;
    }
    if (!Arrays.stream(derivatives).allMatch(Double::isFinite)) {
      throw NoBound.outOfRange();
    }
    return derivatives;
  }

  private void sweepBack(int index, double[] weights, double[] derivatives) {
    sweeps.get(index).evaluate(values);
    sweeps.get(index).addGradient(weights, derivatives);
  }
}
