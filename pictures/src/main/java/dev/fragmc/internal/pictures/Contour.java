package dev.fragmc.internal.pictures;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The lines along which a value on a grid passes 0, by marching squares. */
final class Contour {
  /** Where a line crosses the side of a square, and the one or two crossings that it goes on to. */
  private static final class Crossing {
    final double x;
    final double y;
    final List<Crossing> next = new ArrayList<>(2);

    Crossing(double x, double y) {
      this.x = x;
      this.y = y;
    }
  }

  private final double[] x;
  private final double[] y;
  private final double[][] values;
  private final Map<Integer, Crossing> crossings = new LinkedHashMap<>();

  private Contour(double[] x, double[] y, double[][] values) {
    this.x = x;
    this.y = y;
    this.values = values;
  }

  /** The values are by column and row. A square with a corner that is NaN has no line. */
  static List<double[]> lines(double[] x, double[] y, double[][] values) {
    Contour contour = new Contour(x, y, values);
    for (int column = 0; column + 1 < x.length; column++) {
      for (int row = 0; row + 1 < y.length; row++) {
        contour.square(column, row);
      }
    }
    List<double[]> lines = new ArrayList<>();
    // Open lines go first, from one of their ends; what is left then are rings.
    for (int neighbours = 1; neighbours <= 2; neighbours++) {
      for (Crossing start : contour.crossings.values()) {
        if (start.next.size() == neighbours) {
          lines.add(Polylines.simplified(follow(start)));
        }
      }
    }
    return lines;
  }

  private void square(int column, int row) {
    double sum =
        values[column][row]
            + values[column + 1][row]
            + values[column][row + 1]
            + values[column + 1][row + 1];
    if (Double.isNaN(sum)) {
      return;
    }
    List<Crossing> around = new ArrayList<>();
    cross(column, row, 1, 0, around);
    cross(column + 1, row, 0, 1, around);
    cross(column, row + 1, 1, 0, around);
    cross(column, row, 0, 1, around);
    // At a saddle, the two corners whose sign is not that of the middle are cut off.
    int turn = (sum >= 0) == (values[column][row] >= 0) ? 0 : 1;
    for (int i = 0; i < around.size(); i += 2) {
      Crossing one = around.get(i + turn);
      Crossing other = around.get((i + turn + 1) % around.size());
      one.next.add(other);
      other.next.add(one);
    }
  }

  private void cross(int column, int row, int right, int up, List<Crossing> around) {
    double from = values[column][row];
    double to = values[column + right][row + up];
    if ((from >= 0) != (to >= 0)) {
      double share = Double.isFinite(from - to) ? from / (from - to) : 0.5;
      around.add(
          crossings.computeIfAbsent(
              2 * (column * y.length + row) + up,
              side ->
                  new Crossing(
                      x[column] + share * (x[column + right] - x[column]),
                      y[row] + share * (y[row + up] - y[row]))));
    }
  }

  /** The line from a crossing on, whose links are used up. */
  private static double[] follow(Crossing start) {
    DoubleArrayList points = DoubleArrayList.of(start.x, start.y);
    for (Crossing at = start; !at.next.isEmpty(); ) {
      Crossing next = at.next.remove(0);
      next.next.remove(at);
      points.add(next.x);
      points.add(next.y);
      at = next;
    }
    return points.toDoubleArray();
  }
}
