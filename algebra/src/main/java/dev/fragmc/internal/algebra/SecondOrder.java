package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Second derivatives of a weighted sum of a program's outputs at one point, in any arithmetic. Each
 * direction takes a sweep forwards and one back (Pearlmutter 1994). Null stands for a derivative
 * that is 0 by the shape of the program, and costs nothing.
 */
public final class SecondOrder<T> {
  /**
   * What changes along a direction.
   *
   * @param outputs the derivative of each output
   * @param gradient the derivative of the weighted sum's derivative by each parameter
   */
  public record Along<T>(List<@Nullable T> outputs, List<@Nullable T> gradient) {}

  private final Program program;
  private final Arithmetic<T> arithmetic;
  private final Monitor monitor;
  private final T zero;
  private final List<T> values;

  /** The steps that depend on a free parameter; all others are as good as constants. */
  private final BitSet varying = new BitSet();

  private final List<@Nullable T> adjoints;
  private int visits;

  /** With a weight for each of the first outputs. Only the {@code free} parameters ever change. */
  public SecondOrder(
      Program program,
      Arithmetic<T> arithmetic,
      List<T> weights,
      IntPredicate free,
      Monitor monitor) {
    this.program = program;
    this.arithmetic = arithmetic;
    this.monitor = monitor;
    zero = arithmetic.constant(Constant.ZERO);
    values = new ArrayList<>(program.size());
    for (int step = 0; step < program.size(); step++) {
      check();
      if (program.isOperation(step)) {
        varying.set(step, varying.get(program.left(step)) || varying.get(program.right(step)));
        values.add(
            arithmetic.apply(
                program.op(step), values.get(program.left(step)), values.get(program.right(step))));
      } else {
        varying.set(step, program.isParameter(step) && free.test(program.left(step)));
        values.add(
            program.isConstant(step)
                ? arithmetic.constant(program.constant(step))
                : arithmetic.parameter(program.left(step)));
      }
    }
    adjoints = zeros(program.size());
    for (int i = 0; i < weights.size(); i++) {
      add(adjoints, program.output(i), Op.ADD, weights.get(i));
    }
    for (int step = varying.length() - 1; step >= 0; step = varying.previousSetBit(step - 1)) {
      check();
      if (program.isOperation(step)) {
        passBack(adjoints, step, adjoints.get(step));
      }
    }
  }

  /** For the direction in which each parameter changes at this rate. */
  public Along<T> along(IntFunction<@Nullable T> direction) {
    List<@Nullable T> tangents = zeros(program.size());
    for (int step = varying.nextSetBit(0); step >= 0; step = varying.nextSetBit(step + 1)) {
      check();
      tangents.set(
          step,
          program.isParameter(step)
              ? direction.apply(program.left(step))
              : tangent(tangents, step));
    }
    List<@Nullable T> bends = zeros(program.size());
    List<@Nullable T> gradient = zeros(program.parameters().size());
    for (int step = varying.length() - 1; step >= 0; step = varying.previousSetBit(step - 1)) {
      check();
      if (program.isOperation(step)) {
        bendBack(bends, tangents, step);
      } else if (program.isParameter(step)) {
        gradient.set(program.left(step), bends.get(step));
      }
    }
    List<@Nullable T> outputs = zeros(program.outputCount());
    for (int i = 0; i < outputs.size(); i++) {
      outputs.set(i, tangents.get(program.output(i)));
    }
    return new Along<>(outputs, gradient);
  }

  private @Nullable T tangent(List<@Nullable T> tangents, int step) {
    T a = tangents.get(program.left(step));
    T b = tangents.get(program.right(step));
    T right = values.get(program.right(step));
    return switch (program.op(step)) {
      case ADD, SUBTRACT -> sum(a, program.op(step), b);
      case MULTIPLY -> sum(product(a, right), Op.ADD, product(b, values.get(program.left(step))));
      case DIVIDE -> quotient(sum(a, Op.SUBTRACT, product(b, values.get(step))), right);
    };
  }

  /** Adds to each operand's entry an amount times the step's derivative by that operand. */
  private void passBack(List<@Nullable T> entries, int step, @Nullable T amount) {
    int left = program.left(step);
    int right = program.right(step);
    switch (program.op(step)) {
      case ADD, SUBTRACT -> {
        add(entries, left, Op.ADD, amount);
        add(entries, right, program.op(step), amount);
      }
      case MULTIPLY -> {
        add(entries, left, Op.ADD, product(amount, values.get(right)));
        add(entries, right, Op.ADD, product(amount, values.get(left)));
      }
      case DIVIDE -> {
        T share = quotient(amount, values.get(right));
        add(entries, left, Op.ADD, share);
        add(entries, right, Op.SUBTRACT, product(share, values.get(step)));
      }
    }
  }

  /** The derivative of {@link #passBack} of the step's adjoint, along the tangents. */
  private void bendBack(List<@Nullable T> bends, List<@Nullable T> tangents, int step) {
    int left = program.left(step);
    int right = program.right(step);
    T adjoint = adjoints.get(step);
    T bend = bends.get(step);
    if (program.op(step) == Op.MULTIPLY) {
      add(bends, left, Op.ADD, product(adjoint, tangents.get(right)));
      add(bends, right, Op.ADD, product(adjoint, tangents.get(left)));
    } else if (program.op(step) == Op.DIVIDE && tangents.get(step) != null) {
      T share = quotient(adjoint, values.get(right));
      add(bends, right, Op.SUBTRACT, product(share, tangents.get(step)));
      bend = sum(bend, Op.SUBTRACT, product(share, tangents.get(right)));
    }
    passBack(bends, step, bend);
  }

  private void add(List<@Nullable T> entries, int step, Op op, @Nullable T amount) {
    if (amount != null && varying.get(step)) {
      entries.set(step, sum(entries.get(step), op, amount));
    }
  }

  private @Nullable T sum(@Nullable T a, Op op, @Nullable T b) {
    if (b == null || (a == null && op == Op.ADD)) {
      return b == null ? a : b;
    }
    return arithmetic.apply(op, a == null ? zero : a, b);
  }

  private @Nullable T product(@Nullable T a, @Nullable T b) {
    return a == null || b == null ? null : arithmetic.apply(Op.MULTIPLY, a, b);
  }

  private @Nullable T quotient(@Nullable T a, T b) {
    return a == null ? null : arithmetic.apply(Op.DIVIDE, a, b);
  }

  private List<@Nullable T> zeros(int count) {
    return new ArrayList<>(Collections.nCopies(count, null));
  }

  private void check() {
    if (visits++ % 64 == 0) {
      monitor.check();
    }
  }
}
