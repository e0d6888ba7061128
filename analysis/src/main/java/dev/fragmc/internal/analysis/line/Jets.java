package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Encloses a formula and its first two derivatives over an interval. Every step is tightened by the
 * mean value theorem, which keeps long programs from blowing up. Not thread-safe.
 */
final class Jets {
  /** The value and its derivatives, over the interval and at its centre. */
  record Jet(
      Enclosure value,
      Enclosure slope,
      Enclosure bend,
      Enclosure centreValue,
      Enclosure centreSlope) {}

  private record Step(Op op, int left, int right, int result) {}

  /** A part of the formula: a number, or what a slot holds. */
  private record Part(@Nullable Constant number, int slot) {}

  private static final Enclosure ONE = Enclosure.of(1);
  private static final Constant UNKNOWN = Constant.within(Rational.ZERO, Double.POSITIVE_INFINITY);

  private final List<Jet> slots = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final Monitor monitor;
  private final int output;

  /** What does not vary is worked out once, finely, so that it may cancel. */
  Jets(Formula formula) {
    monitor = formula.monitor();
    Part variable = new Part(null, slotOf(Constant.ZERO));
    output = slotOf(formula.run(number -> new Part(number, 0), variable, this::record));
  }

  private Part record(Op op, Part left, Part right) {
    if (left.number() != null && right.number() != null) {
      return new Part(
          op == Op.DIVIDE && right.number().isSignUnknown()
              ? UNKNOWN
              : Rounding.FINE.apply(left.number().apply(op, right.number())),
          0);
    }
    Step step = new Step(op, slotOf(left), slotOf(right), slotOf(Constant.ZERO));
    steps.add(step);
    return new Part(null, step.result());
  }

  private int slotOf(Part part) {
    return part.number() == null ? part.slot() : slotOf(part.number());
  }

  private int slotOf(Constant number) {
    Enclosure value = Enclosure.around(number);
    slots.add(new Jet(value, Enclosure.ZERO, Enclosure.ZERO, value, Enclosure.ZERO));
    return slots.size() - 1;
  }

  /** The operations in one evaluation. */
  int size() {
    return steps.size();
  }

  Jet over(Enclosure range) {
    Enclosure centre = Enclosure.of(range.low() / 2 + range.high() / 2);
    Enclosure offset = range.apply(Op.SUBTRACT, centre);
    slots.set(0, new Jet(range, ONE, Enclosure.ZERO, centre, ONE));
    for (int i = 0; i < steps.size(); i++) {
      if (i % 4096 == 0) {
        monitor.check();
      }
      Step step = steps.get(i);
      slots.set(
          step.result(), apply(step.op(), slots.get(step.left()), slots.get(step.right()), offset));
    }
    return slots.get(output);
  }

  private static Jet apply(Op op, Jet a, Jet b, Enclosure offset) {
    Enclosure value = a.value.apply(op, b.value);
    Enclosure centreValue = a.centreValue.apply(op, b.centreValue);
    Enclosure slope = derivative(op, a.value, a.slope, b.value, b.slope, value);
    Enclosure centreSlope =
        derivative(op, a.centreValue, a.centreSlope, b.centreValue, b.centreSlope, centreValue);
    Enclosure bend =
        switch (op) {
          case ADD, SUBTRACT -> of(op, a.bend, b.bend);
          case MULTIPLY ->
              of(
                  Op.ADD,
                  derivative(op, a.value, a.bend, b.value, b.bend, value),
                  twice(of(op, a.slope, b.slope)));
          case DIVIDE ->
              derivative(
                  op,
                  a.value,
                  of(Op.SUBTRACT, a.bend, twice(of(Op.MULTIPLY, slope, b.slope))),
                  b.value,
                  b.bend,
                  value);
        };
    slope = slope.intersect(of(Op.ADD, centreSlope, of(Op.MULTIPLY, bend, offset)));
    return new Jet(
        value.intersect(of(Op.ADD, centreValue, of(Op.MULTIPLY, slope, offset))),
        slope,
        bend,
        centreValue,
        centreSlope);
  }

  private static Enclosure derivative(
      Op op, Enclosure a, Enclosure da, Enclosure b, Enclosure db, Enclosure result) {
    return switch (op) {
      case ADD, SUBTRACT -> of(op, da, db);
      case MULTIPLY -> of(Op.ADD, of(op, da, b), of(op, a, db));
      case DIVIDE -> of(op, of(Op.SUBTRACT, da, of(Op.MULTIPLY, result, db)), b);
    };
  }

  private static Enclosure twice(Enclosure a) {
    return of(Op.ADD, a, a);
  }

  /** As {@link Enclosure#apply}, but a true 0 stays one: most derivatives are. */
  static Enclosure of(Op op, Enclosure a, Enclosure b) {
    if (op.isAdditive()) {
      return isZero(b) ? a : isZero(a) && op == Op.ADD ? b : a.apply(op, b);
    }
    boolean vanishes =
        op == Op.DIVIDE
            ? isZero(a) && b.isBounded() && !b.containsZero()
            : (isZero(a) && b.isBounded()) || (isZero(b) && a.isBounded());
    return vanishes ? Enclosure.ZERO : a.apply(op, b);
  }

  static boolean isZero(Enclosure a) {
    return a.low() == 0 && a.high() == 0;
  }
}
