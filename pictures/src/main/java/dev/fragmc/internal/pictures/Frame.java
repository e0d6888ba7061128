package dev.fragmc.internal.pictures;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rectangle in which a chart's values lie, and its axes. */
final class Frame {
  static final Canvas.Pen INK = new Canvas.Pen(0x333333, 1);

  private static final Canvas.Pen GRID = new Canvas.Pen(0xE4E4E4, 1);
  private static final int TICK = 5;

  final Canvas.Block area;
  private final Page page;
  private final Scale across;
  private final @Nullable Side side;

  /** An upright axis. */
  record Side(String name, Scale scale, int height) {
    private List<String> lines() {
      return Page.wrap(name, height, Page.TEXT);
    }

    /** The room that its ticks and name take. */
    int width() {
      return 2 * TICK + 4 + widest(scale) + Page.LINE * lines().size();
    }

    /** Draws it on the edge at {@code x}; {@code outwards} is -1 on the left and 1 on the right. */
    void draw(Canvas canvas, int x, int top, int outwards) {
      for (Scale.Tick tick : scale.ticks()) {
        double y = top + (1 - scale.share(tick.value())) * height;
        canvas.line(INK, x, y, x + outwards * TICK, y);
        canvas.text(
            tick.label(),
            x + outwards * (TICK + 3),
            y + 4.5,
            Page.TEXT,
            outwards < 0 ? Canvas.Anchor.END : Canvas.Anchor.START);
      }
      int left = outwards < 0 ? x - width() : x + width() - Page.LINE * lines().size();
      for (String line : lines()) {
        canvas.text(line, left + Page.TEXT, top + height / 2.0, Page.TEXT, Canvas.Anchor.UPRIGHT);
        left += Page.LINE;
      }
    }
  }

  /** A frame with both axes, which leaves so much room on its right. */
  Frame(Page page, Scale across, Side side, int right) {
    this(page, across, side, side.width(), right, side.height());
  }

  Frame(Page page, Scale across, @Nullable Side side, int left, int right, int height) {
    this.page = page;
    this.across = across;
    this.side = side;
    int overhang = widest(across) / 2;
    int from = Page.MARGIN + Math.max(left, overhang);
    int to = Page.WIDTH - Page.MARGIN - Math.max(right, overhang);
    area = new Canvas.Block(from, page.take(height), to - from, height);
  }

  private static int widest(Scale scale) {
    return scale.ticks().stream()
        .mapToInt(tick -> (int) Math.ceil(Page.width(tick.label(), Page.TEXT)))
        .max()
        .orElse(0);
  }

  /** A number beyond the axis is put at its end. */
  double x(double value) {
    return area.left() + within(across.share(value)) * area.width();
  }

  double y(double value) {
    return bottom() - within(requireNonNull(side).scale().share(value)) * area.height();
  }

  static double within(double share) {
    return Math.max(0, Math.min(1, share));
  }

  int right() {
    return area.left() + area.width();
  }

  int bottom() {
    return area.top() + area.height();
  }

  void grid() {
    List<double[]> lines = new ArrayList<>();
    for (Scale.Tick tick : across.ticks()) {
      lines.add(new double[] {x(tick.value()), area.top(), x(tick.value()), bottom()});
    }
    if (side != null) {
      for (Scale.Tick tick : side.scale().ticks()) {
        lines.add(new double[] {area.left(), y(tick.value()), right(), y(tick.value())});
      }
    }
    page.canvas.lines(GRID, lines);
  }

  /** Draws the axes, with a label at as many ticks as have room. */
  void axes(String xName) {
    outline(page.canvas, area);
    int baseline = page.take(TICK + Page.LINE + 2) + TICK + Page.TEXT + 2;
    List<Scale.Tick> ticks = across.ticks();
    double free = Double.NEGATIVE_INFINITY;
    int widest = widest(across);
    for (Scale.Tick tick : ticks) {
      double x = x(tick.value());
      page.canvas.line(INK, x, bottom(), x, bottom() + TICK);
      if (x >= free) {
        page.canvas.text(tick.label(), x, baseline, Page.TEXT, Canvas.Anchor.MIDDLE);
        free = x + widest + 6;
      }
    }
    double middle = area.left() + area.width() / 2.0;
    page.write(xName, middle, area.width(), Page.TEXT, Canvas.Anchor.MIDDLE);
    page.take(4);
    if (side != null) {
      side.draw(page.canvas, area.left(), area.top(), -1);
    }
  }

  /** The line lies outside the block, so that it hides nothing. */
  static void outline(Canvas canvas, Canvas.Block block) {
    double left = block.left() - 0.5;
    double top = block.top() - 0.5;
    double right = left + block.width() + 1;
    double bottom = top + block.height() + 1;
    canvas.line(INK, left, top, right, top, right, bottom, left, bottom, left, top);
  }
}
