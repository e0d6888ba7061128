package dev.fragmc.internal.analysis.climb;

import java.util.Arrays;

/** Arithmetic on dense vectors. */
final class Sums {
  private Sums() {}

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static void add(double[] sum, double factor, double[] terms) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * terms[i];
    }
  }

  static double[] difference(double[] a, double[] b) {
    double[] difference = a.clone();
    add(difference, -1, b);
    return difference;
  }

  static double[] multiple(double factor, double[] terms) {
    double[] multiple = new double[terms.length];
    add(multiple, factor, terms);
    return multiple;
  }

  static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  static double[] filled(int size, double value) {
    double[] filled = new double[size];
    Arrays.fill(filled, value);
    return filled;
  }

  /** The largest size of an element. */
  static double largest(double[] terms) {
    double largest = 0;
    for (double term : terms) {
      largest = Math.max(largest, Math.abs(term));
    }
    return largest;
  }
}
