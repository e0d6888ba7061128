package dev.fragmc.internal.pictures;

import java.util.List;

/** The shapes that mark points, as regular polygons. */
enum Marker {
  CIRCLE(10, 0, 3.2),
  SQUARE(4, 45, 4),
  TRIANGLE(3, -90, 4.8),
  DIAMOND(4, 0, 4.3),
  FUNNEL(3, 90, 4.8);

  private final int corners;
  private final int degrees;
  private final double radius;

  Marker(int corners, int degrees, double radius) {
    this.corners = corners;
    this.degrees = degrees;
    this.radius = radius;
  }

  double[] at(double x, double y) {
    double[] points = new double[2 * corners];
    for (int i = 0; i < corners; i++) {
      double angle = Math.toRadians(degrees + 360.0 * i / corners);
      points[2 * i] = x + radius * Math.cos(angle);
      points[2 * i + 1] = y + radius * Math.sin(angle);
    }
    return points;
  }

  /** The shape as a sign in the legend. */
  List<double[]> in(Canvas.Block sign) {
    return List.of(at(sign.left() + sign.width() / 2.0, sign.top() + sign.height() / 2.0));
  }
}
