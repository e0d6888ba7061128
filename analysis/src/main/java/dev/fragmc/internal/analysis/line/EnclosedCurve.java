package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A formula in interval arithmetic, which takes any size and rounded constants, but leaves gaps.
 */
final class EnclosedCurve implements Curve {
  /** The shares of a span that are tried for the vicinity of an end. */
  private static final double[] REACHES = {0x1p-8, 0x1p-20, 0x1p-36};

  private final Formula formula;
  private final Jets jets;

  EnclosedCurve(Formula formula) {
    this.formula = formula;
    jets = new Jets(formula);
  }

  @Override
  public Chart crossings(Constant threshold, Span span) {
    Enclosure bound = Enclosure.around(threshold);
    return chart(
        span,
        jet ->
            new Bisection.Subject(
                jet.value().apply(Op.SUBTRACT, bound),
                jet.centreValue().apply(Op.SUBTRACT, bound),
                jet.slope()),
        formula,
        threshold);
  }

  @Override
  public Chart turns(Span span) {
    Jets.Jet overall = jets.over(Bisection.around(span));
    if (overall.value().isBounded() && Jets.isZero(overall.slope())) {
      return new Chart(List.of(), List.of(), List.of(), true);
    }
    return chart(
        span,
        jet -> new Bisection.Subject(jet.slope(), jet.centreSlope(), jet.bend()),
        formula.slope(),
        Constant.ZERO);
  }

  /** The chart of {@code charted} less the threshold, which {@code subject} takes from a jet. */
  private Chart chart(
      Span span,
      Function<Jets.Jet, Bisection.Subject> subject,
      Formula charted,
      Constant threshold) {
    List<Chart.Gap> gaps = new ArrayList<>();
    Rational[] inner = {span.low(), span.high()};
    for (int end = 0; end < 2; end++) {
      Jets.Jet jet = jets.over(Enclosure.around(inner[end]));
      Bisection.Subject there = subject.apply(jet);
      if (!jet.value().isBounded()
          || !(Bisection.excludesZero(there.value()) || Bisection.excludesZero(there.slope()))) {
        double width = span.width().doubleValue() * (end == 0 ? 1 : -1);
        inner[end] = pastVicinity(inner[end], width, charted, threshold, gaps);
      }
    }
    Chart chart =
        new Bisection(jets, subject, charted.orderTo(threshold))
            .chart(new Span(inner[0], inner[1]));
    gaps.addAll(chart.gaps());
    return new Chart(
        chart.roots(), List.of(Place.of(span.low()), Place.of(span.high())), gaps, false);
  }

  /** How far from an end bisection can start. What is passed has no root, or is added as a gap. */
  private Rational pastVicinity(
      Rational end, double width, Formula charted, Constant threshold, List<Chart.Gap> gaps) {
    Chart.Gap smallest = null;
    Rational past = end;
    for (double reach : REACHES) {
      try {
        Enclosure values = new Vicinity(formula, end, reach * width).values();
        past = end.add(Rational.ofBinary(reach * width));
        smallest = new Chart.Gap(width > 0 ? new Span(end, past) : new Span(past, end), values);
        if (new Vicinity(charted, end, reach * width).avoids(threshold)) {
          return past;
        }
      } catch (TooClose divisor) {
        // A smaller vicinity may be clear of it.
      }
    }
    if (smallest != null) {
      gaps.add(smallest);
    }
    return past;
  }

  @Override
  public Value limit(Place place, Rational from, int bits) {
    place.narrow(Rounding.DOUBLE.bits());
    if (place.isRational()) {
      return Expansion.limit(formula, place.low(), from.compareTo(place.low()) < 0 ? -1 : 1);
    }
    Jets.Jet jet = jets.over(Bisection.around(place.span()));
    Enclosure drift = jet.slope().apply(Op.MULTIPLY, Enclosure.around(place.span().width()));
    if (jet.value().isBounded()
        && drift.isBounded()
        && Expansion.limit(formula, place.low(), 1) instanceof Value.Precise near) {
      Constant value = near.number().widened(Math.max(-drift.low(), drift.high()));
      if (Accuracy.suffices(value, formula.program().error())) {
        return new Value.Precise(value);
      }
    }
    throw new TooClose();
  }
}
