package dev.fragmc.internal.pictures;

import java.io.IOException;
import java.io.OutputStream;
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
  record Rectangle(int left, int top, int width, int height) {}

  void fill(List<Rectangle> blocks, int colour);

  /** Joins points, which are given as x and y in turn. */
  void line(int colour, boolean dashed, double... points);

  void dot(double x, double y, double radius, int colour);

  void text(String text, double x, double y, int size, Anchor anchor);

  void writeTo(OutputStream out) throws IOException;
}
