package dev.fragmc.internal.pictures;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps lines short, however many points they come from. Points are x and y in turn. */
final class Polylines {
  /** In pixels. */
  private static final double TOLERANCE = 0.15;

  private Polylines() {}

  /**
   * The pieces of a curve by rising x, which breaks where y is NaN. Of the points in one column of
   * pixels only the highest and the lowest stay, so no spike is lost.
   */
  static List<double[]> pieces(double[] x, double[] y) {
    List<double[]> pieces = new ArrayList<>();
    DoubleArrayList piece = new DoubleArrayList();
    for (int from = 0, to = 0; from < x.length; from = to) {
      int least = -1;
      int greatest = -1;
      for (; to < x.length && (int) x[to] == (int) x[from]; to++) {
        if (!Double.isNaN(y[to])) {
          least = least < 0 || y[to] < y[least] ? to : least;
          greatest = greatest < 0 || y[to] > y[greatest] ? to : greatest;
        }
      }
      for (int kept : IntStream.of(least, greatest).sorted().distinct().toArray()) {
        if (kept >= 0) {
          piece.add(x[kept]);
          piece.add(y[kept]);
        }
      }
      boolean ends =
          least < 0 || to == x.length || (Double.isNaN(y[to - 1]) && x[to] > x[from] + 2);
      if (ends && !piece.isEmpty()) {
        pieces.add(simplified(piece.toDoubleArray()));
        piece.clear();
      }
    }
    return pieces;
  }

  /** Leaves out the points that hardly move the line, after Douglas and Peucker. */
  static double[] simplified(double[] points) {
    BitSet kept = new BitSet();
    int last = points.length - 2;
    kept.set(0);
    kept.set(last);
    for (int from = 0; from < last; ) {
      int to = kept.nextSetBit(from + 1);
      int farthest = -1;
      double greatest = TOLERANCE;
      for (int i = from + 2; i < to; i += 2) {
        double distance = distance(points, i, from, to);
        if (distance > greatest) {
          greatest = distance;
          farthest = i;
        }
      }
      if (farthest < 0) {
        from = to;
      } else {
        kept.set(farthest);
      }
    }
    return kept.stream().flatMap(i -> IntStream.of(i, i + 1)).mapToDouble(i -> points[i]).toArray();
  }

  /** How far a point is from the segment between two others. */
  private static double distance(double[] points, int point, int from, int to) {
    double alongX = points[to] - points[from];
    double alongY = points[to + 1] - points[from + 1];
    double x = points[point] - points[from];
    double y = points[point + 1] - points[from + 1];
    double length = alongX * alongX + alongY * alongY;
    double share = length == 0 ? 0 : Frame.within((x * alongX + y * alongY) / length);
    return Math.hypot(x - share * alongX, y - share * alongY);
  }
}
