package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.runtime.CoreEvaluation;
import dev.fragmc.internal.runtime.CoredForm;
import org.jspecify.annotations.Nullable;

/** Formulae as functions for a search. */
public final class Smooths {
  private static final long NANOS_PER_STEP = 5;
  private static final long NANOS_PER_ENTRY = 200;

  private Smooths() {}

  /** The function of a form, with or without stages. Not thread-safe. */
  public static Smooth of(CoredForm form, Numerics numerics, Monitor monitor) {
    return form.stages().isEmpty()
        ? new Closed(form.formula())
        : new Cored(form, numerics, monitor.withoutWarnings().withoutProgress());
  }

  private static final class Closed implements Smooth {
    private final DoubleEvaluation evaluation;
    private final long cost;

    Closed(Program program) {
      evaluation = new DoubleEvaluation(program);
      cost = NANOS_PER_STEP * program.size();
    }

    @Override
    public double at(double[] point, double @Nullable [] gradient) {
      double value = evaluation.evaluate(point);
      if (gradient != null) {
        evaluation.gradient(gradient);
      }
      return Double.isFinite(value) ? value : Double.NaN;
    }

    @Override
    public long cost() {
      return cost;
    }
  }

  private static final class Cored implements Smooth {
    private final CoreEvaluation evaluation;
    private final long cost;

    Cored(CoredForm form, Numerics numerics, Monitor monitor) {
      evaluation = new CoreEvaluation(form, numerics, monitor);
      long entries = form.stages().stream().mapToLong(s -> s.core().weights().length).sum();
      cost = NANOS_PER_STEP * form.operations() + NANOS_PER_ENTRY * entries;
    }

    @Override
    public double at(double[] point, double @Nullable [] gradient) {
      try {
        double value = evaluation.roughly(point);
        if (gradient != null) {
          System.arraycopy(evaluation.gradient(), 0, gradient, 0, gradient.length);
        }
        return Double.isFinite(value) ? value : Double.NaN;
      } catch (NoBound | TooClose | ArithmeticException e) {
        return Double.NaN;
      }
    }

    @Override
    public long cost() {
      return cost;
    }
  }
}
