package dev.fragmc.internal.pictures;

import java.util.List;

/** A white page to draw on, in pixels from its top left corner. Colours are 0xRRGGBB. */
interface Canvas {
  /** How a text lies against its place on the baseline. */
  enum Anchor {
    START,
    MIDDLE,
    END,
    /** Centred, and read from below. */
    UPRIGHT
  }

  /** A rectangle of whole pixels. */
  record Block(int left, int top, int width, int height) {}

  /** How a line is drawn; {@code dashes} are the lengths of strokes and gaps in turn. */
  record Pen(int colour, double width, List<Integer> dashes) {
    Pen(int colour, double width) {
      this(colour, width, List.of());
    }
  }

  void fill(List<Block> blocks, int colour);

  /** Joins the points of each line, which are given as x and y in turn. */
  void lines(Pen pen, List<double[]> lines);

  default void line(Pen pen, double... points) {
    lines(pen, List.of(points));
  }

  /** Fills polygons, which are given as lines are. */
  void polygons(int colour, List<double[]> polygons);

  void image(Raster raster, int left, int top);

  void text(String text, double x, double y, int size, Anchor anchor);
}
