package dev.fragmc.internal.pictures;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import javax.imageio.ImageIO;

/** Draws with Java2D, as PNG. No other class needs the module java.desktop. */
final class PngCanvas implements Canvas {
  /** Whole, so that blocks meet without a seam. */
  private static final int SCALE = 2;

  private final BufferedImage image;
  private final Graphics2D graphics;

  PngCanvas(int width, int height) {
    ImageIO.setUseCache(false);
    image = new BufferedImage(SCALE * width, SCALE * height, BufferedImage.TYPE_INT_RGB);
    graphics = image.createGraphics();
    graphics.scale(SCALE, SCALE);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    fill(List.of(new Canvas.Block(0, 0, width, height)), 0xFFFFFF);
  }

  @Override
  public void fill(List<Canvas.Block> blocks, int colour) {
    graphics.setColor(new Color(colour));
    for (Canvas.Block block : blocks) {
      graphics.fillRect(block.left(), block.top(), block.width(), block.height());
    }
  }

  @Override
  public void lines(Pen pen, List<double[]> lines) {
    float[] dashes = new float[pen.dashes().size()];
    for (int i = 0; i < dashes.length; i++) {
      dashes[i] = pen.dashes().get(i);
    }
    graphics.setColor(new Color(pen.colour()));
    graphics.setStroke(
        new BasicStroke(
            (float) pen.width(),
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            4,
            dashes.length == 0 ? null : dashes,
            0));
    graphics.draw(path(lines));
  }

  @Override
  public void polygons(int colour, List<double[]> polygons) {
    graphics.setColor(new Color(colour));
    graphics.fill(path(polygons));
  }

  private static Path2D path(List<double[]> lines) {
    Path2D path = new Path2D.Double();
    for (double[] points : lines) {
      path.moveTo(points[0], points[1]);
      for (int i = 2; i < points.length; i += 2) {
        path.lineTo(points[i], points[i + 1]);
      }
    }
    return path;
  }

  @Override
  public void image(Raster raster, int left, int top) {
    for (int y = 0; y < SCALE * raster.height(); y++) {
      for (int x = 0; x < SCALE * raster.width(); x++) {
        image.setRGB(SCALE * left + x, SCALE * top + y, raster.colour(x / SCALE, y / SCALE));
      }
    }
  }

  @Override
  public void text(String text, double x, double y, int size, Anchor anchor) {
    graphics.setColor(Color.BLACK);
    graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, size));
    float width = graphics.getFontMetrics().stringWidth(text);
    AffineTransform level = graphics.getTransform();
    graphics.translate(x, y);
    graphics.rotate(anchor == Anchor.UPRIGHT ? -Math.PI / 2 : 0);
    graphics.drawString(
        text, anchor == Anchor.START ? 0 : anchor == Anchor.END ? -width : -width / 2, 0);
    graphics.setTransform(level);
  }

  void writeTo(OutputStream out) throws IOException {
    ImageIO.write(image, "png", out);
  }
}
