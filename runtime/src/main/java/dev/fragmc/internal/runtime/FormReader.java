package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.AccurateHessian;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.FormulaOrder;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.algebra.incremental.Cones;
import dev.fragmc.internal.algebra.incremental.TrackedBalls;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a property's closed form at points where that holds. Not thread-safe. */
final class FormReader {
  /** A tracked value is taken if it is this close, and so all but surely the nearest double. */
  private static final double FULL_ACCURACY = 0x1p-60;

  private final ClosedForm form;
  private final Entry.@Nullable Comparison comparison;
  private final boolean numeric;
  private final PointReader.Precision precision;
  private final Monitor monitor;
  private final BitSet used;
  private final AccurateEvaluation accurate;
  private final FormulaOrder order;
  private final double tolerance;
  private boolean mayTrack;
  private @Nullable TrackedBalls tracked;
  private @Nullable Point last;

  /** For an entry that has a closed form. */
  FormReader(Entry entry, PointReader.Precision precision, Monitor monitor) {
    this.precision = precision;
    this.monitor = monitor;
    form = entry.form().orElseThrow();
    comparison = entry.comparison();
    numeric = entry.hasNumericPart();
    used = form.program().usedParameters();
    accurate = new AccurateEvaluation(form.program(), monitor);
    order = new FormulaOrder(form.program(), monitor);
    tolerance = Math.max(FULL_ACCURACY, Accuracy.allowedWith(form.program().error()));
    mayTrack = precision == PointReader.Precision.FAST;
  }

  /** The parameters that a point must have. */
  BitSet used() {
    return used;
  }

  /** Whether its constants come from the numeric engine, so that a reading has an error bound. */
  boolean isNumeric() {
    return numeric;
  }

  /**
   * The formula's value.
   *
   * @throws TooClose if its rounded constants cancel here
   */
  Value valueAt(Point point) {
    point.require(used);
    double quick = trackedAt(point);
    if (Double.isNaN(quick) && precision == PointReader.Precision.FAST) {
      quick = accurate.quickly(point.doubles());
    }
    if (!Double.isNaN(quick)) {
      return new Value.Real(quick);
    }
    Constant value =
        precision == PointReader.Precision.EXACT
            ? ExactEvaluation.presumed(form.program(), point.exact(), monitor).get(0)
            : accurate.at(point.exact());
    return new Value.Precise(
        new Constant(value.value(), value.exact() && form.isExact(), value.error()));
  }

  /**
   * The value, for the work that the changes since the last point cause. It is NaN unless each
   * parameter reaches little of the formula, and the bound here is tight.
   */
  double trackedAt(Point point) {
    if (mayTrack && point.isWide()) {
      tracked = Cones.ifSmall(form.program(), monitor).map(TrackedBalls::new).orElse(null);
      last = null;
      mayTrack = false;
    }
    TrackedBalls steps = tracked;
    if (steps == null) {
      return Double.NaN;
    }
    point.changesFrom(
        last, i -> steps.set(i, Objects.requireNonNullElse(point.text(i), "0"), point.nearest(i)));
    last = point;
    return steps.value(tolerance);
  }

  /**
   * The reading where the formula has this value: with its comparison decided, and with an error
   * bound if its constants come from the numeric engine.
   *
   * @throws TooClose if rounded constants leave either open
   */
  Reading reading(Point point, Value value) {
    double error = numeric ? errorOf(point, value) : 0;
    return comparison == null
        ? new Reading(value, null, error, null, null)
        : new Reading(truthAt(point, comparison), value, error, null, null);
  }

  Value truthAt(Point point, Entry.Comparison asked) {
    return new Value.Truth(asked.relation().holds(order(point, asked.threshold())));
  }

  /** The order of the formula's value and a number, as {@link FormulaOrder} gives it. */
  int order(Point point, Constant threshold) {
    double value = trackedAt(point);
    if (!Double.isNaN(value)) {
      double error = requireNonNull(tracked).error();
      Enclosure own = Enclosure.of(value).apply(Op.ADD, new Enclosure(-error, error));
      Enclosure bound = Enclosure.around(threshold);
      if (own.isBelow(bound) || bound.isBelow(own)) {
        return own.isBelow(bound) ? -1 : 1;
      }
    }
    return order.compare(point.doubles(), point::exact, threshold);
  }

  private double errorOf(Point point, Value value) {
    if (trackedAt(point) == value.toDouble() && form.program().error() > 0) {
      return requireNonNull(tracked).error();
    }
    Constant proved =
        Enclosures.accurate(form.program(), point.doubles(), point.exact(), monitor).get(0);
    Rational given =
        value instanceof Value.Precise precise
            ? precise.number().value()
            : Rational.ofBinary(value.toDouble());
    return proved.isRounded() ? Constant.of(given).covering(proved).absoluteError() : 0;
  }

  double[] gradient(Point point) {
    return accurate.gradient(
        point.doubles(), point::exact, precision != PointReader.Precision.FAST);
  }

  double[][] hessian(Point point, int[] among) {
    try {
      // Where its own value is lost, the formula is not differentiated.
      valueAt(point);
      return AccurateHessian.of(form.program(), point.exact(), among, monitor);
    } catch (TooClose e) {
      throw Failures.unsupported(
          "there are no second derivatives at this point, where the formula's rounded constants"
              + " cancel; fragmc check --exact rounds none");
    } catch (ArithmeticException e) {
      throw Failures.undefined(
          "there are no second derivatives at this point, where the formula divides by zero; move"
              + " the point a little");
    }
  }
}
