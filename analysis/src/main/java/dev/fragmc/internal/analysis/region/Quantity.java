package dev.fragmc.internal.analysis.region;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.BoxPolynomial;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.box.Polynomials;
import dev.fragmc.internal.analysis.expansion.CorePolynomials;
import dev.fragmc.internal.analysis.lifting.Lifted;
import dev.fragmc.internal.analysis.lifting.Lifting;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.BitSet;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * A subject or its negative on a placement, as a function to be bounded from above at the
 * graph-preserving points of boxes. It takes the tightest of intervals, a Taylor model and lifting;
 * the method that suits its form less is tried only as often as it pays. Not thread-safe.
 */
final class Quantity {
  /** Lifting first needs the chain's problems, at about this many nanoseconds a transition. */
  private static final long SET_UP = 3_000;

  /** With more parameters, Taylor models are of low order and lifting is tried at once. */
  private static final int FEW = 4;

  /** A bound this close to a value is set by rounding. */
  private static final double ROUNDING = 1e-12;

  private final Forms forms;
  private final boolean negated;
  private final Numerics numerics;
  private final Monitor monitor;
  private final CoredForm form;
  private final BitSet walled;
  private final BitSet used;
  private final Enclosure range;
  private final Intervals intervals;
  private final Polynomials polynomials;
  private final Pace pace;

  private @Nullable CorePolynomials expansions;
  private @Nullable Lifting lifting;
  private boolean mayLift;
  private long work;

  Quantity(Forms forms, boolean negated, Numerics numerics, Monitor monitor) {
    this.forms = forms;
    this.negated = negated;
    this.numerics = numerics;
    this.monitor = monitor;
    Forms.Walled own = forms.own(negated);
    form = own.form();
    walled = own.walled();
    used = isPointwise() ? States.all(form.parameters()) : form.usedParameters();
    Enclosure plain = forms.infinity() == 0 ? forms.range() : Enclosure.of(forms.infinity());
    range =
        forms.whyUndefined().isPresent()
            ? Enclosure.of(Double.NEGATIVE_INFINITY)
            : negated ? new Enclosure(0 - plain.high(), 0 - plain.low()) : plain;
    intervals = new Intervals(form.formula());
    polynomials = new Polynomials(form.formula(), monitor);
    mayLift = hasCore() || (hasFormula() && !used.isEmpty());
    pace =
        new Pace(
            hasCore() || used.cardinality() > FEW
                ? 0
                : 32 + SET_UP * forms.transitions() / (10 * intervals.cost()));
  }

  Forms forms() {
    return forms;
  }

  CoredForm form() {
    return form;
  }

  /** The parameters that it may depend on. */
  BitSet used() {
    return used;
  }

  boolean hasCore() {
    return !form.stages().isEmpty();
  }

  boolean isPointwise() {
    return forms.whyPointwise().isPresent();
  }

  boolean hasFormula() {
    return forms.hasFormula();
  }

  /** All its values, if it has no formula. */
  Enclosure range() {
    return range;
  }

  /** How far a bound may be from a value, as a share of it, with no box to blame. */
  double resolution() {
    return ROUNDING + 4 * (form.formula().error() + (hasCore() ? numerics.tolerance() : 0));
  }

  /** Whether points of a box may lack a value. */
  boolean mayHavePole(Box box) {
    intervals.evaluate(i -> i < box.size() ? box.enclosure(i) : Enclosure.ALL, new BitSet());
    return (hasCore() || !intervals.isSmooth()) && forms.mayHavePole();
  }

  /** The nominal nanoseconds spent so far. */
  long work() {
    return work + (lifting == null ? 0 : lifting.work());
  }

  /** Bounds it over a box, and stops at a bound that is {@code enough}. */
  Look look(Box box, @Nullable Frame frame, DoublePredicate enough) {
    if (!hasFormula()) {
      return new Look(range, null, null, null);
    }
    Look look =
        hasCore() ? lifted(new Look(range, null, null, null), box) : onCircuit(box, frame, enough);
    if (enough.test(look.upper()) || (hasCore() ? frame == null : !mayLift) || !pace.isDue()) {
      return look;
    }
    Look second = hasCore() ? expanded(look, requireNonNull(frame)) : lifted(look, box);
    pace.paid(second.upper() < look.upper());
    return second;
  }

  private Look onCircuit(Box box, @Nullable Frame frame, DoublePredicate enough) {
    intervals.evaluate(box::enclosure, walled);
    work += intervals.cost();
    Enclosure values = range.intersect(intervals.output(0));
    if (enough.test(values.high())) {
      return new Look(values, null, null, null);
    }
    Enclosure[] slopes = intervals.isSmooth() ? intervals.slopes() : null;
    work += 3 * intervals.cost() + 10L * box.size();
    Look look = new Look(values, slopes, null, null);
    if (frame == null) {
      return look;
    }
    work += polynomials.cost(frame.basis());
    return with(look, polynomials.over(frame).get(0));
  }

  private Look expanded(Look look, Frame frame) {
    if (expansions == null) {
      expansions = new CorePolynomials(form, numerics.threads(), monitor);
    }
    work += expansions.cost(frame.basis());
    return with(look, expansions.over(frame));
  }

  private static Look with(Look look, BoxPolynomial model) {
    if (!model.isBounded()) {
      return look;
    }
    Enclosure values = look.values().intersect(model.values());
    return new Look(
        values, look.slopes(), model, values.high() < look.upper() ? null : look.lifted());
  }

  /**
   * A parameter that was fixed at an end stands for the points beside it. A transition may vanish
   * at the end itself, where the chain's value need not be their limit.
   */
  private Box withInterior(Box box) {
    Box whole = forms.hull();
    Box wide = new Box(box.lows().clone(), box.highs().clone());
    for (int i = 0; i < box.size(); i++) {
      if (box.width(i) == 0 && Box.isExact(box.lows()[i])) {
        wide.lows()[i] = Math.max(whole.lows()[i], Math.nextDown(box.lows()[i]));
        wide.highs()[i] = Math.min(whole.highs()[i], Math.nextUp(box.highs()[i]));
      }
    }
    return wide;
  }

  private Look lifted(Look look, Box box) {
    if (lifting == null && mayLift) {
      work += SET_UP * forms.transitions();
      lifting =
          forms
              .onChain()
              .map(chain -> new Lifting(chain, negated, numerics.threads(), monitor))
              .orElseGet(
                  () -> hasCore() ? new Lifting(form, false, numerics.threads(), monitor) : null);
      mayLift = lifting != null;
    }
    Lifted found = lifting == null ? null : lifting.upper(withInterior(box));
    return found != null && found.bound() < look.upper()
        ? new Look(
            new Enclosure(look.values().low(), found.bound()), look.slopes(), look.model(), found)
        : look;
  }
}
