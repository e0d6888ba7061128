package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.common.Monitor;

/**
 * Fejér's second rule on [0, 1], with enough nodes that its relative error is below one rounding.
 *
 * <p>It is for a sum F of products of Poisson probabilities, whose means are linear and not
 * negative on [0, 1]. Let r be the most jumps in a product, plus the most by which the sum of its
 * means changes. On the Bernstein ellipse of radius exp(η), |F| is at most exp(r (cosh η - 1))
 * times its greatest value on [0, 1], which in turn is at most e (r + 1) times its integral. That
 * bounds the Chebyshev coefficients that the rule does not integrate exactly.
 */
public final class Quadrature {
  private static final int LEAST_NODES = 16;

  private final double[] nodes;
  private final double[] weights;

  /** How many nodes a function with that r needs. */
  public static int nodesFor(double reach) {
    int count = LEAST_NODES;
    while (relativeError(count, reach) > 0x1p-53) {
      count += 1 + count / 64;
    }
    return count;
  }

  public Quadrature(int count, Monitor monitor) {
    nodes = new double[count];
    weights = new double[count];
    long parts = count + 1L;
    for (int i = 0; i < count; i++) {
      monitor.check();
      double half = Math.sin(Math.PI * (i + 1) / (2 * parts));
      nodes[i] = half * half;
      long k = Math.min(i + 1, count - i);
      double sum = 0;
      for (long odd = 1; odd < parts; odd += 2) {
        sum += Math.sin(Math.PI * (odd * k % (2 * parts)) / parts) / odd;
      }
      weights[i] = 2 * Math.sin(Math.PI * k / parts) * sum / parts;
    }
  }

  private static double relativeError(int count, double reach) {
    double ratio = count / (reach + 1);
    double eta = Math.log(ratio + Math.hypot(ratio, 1));
    return 4
        * Math.E
        * (reach + 1)
        * Math.exp(reach * (Math.cosh(eta) - 1) - count * eta)
        / -Math.expm1(-eta);
  }

  public int size() {
    return nodes.length;
  }

  public double weight(int node) {
    return weights[node];
  }

  /** A node on the line between two spots. The nodes are symmetric, so 1 - x is one too. */
  public Spot between(Spot from, Spot to, int node) {
    return from.mixed(nodes[nodes.length - 1 - node], to, nodes[node]);
  }

  /** The rule's error and that of its weights, in roundings. */
  public double roundings() {
    return 2.0 * nodes.length + 128;
  }
}
