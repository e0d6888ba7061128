package dev.fragmc.internal.pictures;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;

/** Draws plots one below another into an SVG or PNG file. */
public final class PlotFile {
  private static final double PNG_SCALE = 1.5;

  private PlotFile() {}

  /** Refuses a file whose name shows no format that can be drawn. */
  public static void requireFormat(Path file) {
    if (!hasExtension(file, ".svg") && !hasExtension(file, ".png")) {
      throw Failures.input("a plot's file must end in .svg or .png, unlike " + file);
    }
  }

  /** Starts Java's graphics, which cannot start once Ctrl-C has begun to end the process. */
  public static void prepare() {
    ImageIO.setUseCache(false);
    try {
      Graphics2D graphics = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
      graphics.drawString("0", 0, 0);
    } catch (LinkageError | InternalError e) {
      throw cannotDraw(e);
    }
  }

  public static void write(List<Plot> plots, Path file) {
    if (plots.isEmpty()) {
      throw Failures.undefined("there is no finite value to plot");
    }
    int height = Charts.HEIGHT * plots.size();
    try {
      if (isPng(file)) {
        BufferedImage image =
            new BufferedImage(
                (int) (PNG_SCALE * Charts.WIDTH),
                (int) (PNG_SCALE * height),
                BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(PNG_SCALE, PNG_SCALE);
        paint(plots, graphics);
        AtomicFiles.write(file, out -> ImageIO.write(image, "png", out));
      } else {
        VectorGraphics2D graphics = new VectorGraphics2D();
        paint(plots, graphics);
        AtomicFiles.write(
            file,
            out ->
                new SVGProcessor()
                    .getDocument(graphics.getCommands(), new PageSize(Charts.WIDTH, height))
                    .writeTo(out));
      }
    } catch (LinkageError | InternalError e) {
      throw cannotDraw(e);
    }
  }

  /** Draws a figure. Only a PNG needs Java's graphics. */
  public static void write(Figure figure, Path file) {
    try {
      Canvas canvas = FigureDrawing.draw(figure, isPng(file) ? PngCanvas::new : SvgCanvas::new);
      AtomicFiles.write(file, canvas::writeTo);
    } catch (LinkageError | InternalError e) {
      throw cannotDraw(e);
    }
  }

  /** A figure as the text of an SVG file. */
  public static String svg(Figure figure) {
    return FigureDrawing.draw(figure, SvgCanvas::new).toString();
  }

  public static boolean isPng(Path file) {
    return hasExtension(file, ".png");
  }

  private static FragmcException cannotDraw(Error cause) {
    return Failures.unsupported(
        "this Java cannot draw text ("
            + cause
            + "); install fontconfig and a font, or a Java that is not headless");
  }

  private static void paint(List<Plot> plots, Graphics2D graphics) {
    for (Plot plot : plots) {
      Charts.of(plot).paint(graphics, Charts.WIDTH, Charts.HEIGHT);
      graphics.translate(0, Charts.HEIGHT);
    }
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
