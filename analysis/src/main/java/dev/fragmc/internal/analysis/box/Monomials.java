package dev.fragmc.internal.analysis.box;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.numerics.linear.PowerBasis;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The products of some variables up to a degree, by rising degree: 1, each variable, and so on. */
public final class Monomials implements PowerBasis {
  private final int variables;
  private final int order;

  /** For each monomial, its variables in ascending order, with repeats. */
  private final List<int[]> factors = new ArrayList<>();

  private final int[] counts;
  private final int[][] products;
  private final boolean[] even;

  public Monomials(int variables, int order) {
    this.variables = variables;
    this.order = order;
    counts = new int[order + 1];
    factors.add(new int[0]);
    counts[0] = 1;
    for (int degree = 1; degree <= order; degree++) {
      for (int m = count(degree - 2); m < count(degree - 1); m++) {
        int[] lower = factors.get(m);
        for (int v = degree == 1 ? 0 : lower[degree - 2]; v < variables; v++) {
          factors.add(merged(lower, new int[] {v}));
        }
      }
      counts[degree] = factors.size();
    }
    Map<IntArrayList, Integer> indices = new HashMap<>();
    factors.forEach(monomial -> indices.put(IntArrayList.wrap(monomial), indices.size()));
    products = new int[factors.size()][];
    even = new boolean[factors.size()];
    for (int m = 0; m < products.length; m++) {
      int[] own = factors.get(m);
      products[m] = new int[count(order - own.length)];
      Arrays.setAll(
          products[m],
          n -> requireNonNull(indices.get(IntArrayList.wrap(merged(own, factors.get(n))))));
      even[m] = own.length % 2 == 0;
      for (int k = 1; k < own.length; k += 2) {
        even[m] &= own[k] == own[k - 1];
      }
    }
  }

  /** The highest order, from 1 up to a limit, at which a product takes at most so many terms. */
  public static int orderWithin(int variables, int terms, int limit) {
    int order = 1;
    while (order < limit && termsOfProduct(variables, order + 1) <= terms) {
      order++;
    }
    return order;
  }

  /** How many pairs of monomials have a product of at most this degree. */
  public static double termsOfProduct(int variables, int order) {
    double terms = 1;
    for (int k = 1; k <= order; k++) {
      terms = terms * (2.0 * variables + k) / k;
    }
    return terms;
  }

  private static int[] merged(int[] a, int[] b) {
    int[] both = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, both, a.length, b.length);
    Arrays.sort(both);
    return both;
  }

  public int variables() {
    return variables;
  }

  @Override
  public int order() {
    return order;
  }

  @Override
  public int count(int degree) {
    return degree < 0 ? 0 : counts[Math.min(degree, order)];
  }

  /** A monomial's variables, with repeats. Do not change them. */
  public int[] factors(int monomial) {
    return factors.get(monomial);
  }

  @Override
  public int[] products(int monomial) {
    return products[monomial];
  }

  /** Whether a monomial is a square, and so never negative. */
  boolean isEven(int monomial) {
    return even[monomial];
  }
}
