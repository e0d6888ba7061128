package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.roots.ExactFunction;
import dev.fragmc.internal.analysis.roots.IntegerPolynomial;
import dev.fragmc.internal.analysis.roots.Isolation;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.analysis.roots.Work;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A formula as a reduced fraction, which leaves nothing undecided. Its constants are taken as they
 * are. The budget covers making the fraction and one chart; past it, {@link Work.Exhausted} is
 * thrown.
 */
final class ExactCurve implements Curve {
  private final ExactFunction function;
  private final Set<IntegerPolynomial> divisors;
  private final Work work;

  ExactCurve(Formula formula, Work work) {
    this.work = work;
    divisors = new LinkedHashSet<>();
    function =
        formula.run(
            number -> ExactFunction.of(number.value()), ExactFunction.VARIABLE, this::apply);
  }

  /** The same fraction, with a new budget for another chart. */
  ExactCurve(ExactCurve known, Work work) {
    this.work = work;
    function = known.function;
    divisors = known.divisors;
  }

  private ExactFunction apply(Op op, ExactFunction left, ExactFunction right) {
    if (op == Op.DIVIDE && right.top().degree() > 0) {
      divisors.add(right.top());
    }
    return left.apply(op, right, work);
  }

  @Override
  public Chart crossings(Constant threshold, Span span) {
    return chart(
        function.apply(Op.SUBTRACT, ExactFunction.of(threshold.value()), work).top(), span);
  }

  @Override
  public Chart turns(Span span) {
    return chart(function.slope(work), span);
  }

  private Chart chart(IntegerPolynomial subject, Span span) {
    List<Place> roots = Isolation.roots(subject, span, work);
    List<Place> holes = new ArrayList<>();
    for (IntegerPolynomial divisor : divisors) {
      holes.addAll(Isolation.roots(divisor, span, work));
    }
    // What is left, to narrow the roots, is sure to end.
    work.liftBudget();
    return new Chart(roots, holes, List.of(), subject.isZero());
  }

  @Override
  public Value limit(Place place, Rational from, int bits) {
    if (!place.isRootOf(function.bottom(), work)) {
      return new Value.Precise(function.valueAt(place, bits, work));
    }
    int rising = function.slope(work).signAt(from, work);
    return new Value.Real(Double.POSITIVE_INFINITY * rising * place.order(Place.of(from), work));
  }
}
