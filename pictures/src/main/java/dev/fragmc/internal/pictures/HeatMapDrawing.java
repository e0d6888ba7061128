package dev.fragmc.internal.pictures;

import dev.fragmc.internal.algebra.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * Draws a heat map. A cell reaches halfway to the next points; points that fill less than half of a
 * grid are drawn as small squares. The cells are one image, so their number does not cost space.
 */
final class HeatMapDrawing {
  private static final int HEIGHT = 360;
  private static final int BAR = 18;
  private static final int GAP = 16;
  private static final int SPOT = 7;
  private static final int MAX_CONTOUR_POINTS = 1500;

  /** Stops of viridis, which grows steadily lighter, and so reads in grey too. */
  private static final int[] STOPS = {
    0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725
  };

  // The palette: white, the ink of patterns, and then the shades.
  private static final int PATTERN = 1;
  private static final int FIRST_SHADE = 2;
  private static final int SHADES = 96;
  private static final int[] PALETTE =
      IntStream.concat(
              IntStream.of(0xFFFFFF, 0x777777),
              IntStream.range(0, SHADES).map(HeatMapDrawing::shade))
          .toArray();

  private final Figure.HeatMap map;
  private final Page page;
  private final double[] columns;
  private final double[] rows;
  private final boolean onGrid;
  private final Frame.Side bar;
  private final Frame frame;

  HeatMapDrawing(Figure.HeatMap map, Page page) {
    this.map = map;
    this.page = page;
    columns = Arrays.stream(map.x().values()).distinct().sorted().toArray();
    rows = Arrays.stream(map.y().values()).distinct().sorted().toArray();
    onGrid = (long) columns.length * rows.length <= 2L * map.x().values().length;
    double[] thresholds = map.threshold() == null ? new double[0] : map.threshold().values();
    Scale values = Scale.ofCompared(map.value().values(), thresholds, false);
    bar = new Frame.Side(map.value().name(), values, HEIGHT);
    frame =
        new Frame(
            page,
            scale(columns, map.x()),
            new Frame.Side(map.y().name(), scale(rows, map.y()), HEIGHT),
            GAP + BAR + bar.width());
  }

  private static int shade(int index) {
    double place = (STOPS.length - 1.0) * index / (SHADES - 1);
    int stop = Math.min((int) place, STOPS.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (STOPS[stop] >> shift) & 0xFF;
      int to = (STOPS[stop + 1] >> shift) & 0xFF;
      colour |= (int) Math.round(from + (place - stop) * (to - from)) << shift;
    }
    return colour;
  }

  /** A scale with room for the outer halves of the cells at its ends. */
  private Scale scale(double[] places, Figure.Column column) {
    Scale scale = Scale.ofPositions(Arrays.stream(places), column.logarithmic());
    return onGrid && places.length > 1
        ? scale.widened(
            scale.share(places[1]) / 2, (1 - scale.share(places[places.length - 2])) / 2)
        : scale.widened(0.02, 0.02);
  }

  void draw() {
    double[] values = map.value().values();
    Raster cells = new Raster(frame.area.width(), HEIGHT, PALETTE);
    Set<OffScale> marked = EnumSet.noneOf(OffScale.class);
    for (int point = 0; point < values.length; point++) {
      if (bar.scale().canShow(values[point])) {
        int shade = index(bar.scale().share(values[point]));
        cells.paint(cell(point), (x, y) -> shade);
      }
    }
    // These come last, so that they show even where cells are thinner than pixels.
    for (int point = 0; point < values.length; point++) {
      OffScale off = OffScale.of(values[point], bar.scale());
      if (off != null) {
        marked.add(off);
        cells.paint(cell(point), pattern(off));
      }
    }
    page.canvas.image(cells, frame.area.left(), frame.area.top());
    frame.axes(map.x().name());
    Canvas.Block strip = new Canvas.Block(frame.right() + GAP, frame.area.top(), BAR, HEIGHT);
    double[] distinct =
        Arrays.stream(values).filter(Double::isFinite).distinct().limit(2).toArray();
    if (distinct.length == 1) {
      swatch(
          page.legend(Numbers.text(distinct[0])), (x, y) -> index(bar.scale().share(distinct[0])));
    }
    if (distinct.length > 0) {
      swatch(strip, (x, y) -> index(1 - (y + 0.5) / HEIGHT));
      bar.draw(page.canvas, strip.left() + BAR, strip.top(), 1);
    }
    if (map.threshold() != null) {
      threshold(map.threshold(), strip);
    }
    marked.forEach(off -> swatch(page.legend(off.words), pattern(off)));
  }

  private static int index(double share) {
    return FIRST_SHADE + (int) Math.round(Frame.within(share) * (SHADES - 1));
  }

  private static IntBinaryOperator pattern(OffScale kind) {
    return (x, y) ->
        switch (kind) {
          case INVALID -> (x + y) % 6 == 0 ? PATTERN : 0;
          case INFINITE -> x % 5 == 2 || y % 5 == 2 ? PATTERN : 0;
          case NEGATIVE_INFINITE -> y % 4 == 2 ? PATTERN : 0;
          case ZERO -> x % 4 == 1 && y % 4 == 1 ? PATTERN : 0;
        };
  }

  private void swatch(Canvas.Block block, IntBinaryOperator pattern) {
    Raster raster = new Raster(block.width(), block.height(), PALETTE);
    raster.paint(new Canvas.Block(0, 0, block.width(), block.height()), pattern);
    page.canvas.image(raster, block.left(), block.top());
    Frame.outline(page.canvas, block);
  }

  /** The pixels of a point, from the frame's corner. */
  private Canvas.Block cell(int point) {
    int[] across =
        span(
            columns,
            map.x().values()[point],
            x -> frame.x(x) - frame.area.left(),
            frame.area.width());
    int[] up = span(rows, map.y().values()[point], y -> frame.bottom() - frame.y(y), HEIGHT);
    return new Canvas.Block(across[0], HEIGHT - up[1], across[1] - across[0], up[1] - up[0]);
  }

  /** The first pixel of a place, and that after its last; there is at least one. */
  private int[] span(double[] places, double place, DoubleUnaryOperator pixel, int length) {
    double middle = pixel.applyAsDouble(place);
    if (!onGrid) {
      return new int[] {(int) middle - SPOT / 2, (int) middle - SPOT / 2 + SPOT};
    }
    int at = Arrays.binarySearch(places, place);
    double from = at == 0 ? 0 : (pixel.applyAsDouble(places[at - 1]) + middle) / 2;
    double to =
        at == places.length - 1 ? length : (middle + pixel.applyAsDouble(places[at + 1])) / 2;
    int first = Math.min(length - 1, (int) Math.round(from));
    return new int[] {first, Math.max(first + 1, (int) Math.round(to))};
  }

  private void threshold(Figure.Column threshold, Canvas.Block strip) {
    double[] margins = new double[threshold.values().length];
    Arrays.setAll(margins, point -> margin(map.value().values()[point], threshold.values()[point]));
    List<double[]> lines = new ArrayList<>(onGrid ? contour(margins) : List.of());
    String remark = "";
    if (Arrays.stream(margins).noneMatch(margin -> margin <= 0)) {
      remark = " (all values are above the threshold)";
    } else if (Arrays.stream(margins).noneMatch(margin -> margin >= 0)) {
      remark = " (all values are below the threshold)";
    } else if (!onGrid) {
      remark = " (points off a grid have no contour)";
    } else if (lines.stream().mapToInt(line -> line.length / 2).sum() > MAX_CONTOUR_POINTS) {
      remark = " (crossed too often to draw)";
      lines.clear();
    }
    double[] levels =
        Arrays.stream(threshold.values()).filter(Double::isFinite).distinct().limit(2).toArray();
    double share = levels.length == 1 ? bar.scale().share(levels[0]) : Double.NaN;
    if (share >= 0 && share <= 1) {
      double y = strip.top() + (1 - share) * HEIGHT;
      lines.add(new double[] {strip.left(), y, strip.left() + BAR, y});
    }
    // With a white edge, the line shows on any shade.
    page.canvas.lines(new Canvas.Pen(0xFFFFFF, 3.2), lines);
    page.canvas.lines(CurveDrawing.THRESHOLD, lines);
    page.legend(threshold.name() + remark, CurveDrawing.THRESHOLD);
  }

  /** By how much a value passes its threshold, in the terms of the colour bar. */
  private double margin(double value, double threshold) {
    return bar.scale().logarithmic() && value >= 0 && threshold > 0
        ? Math.log(value / threshold)
        : value - threshold;
  }

  private List<double[]> contour(double[] margins) {
    double[][] grid = new double[columns.length][rows.length];
    Arrays.stream(grid).forEach(column -> Arrays.fill(column, Double.NaN));
    // Values that just reach the threshold count with the side that has no others.
    double sign = Arrays.stream(margins).anyMatch(margin -> margin < 0) ? 1 : -1;
    for (int point = 0; point < margins.length; point++) {
      int column = Arrays.binarySearch(columns, map.x().values()[point]);
      grid[column][Arrays.binarySearch(rows, map.y().values()[point])] = sign * margins[point];
    }
    return Contour.lines(
        Arrays.stream(columns).map(frame::x).toArray(),
        Arrays.stream(rows).map(frame::y).toArray(),
        grid);
  }
}
