package dev.fragmc.internal.pictures;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Draws what is proved over a region: a map of boxes, or a Pareto front. */
final class RegionDrawing {
  private static final int HEIGHT = 400;
  private static final int STRIP = 60;

  private RegionDrawing() {}

  /** Okabe and Ito's blue and orange, grey and white: all four differ in lightness. */
  private static int colour(Figure.Shade shade) {
    return switch (shade) {
      case SAFE -> Page.BLUE;
      case UNSAFE -> Page.ORANGE;
      case INVALID -> 0xD9D9D9;
      case UNDECIDED -> 0xFFFFFF;
    };
  }

  private static Scale scale(Figure.Axis axis) {
    return axis.low() < axis.high()
        ? new Scale(axis.low(), axis.high(), false, false)
        : Scale.of(DoubleStream.of(axis.low()), false);
  }

  static void map(Figure.Tiles map, Page page) {
    Figure.Axis up = map.y();
    Frame frame =
        up == null
            ? new Frame(page, scale(map.x()), null, 0, 0, STRIP)
            : new Frame(page, scale(map.x()), new Frame.Side(up.name(), scale(up), HEIGHT), 0);
    Canvas.Block area = frame.area;
    int[][] pixels = new int[area.height()][area.width()];
    for (Figure.Shade shade : Figure.Shade.values()) {
      // What is undecided comes last and reaches outwards, so that no thin strip of it is hidden.
      double reach = shade == Figure.Shade.UNDECIDED ? 0.499 : 0;
      for (Figure.Tile tile : map.tiles()) {
        if (tile.shade() == shade) {
          int from = (int) Math.round(frame.x(tile.left()) - reach) - area.left();
          int to = (int) Math.round(frame.x(tile.right()) + reach) - area.left();
          int first = up == null ? 0 : (int) Math.round(frame.y(tile.top()) - reach) - area.top();
          int end =
              up == null ? STRIP : (int) Math.round(frame.y(tile.bottom()) + reach) - area.top();
          for (int row = first; row < end; row++) {
            Arrays.fill(pixels[row], from, to, colour(shade));
          }
        }
      }
    }
    frame.axes(map.x().name());
    for (Figure.Shade shade : Figure.Shade.values()) {
      String words = map.legend().get(shade);
      if (words != null) {
        Canvas.Block sign = page.legend(words);
        page.canvas.fill(blocks(pixels, colour(shade), area), colour(shade));
        page.canvas.fill(List.of(sign), colour(shade));
        Frame.outline(page.canvas, sign);
      }
    }
  }

  /** Few rectangles for the pixels of one shade, so that any number of tiles makes a small file. */
  private static List<Canvas.Block> blocks(int[][] pixels, int colour, Canvas.Block area) {
    List<Canvas.Block> blocks = new ArrayList<>();
    int[] above = new int[area.width()];
    Arrays.fill(above, -1);
    for (int row = 0; row < pixels.length; row++) {
      int top = area.top() + row;
      for (int from = 0, to = 0; from < above.length; from = to) {
        while (to < above.length && pixels[row][to] == pixels[row][from]) {
          to++;
        }
        if (pixels[row][from] == colour) {
          Canvas.Block last = above[from] < 0 ? null : blocks.get(above[from]);
          if (last != null && last.width() == to - from && last.top() + last.height() == top) {
            blocks.set(
                above[from],
                new Canvas.Block(last.left(), last.top(), last.width(), last.height() + 1));
          } else {
            above[from] = blocks.size();
            blocks.add(new Canvas.Block(area.left() + from, top, to - from, 1));
          }
        }
      }
    }
    return blocks;
  }

  static void front(Figure.Tradeoff front, Page page) {
    List<Figure.Mark> marks =
        front.marks().stream()
            .filter(mark -> Double.isFinite(mark.x()) && Double.isFinite(mark.y()))
            .toList();
    if (marks.isEmpty()) {
      throw PlotFile.nothingToPlot();
    }
    Scale x = Scale.ofPositions(marks.stream().mapToDouble(Figure.Mark::x), false);
    Scale y = Scale.ofPositions(marks.stream().mapToDouble(Figure.Mark::y), false);
    Frame frame =
        new Frame(
            page,
            x.widened(0.05, 0.05),
            new Frame.Side(front.yAxis(), y.widened(0.05, 0.05), HEIGHT),
            0);
    frame.grid();
    frame.axes(front.xAxis());
    // A point's bound holds for all that are as good in x, so it reaches on to the next point.
    DoubleArrayList stairs = new DoubleArrayList();
    List<double[]> dots = new ArrayList<>(Marker.CIRCLE.in(page.legend("attained")));
    for (int i = 0; i < marks.size(); i++) {
      Figure.Mark mark = marks.get(i);
      double bound = frame.y(mark.bound());
      double next = marks.get(Math.min(i + 1, marks.size() - 1)).x();
      stairs.addAll(DoubleArrayList.of(frame.x(mark.x()), bound, frame.x(next), bound));
      dots.add(Marker.CIRCLE.at(frame.x(mark.x()), frame.y(mark.y())));
    }
    page.canvas.polygons(Page.BLUE, dots);
    if (marks.stream().allMatch(mark -> Double.isFinite(mark.bound()))) {
      page.canvas.line(CurveDrawing.THRESHOLD, stairs.toDoubleArray());
      page.legend("proved: no point lies beyond", CurveDrawing.THRESHOLD);
    }
  }
}
