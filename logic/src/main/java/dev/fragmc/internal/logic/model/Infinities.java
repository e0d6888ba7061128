package dev.fragmc.internal.logic.model;

/** The two values that are no circuit nodes. They are negative, which no node is. */
public final class Infinities {
  public static final int POSITIVE = -1;
  public static final int NEGATIVE = -2;

  private Infinities() {}

  public static boolean isInfinite(int node) {
    return node < 0;
  }

  public static double toDouble(int node) {
    return node == POSITIVE ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
  }
}
