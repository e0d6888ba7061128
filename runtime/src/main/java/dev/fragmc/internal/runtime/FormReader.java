package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.FormulaOrder;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import java.util.BitSet;

/** Reads one closed form at points where it holds. Not thread-safe. */
final class FormReader {
  private final ClosedForm form;
  private final Monitor monitor;
  private final BitSet used;
  private final AccurateEvaluation accurate;
  private final FormulaOrder order;

  FormReader(ClosedForm form, Monitor monitor) {
    this.form = form;
    this.monitor = monitor;
    used = form.program().usedParameters();
    accurate = new AccurateEvaluation(form.program(), monitor);
    order = new FormulaOrder(form.program(), monitor);
  }

  /** The parameters that a point must have. */
  BitSet used() {
    return used;
  }

  /**
   * The formula's value.
   *
   * @throws TooClose if its rounded constants cancel here
   */
  Value valueAt(Point point, PointReader.Precision wanted) {
    point.require(used);
    double quick =
        wanted == PointReader.Precision.FAST ? accurate.quickly(point.doubles()) : Double.NaN;
    if (!Double.isNaN(quick)) {
      return new Value.Real(quick);
    }
    Constant value =
        wanted == PointReader.Precision.EXACT
            ? ExactEvaluation.presumed(form.program(), point.exact(), monitor).get(0)
            : accurate.at(point.exact());
    return new Value.Precise(
        new Constant(value.value(), value.exact() && form.isExact(), value.error()));
  }

  /**
   * What an entry reads where its formula has this value: with its comparison decided, and with an
   * error bound if its constants come from the numeric engine.
   *
   * @throws TooClose if rounded constants leave either open
   */
  Reading reading(Entry entry, Point point, Value value) {
    Entry.Comparison comparison = entry.comparison();
    double error = entry.hasNumericPart() ? errorOf(point, value) : 0;
    return comparison == null
        ? new Reading(value, null, error, null, null)
        : new Reading(truthAt(point, comparison), value, error, null, null);
  }

  Value truthAt(Point point, Entry.Comparison comparison) {
    return new Value.Truth(comparison.relation().holds(order(point, comparison.threshold())));
  }

  /** The order of the formula's value and a number, as {@link FormulaOrder} gives it. */
  int order(Point point, Constant threshold) {
    return order.compare(point.doubles(), point::exact, threshold);
  }

  private double errorOf(Point point, Value value) {
    Constant proved =
        Enclosures.accurate(form.program(), point.doubles(), point.exact(), monitor).get(0);
    Rational given =
        value instanceof Value.Precise precise
            ? precise.number().value()
            : Rational.ofBinary(value.toDouble());
    return proved.isRounded() ? Constant.of(given).covering(proved).absoluteError() : 0;
  }

  double[] gradient(Point point, boolean careful) {
    return accurate.gradient(point.doubles(), point::exact, careful);
  }
}
