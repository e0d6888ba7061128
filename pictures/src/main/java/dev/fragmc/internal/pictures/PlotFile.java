package dev.fragmc.internal.pictures;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Draws figures one below another, as SVG or PNG. Only a PNG needs Java's graphics and a font. */
public final class PlotFile {
  private PlotFile() {}

  /** Refuses a file whose name shows no format that can be drawn. */
  public static void requireFormat(Path file) {
    if (!hasExtension(file, ".svg") && !hasExtension(file, ".png")) {
      throw Failures.input("a plot's file must end in .svg or .png, unlike " + file);
    }
  }

  /**
   * Starts the graphics that a file needs, which cannot start once Ctrl-C is ending the process.
   */
  public static void prepare(@Nullable Path file) {
    if (file != null && hasExtension(file, ".png")) {
      try {
        new PngCanvas(1, 1).text("0", 0, 0, Page.TEXT, Canvas.Anchor.START);
      } catch (LinkageError | InternalError | RuntimeException e) {
        throw Failures.unsupported(
            "this Java cannot draw a PNG ("
                + e
                + "); plot to an .svg file, or install fontconfig, a font and a Java that is not"
                + " headless");
      }
    }
  }

  public static void write(List<Figure> figures, Path file) {
    if (figures.isEmpty()) {
      throw nothingToPlot();
    }
    if (hasExtension(file, ".png")) {
      prepare(file);
      // Only drawing them tells their height.
      PngCanvas canvas = new PngCanvas(Page.WIDTH, Page.draw(figures, new SvgCanvas()));
      Page.draw(figures, canvas);
      AtomicFiles.write(file, canvas::writeTo);
    } else {
      byte[] svg = svg(figures).getBytes(StandardCharsets.UTF_8);
      AtomicFiles.write(file, out -> out.write(svg));
    }
  }

  /** An SVG with a title and no ids, which can stand within a page of HTML. */
  public static String svg(List<Figure> figures) {
    SvgCanvas canvas = new SvgCanvas();
    int height = Page.draw(figures, canvas);
    String title = figures.stream().map(Figure::title).distinct().collect(Collectors.joining("; "));
    return canvas.document(title, "sans-serif", Page.WIDTH, height);
  }

  public static String svg(Figure figure) {
    return svg(List.of(figure));
  }

  static FragmcException nothingToPlot() {
    return Failures.undefined("there is no finite value to plot");
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
