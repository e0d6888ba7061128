package dev.fragmc.internal.pictures;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** Draws as SVG, with text as text. */
final class SvgCanvas implements Canvas {
  private final StringBuilder svg = new StringBuilder();

  SvgCanvas(int width, int height) {
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$d\" height=\"%2$d\" viewBox=\"0 0"
            + " %1$d %2$d\" font-family=\"sans-serif\">\n",
        width, height);
    fill(List.of(new Rectangle(0, 0, width, height)), 0xFFFFFF);
  }

  @Override
  public void fill(List<Rectangle> blocks, int colour) {
    add("<path fill=\"#%06x\" shape-rendering=\"crispEdges\" d=\"", colour);
    for (Rectangle block : blocks) {
      add("M%d %dh%dv%dh-%3$dz", block.left(), block.top(), block.width(), block.height());
    }
    svg.append("\"/>\n");
  }

  @Override
  public void line(int colour, boolean dashed, double... points) {
    add(
        "<path fill=\"none\" stroke=\"#%06x\" %sd=\"",
        colour, dashed ? "stroke-dasharray=\"5 4\" " : "");
    for (int i = 0; i < points.length; i += 2) {
      add("%s%.1f %.1f", i == 0 ? "M" : "L", points[i], points[i + 1]);
    }
    svg.append("\"/>\n");
  }

  @Override
  public void dot(double x, double y, double radius, int colour) {
    add("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"#%06x\"/>\n", x, y, radius, colour);
  }

  @Override
  public void text(String text, double x, double y, int size, Anchor anchor) {
    add("<text x=\"%.1f\" y=\"%.1f\" font-size=\"%d\"", x, y, size);
    if (anchor != Anchor.START) {
      add(" text-anchor=\"%s\"", anchor == Anchor.END ? "end" : "middle");
    }
    if (anchor == Anchor.UPRIGHT) {
      add(" transform=\"rotate(-90 %.1f %.1f)\"", x, y);
    }
    add(">%s</text>\n", escaped(text));
  }

  static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("\\p{Cntrl}", " ");
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    out.write(toString().getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String toString() {
    return svg + "</svg>\n";
  }

  @com.google.errorprone.annotations.FormatMethod
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments));
  }
}
