package dev.fragmc.internal.runtime.code;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.NumericSolving;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.runtime.CoreEvaluation;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Tracker;
import java.util.Arrays;

/** A formula with a numeric core. Each thread keeps its own ordering and last solution. */
public final class CoredFormula implements Formula {
  private final int parameters;

  // One for each formula; it goes when the formula does.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<CoreEvaluation> evaluation;

  public CoredFormula(CoredForm form) {
    parameters = form.parameters();
    evaluation =
        ThreadLocal.withInitial(
            () -> new CoreEvaluation(form, Numerics.defaults(), Monitor.silent()));
  }

  @Override
  public double evaluate(double[] point) {
    if (!Arrays.stream(CompiledFormula.checked(point, parameters)).allMatch(Double::isFinite)) {
      throw Failures.input("a value of the point is not finite");
    }
    try {
      return evaluation
          .get()
          .at(
              point,
              () -> Arrays.stream(point).mapToObj(Rational::ofBinary).toArray(Rational[]::new))
          .value()
          .doubleValue();
    } catch (NoBound | ArithmeticException e) {
      throw noValue(String.valueOf(e.getMessage()));
    } catch (TooClose e) {
      throw noValue("a divisor may be 0");
    }
  }

  @Override
  public double gradient(double[] point, double[] derivatives) {
    CompiledFormula.checked(derivatives, parameters);
    double value = evaluate(point);
    try {
      System.arraycopy(evaluation.get().gradient(), 0, derivatives, 0, parameters);
    } catch (NoBound e) {
      throw NumericSolving.noGradient(e);
    }
    return value;
  }

  @Override
  public Tracker track(double[] point) {
    return new PointTracker(this, CompiledFormula.checked(point, parameters), null);
  }

  private static FragmcException noValue(String cause) {
    return Failures.undefined(
        "the formula has no value at this point: " + cause + "; Answer.valueAt may have one");
  }
}
