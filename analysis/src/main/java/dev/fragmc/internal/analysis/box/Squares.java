package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Op;
import java.util.BitSet;

/**
 * Tightens a bound near a summit or along a ridge. Adding a square never lowers a function, and the
 * right squares cancel the mixed terms that would be bounded one by one.
 */
public final class Squares {
  private Squares() {}

  /** A function that is nowhere less than the given one, and has no greater bound. */
  public static BoxPolynomial completed(BoxPolynomial function) {
    Monomials basis = function.basis();
    BoxPolynomial best = function;
    BoxPolynomial sum = function;
    BitSet done = new BitSet();
    for (int pivot = pivot(sum, done); pivot >= 0; pivot = pivot(sum, done)) {
      done.set(pivot);
      double curvature = sum.second(pivot, pivot);
      double[] line = new double[basis.count(1)];
      line[0] = sum.slope(pivot) / (2 * curvature);
      for (int v = 0; v < basis.variables(); v++) {
        line[1 + v] = v == pivot ? 1 : sum.second(pivot, v) / (2 * curvature);
      }
      BoxPolynomial root = new BoxPolynomial(basis, line, 0);
      sum = sum.plus(-curvature, root.apply(Op.MULTIPLY, root));
      best = sum.upper() < best.upper() ? sum : best;
    }
    return best;
  }

  /** The variable with the sharpest crest that passes through the box, or -1. */
  private static int pivot(BoxPolynomial function, BitSet done) {
    int variables = function.basis().variables();
    int pivot = -1;
    double sharpest = 0;
    for (int v = done.nextClearBit(0); v < variables; v = done.nextClearBit(v + 1)) {
      if (function.second(v, v) < sharpest) {
        double reach = -function.second(v, v);
        for (int other = 0; other < variables; other++) {
          reach += Math.abs(function.second(v, other));
        }
        if (Math.abs(function.slope(v)) < reach) {
          pivot = v;
          sharpest = function.second(v, v);
        }
      }
    }
    return pivot;
  }
}
