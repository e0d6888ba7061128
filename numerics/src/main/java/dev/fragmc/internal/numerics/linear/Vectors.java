package dev.fragmc.internal.numerics.linear;

import java.util.Arrays;

/** Loops over vectors. */
public final class Vectors {
  private Vectors() {}

  public static double[] filled(int size, double value) {
    double[] vector = new double[size];
    Arrays.fill(vector, value);
    return vector;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double sum(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry;
    }
    return sum;
  }

  /** The largest size of an entry; NaN if one is. */
  public static double largest(double[] vector) {
    double largest = 0;
    for (double entry : vector) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  public static void addMultiple(double[] sum, double factor, double[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }

  public static double[] times(double factor, double[] vector) {
    double[] product = new double[vector.length];
    addMultiple(product, factor, vector);
    return product;
  }

  public static double[] difference(double[] a, double[] b) {
    double[] difference = a.clone();
    addMultiple(difference, -1, b);
    return difference;
  }

  public static double[] products(double[] a, double[] b) {
    double[] products = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      products[i] = a[i] * b[i];
    }
    return products;
  }

  public static double[] quotients(double[] tops, double[] bottoms) {
    double[] quotients = new double[tops.length];
    for (int i = 0; i < tops.length; i++) {
      quotients[i] = tops[i] / bottoms[i];
    }
    return quotients;
  }

  static double least(double[] vector) {
    double least = Double.POSITIVE_INFINITY;
    for (double entry : vector) {
      least = Math.min(least, entry);
    }
    return least;
  }
}
