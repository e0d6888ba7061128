package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.FormulaOrder;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Point;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** A program's first output, with all parameters but one fixed. */
record Formula(Program program, Point fixed, int variable, Monitor monitor) {
  boolean varies() {
    return program.usedParameters().get(variable);
  }

  Formula slope() {
    Circuit circuit = new Circuit(program.parameters(), false);
    int slope = Derivatives.by(program, variable).copyTo(circuit)[1];
    return new Formula(new Program(circuit, slope), fixed, variable, monitor);
  }

  /** The output in some arithmetic. */
  <T> T run(Function<Constant, T> constant, T unknown, Operation<T> operation) {
    Arithmetic<T> arithmetic =
        new Arithmetic<>() {
          @Override
          public T constant(Constant number) {
            return constant.apply(number);
          }

          @Override
          public T parameter(int index) {
            return index == variable ? unknown : constant(Constant.of(fixed.exact()[index]));
          }

          @Override
          public T apply(Op op, T left, T right) {
            return operation.apply(op, left, right);
          }
        };
    return program.run(arithmetic, monitor).get(0);
  }

  /** The sign of the output less a threshold, as {@link FormulaOrder} decides it. */
  ToIntFunction<Rational> orderTo(Constant threshold) {
    FormulaOrder order = new FormulaOrder(program, monitor);
    return x -> {
      monitor.check();
      double[] approximate = fixed.doubles().clone();
      Rational[] exact = fixed.exact().clone();
      approximate[variable] = x.doubleValue();
      exact[variable] = x;
      return order.compare(approximate, () -> exact, threshold);
    };
  }

  /** The four operations on some kind of number. */
  interface Operation<T> {
    T apply(Op op, T left, T right);
  }
}
