package dev.fragmc.internal.analysis.box;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Bounds a function where others are at least 0, by adding multiples of those. At an optimum on
 * such a wall the slopes then cancel, and the bound closes with the square of a box's width.
 */
public final class Lagrangian {
  private static final int PASSES = 3;

  private Lagrangian() {}

  /** A function that is no less than {@code objective} wherever no wall is negative. */
  public static BoxPolynomial of(BoxPolynomial objective, List<BoxPolynomial> walls) {
    double[] slopes = new double[objective.basis().variables()];
    Arrays.setAll(slopes, objective::slope);
    double[] multiples = new double[walls.size()];
    for (int pass = 0; pass < (walls.size() == 1 ? 1 : PASSES); pass++) {
      for (int k = 0; k < multiples.length; k++) {
        add(slopes, -multiples[k], walls.get(k));
        multiples[k] = bestMultiple(slopes, walls.get(k));
        add(slopes, multiples[k], walls.get(k));
      }
    }
    BoxPolynomial sum = objective;
    for (int k = 0; k < multiples.length; k++) {
      sum = multiples[k] > 0 ? sum.plus(multiples[k], walls.get(k)) : sum;
    }
    return sum;
  }

  private static void add(double[] slopes, double multiple, BoxPolynomial wall) {
    Arrays.setAll(slopes, v -> slopes[v] + multiple * wall.slope(v));
  }

  /** The bound is convex in the multiple, with a kink wherever a slope of the sum changes sign. */
  private static double bestMultiple(double[] slopes, BoxPolynomial wall) {
    double growth = wall.upper();
    List<Integer> opposed = new ArrayList<>();
    for (int v = 0; v < slopes.length; v++) {
      if (Math.signum(slopes[v]) * Math.signum(wall.slope(v)) < 0) {
        growth -= 2 * Math.abs(wall.slope(v));
        opposed.add(v);
      }
    }
    opposed.sort(Comparator.comparingDouble(v -> -slopes[v] / wall.slope(v)));
    double multiple = 0;
    for (int i = 0; growth < 0 && i < opposed.size(); i++) {
      int v = opposed.get(i);
      multiple = -slopes[v] / wall.slope(v);
      growth += 2 * Math.abs(wall.slope(v));
    }
    return Double.isFinite(multiple) ? multiple : 0;
  }
}
