package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;

/**
 * Encloses a program's outputs over a box, and the derivatives of the first by a sweep back. A 0
 * stays exact, and a divisor may touch 0: an enclosure holds wherever no divisor is 0. Not
 * thread-safe.
 */
public final class Intervals {

  private final Program program;
  private final IntervalCells values;
  private final IntervalCells adjoints;
  private final IntervalCells scratch = new IntervalCells(2);

  /** For a step x/(x+y), the step of y, and else -1. Taken apart, x would count twice. */
  private final int[] rests;

  private boolean smooth;

  public Intervals(Program program) {
    this.program = program;
    values = new IntervalCells(program.size());
    adjoints = new IntervalCells(program.size());
    rests = new int[program.size()];
    for (int step = 0; step < rests.length; step++) {
      rests[step] = restOfShare(step);
      if (program.isConstant(step)) {
        values.set(step, around(program.constant(step)));
      }
    }
  }

  /** Encloses a constant, with no width if it is a double. */
  public static Enclosure around(Constant constant) {
    double nearest = constant.value().doubleValue();
    return !constant.isRounded()
            && Double.isFinite(nearest)
            && Rational.ofBinary(nearest).equals(constant.value())
        ? Enclosure.of(nearest)
        : Enclosure.around(constant);
  }

  private int restOfShare(int step) {
    if (!program.isOperation(step) || program.op(step) != Op.DIVIDE) {
      return -1;
    }
    int part = program.left(step);
    int sum = program.right(step);
    if (!program.isOperation(sum) || program.op(sum) != Op.ADD) {
      return -1;
    }
    return program.left(sum) == part
        ? program.right(sum)
        : program.right(sum) == part ? program.left(sum) : -1;
  }

  public void evaluate(Box box) {
    evaluate(box::enclosure, new BitSet());
  }

  /**
   * Moves to a box. Only the points count at which the steps in {@code neverNegative} are at least
   * 0; an enclosure may be empty if there are none.
   */
  public void evaluate(IntFunction<Enclosure> box, BitSet neverNegative) {
    smooth = true;
    for (int step = 0; step < rests.length; step++) {
      if (program.isOperation(step)) {
        compute(step, program.op(step), program.left(step), program.right(step));
      } else if (program.isParameter(step)) {
        values.set(step, box.apply(program.left(step)));
      }
      if (values.low(step) < 0 && neverNegative.get(step)) {
        values.set(step, 0, Math.max(0, values.high(step)));
        smooth = false;
      }
    }
  }

  private void compute(int step, Op op, int a, int b) {
    if (op == Op.DIVIDE && values.low(b) <= 0 && values.high(b) >= 0) {
      smooth = false;
    }
    int rest = rests[step];
    if (rest >= 0 && values.low(a) >= 0 && values.low(rest) >= 0) {
      values.set(
          step,
          share(values.low(a), values.high(rest), 0, 1 - 0x1p-50),
          Math.min(1, share(values.high(a), values.low(rest), 1, 1 + 0x1p-50)));
    } else if (op == Op.MULTIPLY && a == b) {
      values.apply(step, op, values, a, values, b);
      values.set(step, Math.max(0, values.low(step)), values.high(step));
    } else {
      values.apply(step, op, values, a, values, b);
    }
  }

  private static double share(double part, double rest, double inDoubt, double outwards) {
    double share = part / (part + rest) * outwards;
    return share > 1e-290 ? share : inDoubt;
  }

  public Enclosure output(int index) {
    return step(program.output(index));
  }

  public Enclosure step(int step) {
    return new Enclosure(values.low(step), values.high(step));
  }

  /** Whether the enclosures hold all over the box, in which no divisor is 0. */
  public boolean isSmooth() {
    return smooth;
  }

  /** The first output's derivative by each parameter, wherever the last enclosures hold. */
  public Enclosure[] slopes() {
    Enclosure[] slopes = new Enclosure[program.parameters().size()];
    Arrays.fill(slopes, Enclosure.ZERO);
    adjoints.clear();
    adjoints.set(program.output(0), 1, 1);
    for (int step = program.output(0); step >= 0; step--) {
      if (program.isOperation(step)) {
        passBack(step, program.op(step), program.left(step), program.right(step));
      } else if (program.isParameter(step)) {
        slopes[program.left(step)] = new Enclosure(adjoints.low(step), adjoints.high(step));
      }
    }
    return slopes;
  }

  private void passBack(int step, Op op, int a, int b) {
    if (op.isAdditive()) {
      adjoints.apply(a, Op.ADD, adjoints, a, adjoints, step);
      adjoints.apply(b, op, adjoints, b, adjoints, step);
    } else if (op == Op.MULTIPLY) {
      pass(a, Op.ADD, adjoints, step, b);
      pass(b, Op.ADD, adjoints, step, a);
    } else if (rests[step] >= 0) {
      scratch.apply(1, Op.DIVIDE, adjoints, step, values, b);
      scratch.apply(1, Op.DIVIDE, scratch, 1, values, b);
      pass(a, Op.ADD, scratch, 1, rests[step]);
      pass(rests[step], Op.SUBTRACT, scratch, 1, a);
    } else {
      scratch.apply(1, Op.DIVIDE, adjoints, step, values, b);
      adjoints.apply(a, Op.ADD, adjoints, a, scratch, 1);
      pass(b, Op.SUBTRACT, scratch, 1, step);
    }
  }

  private void pass(int target, Op op, IntervalCells source, int cell, int factor) {
    scratch.apply(0, Op.MULTIPLY, source, cell, values, factor);
    adjoints.apply(target, op, adjoints, target, scratch, 0);
  }

  /** About the nanoseconds that an evaluation takes. */
  public long cost() {
    return 50 + 10L * program.size();
  }
}
