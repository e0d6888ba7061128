package dev.fragmc.internal.pictures;

import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Draws as SVG, with text as text. It uses no id, so that any pictures can share a page. */
final class SvgCanvas implements Canvas {
  private static final Pattern UNWRITABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  private final StringBuilder svg = new StringBuilder();

  @Override
  public void fill(List<Canvas.Block> blocks, int colour) {
    add("<path fill=\"#%06x\" shape-rendering=\"crispEdges\" d=\"", colour);
    for (Canvas.Block block : blocks) {
      add("M%d %dh%dv%dh-%3$dz", block.left(), block.top(), block.width(), block.height());
    }
    svg.append("\"/>\n");
  }

  @Override
  public void lines(Pen pen, List<double[]> lines) {
    add("<path fill=\"none\" stroke=\"#%06x\" stroke-width=\"%s\"", pen.colour(), pen.width());
    if (!pen.dashes().isEmpty()) {
      add(
          " stroke-dasharray=\"%s\"",
          pen.dashes().stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }
    path(lines, "");
  }

  @Override
  public void polygons(int colour, List<double[]> polygons) {
    add("<path fill=\"#%06x\"", colour);
    path(polygons, "z");
  }

  private void path(List<double[]> lines, String ending) {
    svg.append(" d=\"");
    for (double[] points : lines) {
      for (int i = 0; i < points.length; i++) {
        long tenths = Math.round(10 * points[i]);
        svg.append(i == 0 ? 'M' : ' ')
            .append(tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0));
      }
      svg.append(ending);
    }
    svg.append("\"/>\n");
  }

  @Override
  public void image(Raster raster, int left, int top) {
    add(
        "<image x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" image-rendering=\"optimizeSpeed\""
            + " href=\"data:image/png;base64,%s\"/>\n",
        left,
        top,
        raster.width(),
        raster.height(),
        Base64.getEncoder().encodeToString(raster.png()));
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
    return UNWRITABLE
        .matcher(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
        .replaceAll(" ");
  }

  /** All that was drawn, as a file. */
  String document(String title, String font, double width, double height) {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$.0f" height="%2$.0f" viewBox="0 0 %1$.0f %2$.0f" role="img" font-family="%3$s" stroke-linejoin="round">
        <title>%4$s</title>
        <rect width="%1$.0f" height="%2$.0f" fill="white"/>
        %5$s</svg>
        """,
        width,
        height,
        font,
        escaped(title),
        svg);
  }

  @com.google.errorprone.annotations.FormatMethod
  void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments));
  }
}
