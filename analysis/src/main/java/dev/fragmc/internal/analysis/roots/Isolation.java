package dev.fragmc.internal.analysis.roots;

import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Finds the real roots of a polynomial exactly, by bisection and Descartes' rule of signs. */
public final class Isolation {
  private final Work work;
  private final List<Place> roots = new ArrayList<>();
  private IntegerPolynomial rest;

  private Isolation(IntegerPolynomial polynomial, Work work) {
    this.work = work;
    rest = polynomial;
  }

  /** Each root in a span or at its ends once, in no order. A constant has none. */
  public static List<Place> roots(IntegerPolynomial polynomial, Span span, Work work) {
    return polynomial.degree() < 1 ? List.of() : new Isolation(polynomial, work).search(span);
  }

  private List<Place> search(Span whole) {
    takeOut(whole.low());
    takeOut(whole.high());
    boolean squareFree = false;
    Deque<Span> pending = new ArrayDeque<>(List.of(whole));
    while (!pending.isEmpty()) {
      Span span = pending.pop();
      int bound = span.onUnitInterval(rest, work).rootBoundInUnitInterval(work);
      if (bound == 1) {
        roots.add(Place.root(rest, span, work));
      } else if (bound > 1 && !squareFree) {
        rest = rest.over(CommonFactor.of(rest, rest.derivative(), work), work).primitive(work);
        squareFree = true;
        pending.push(span);
      } else if (bound > 1) {
        Rational split = span.split();
        takeOut(split);
        pending.push(new Span(split, span.high()));
        pending.push(new Span(span.low(), split));
      }
    }
    return roots;
  }

  /** Divides out a root that lies at the end of a span. */
  private void takeOut(Rational x) {
    if (rest.signAt(x, work) == 0) {
      roots.add(Place.of(x));
      do {
        rest = rest.over(IntegerPolynomial.vanishingAt(x), work);
      } while (rest.signAt(x, work) == 0);
    }
  }
}
