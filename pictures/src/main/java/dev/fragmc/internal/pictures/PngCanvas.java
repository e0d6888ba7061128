package dev.fragmc.internal.pictures;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import javax.imageio.ImageIO;

/** Draws with Java2D, as PNG. */
final class PngCanvas implements Canvas {
  /** Whole, so that blocks meet without a seam. */
  private static final int SCALE = 2;

  private final BufferedImage image;
  private final Graphics2D graphics;

  PngCanvas(int width, int height) {
    image = new BufferedImage(SCALE * width, SCALE * height, BufferedImage.TYPE_INT_RGB);
    graphics = image.createGraphics();
    graphics.scale(SCALE, SCALE);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    fill(List.of(new Rectangle(0, 0, width, height)), 0xFFFFFF);
  }

  @Override
  public void fill(List<Rectangle> blocks, int colour) {
    graphics.setColor(new Color(colour));
    for (Rectangle block : blocks) {
      graphics.fillRect(block.left(), block.top(), block.width(), block.height());
    }
  }

  @Override
  public void line(int colour, boolean dashed, double... points) {
    Path2D path = new Path2D.Double();
    path.moveTo(points[0], points[1]);
    for (int i = 2; i < points.length; i += 2) {
      path.lineTo(points[i], points[i + 1]);
    }
    graphics.setColor(new Color(colour));
    graphics.setStroke(
        new BasicStroke(
            1,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_MITER,
            4,
            dashed ? new float[] {5, 4} : null,
            0));
    graphics.draw(path);
  }

  @Override
  public void dot(double x, double y, double radius, int colour) {
    graphics.setColor(new Color(colour));
    graphics.fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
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

  @Override
  public void writeTo(OutputStream out) throws IOException {
    ImageIO.write(image, "png", out);
  }
}
