package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Enclosure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A closed range for each parameter. A double in it stands for a number that rounds to it, such as
 * 0.1 for one tenth, so proofs read it through {@link #enclosure}. Do not change the arrays.
 */
public record Box(double[] lows, double[] highs) {
  /** A range of positive numbers that spans more than this factor is halved on a log scale. */
  private static final double DECADES = 32;

  /** The box of one point. */
  public static Box at(double[] point) {
    return new Box(point, point);
  }

  /** Whether a double stands for exactly itself, as 0, 1 and 0.75 do. */
  public static boolean isExact(double value) {
    return Math.abs(value) <= 0x1p16 && Math.rint(value * 0x1p10) == value * 0x1p10;
  }

  public int size() {
    return lows.length;
  }

  public double width(int parameter) {
    return highs[parameter] - lows[parameter];
  }

  /** The parameters that have more than one value. */
  public int[] varying() {
    return IntStream.range(0, size()).filter(i -> lows[i] < highs[i]).toArray();
  }

  /** All numbers that a parameter may be. */
  public Enclosure enclosure(int parameter) {
    double low = lows[parameter];
    double high = highs[parameter];
    return new Enclosure(
        isExact(low) ? low : Math.nextDown(low), isExact(high) ? high : Math.nextUp(high));
  }

  public double middle(int parameter) {
    return width(parameter) == 0 ? lows[parameter] : lows[parameter] / 2 + highs[parameter] / 2;
  }

  public double[] centre() {
    double[] centre = new double[size()];
    Arrays.setAll(centre, this::middle);
    return centre;
  }

  /** All corners or, if they are more than a limit, the lowest and the highest. */
  public List<double[]> corners(int most) {
    int[] varying = varying();
    if (Math.scalb(1.0, varying.length) > most) {
      return List.of(lows.clone(), highs.clone());
    }
    List<double[]> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << varying.length; bits++) {
      double[] corner = lows.clone();
      for (int k = 0; k < varying.length; k++) {
        corner[varying[k]] = ((bits >> k & 1) == 0 ? lows : highs)[varying[k]];
      }
      corners.add(corner);
    }
    return corners;
  }

  /** The box in which one parameter has another range. */
  public Box with(int parameter, double low, double high) {
    Box other = new Box(lows.clone(), highs.clone());
    other.lows[parameter] = low;
    other.highs[parameter] = high;
    return other;
  }

  /** Whether a range is wide enough for its halves to be enclosed more tightly. */
  public boolean canSplit(int parameter) {
    double size = Math.max(Math.abs(lows[parameter]), Math.abs(highs[parameter]));
    return width(parameter) > 0x1p-46 * size && width(parameter) > 1e-150;
  }

  /** The two halves along a parameter, which share their cut. */
  public List<Box> split(int parameter) {
    double low = lows[parameter];
    double high = highs[parameter];
    double cut =
        low > 0 && high > DECADES * low ? Math.sqrt(low) * Math.sqrt(high) : middle(parameter);
    return List.of(with(parameter, low, cut), with(parameter, cut, high));
  }
}
