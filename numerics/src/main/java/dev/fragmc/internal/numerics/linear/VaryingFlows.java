package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.SparsePattern;

/**
 * Equations like those of {@link Flows}, whose weights are functions of variables t from -1 to 1.
 *
 * @param pattern a target from its number of rows up is an exit
 * @param labels the index of each entry's weight among the {@code functions}
 * @param basis that of the functions; a residual's terms past its order are bounded one by one
 */
public record VaryingFlows(
    SparsePattern pattern, int[] labels, Approximant[] functions, PowerBasis basis) {
  int states() {
    return pattern.rows();
  }

  Approximant weight(int entry) {
    return functions[labels[entry]];
  }

  /**
   * The flows of the polynomials at t = 0.
   *
   * @throws NoBound if a weight is not positive there
   */
  Flows atCentre(SparsePattern inner) {
    double[] weights = new double[inner.entries()];
    double[] leaks = new double[states()];
    int size = 0;
    for (int state = 0; state < leaks.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        double weight = weight(e).coefficient(0);
        if (!(weight > 0 && Double.isFinite(weight))) {
          throw new NoBound("a weight is not positive");
        }
        if (pattern.target(e) < leaks.length) {
          weights[size++] = weight;
        } else {
          leaks[state] += weight;
        }
      }
    }
    return new Flows(inner, weights, leaks, 0);
  }
}
