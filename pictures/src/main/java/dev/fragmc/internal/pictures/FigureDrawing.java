package dev.fragmc.internal.pictures;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Canvas.Anchor;
import dev.fragmc.internal.pictures.Canvas.Rectangle;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Lays a {@link Figure} out on a canvas: its title and notes, the axes, and a legend below. */
final class FigureDrawing {
  static final int WIDTH = 760;

  private static final int LEFT = 120;
  private static final int RIGHT = WIDTH - 50;
  private static final int MARGIN = 20;
  private static final int LINE = 18;
  private static final int TEXT = 12;

  private static final int BLUE = 0x0072B2;

  private static final int INK = 0x333333;

  private final Figure figure;
  private final int top;
  private final int bottom;
  private final Canvas canvas;
  private int legendEnd = LEFT;

  private FigureDrawing(Figure figure, BiFunction<Integer, Integer, Canvas> page) {
    this.figure = figure;
    top = 48 + LINE * figure.notes().size();
    bottom = top + (figure instanceof Figure.Tiles map && map.y() == null ? 60 : 420);
    canvas = page.apply(WIDTH, bottom + 90);
  }

  /** Draws on a {@code page} of the width and height that the figure needs. */
  static Canvas draw(Figure figure, BiFunction<Integer, Integer, Canvas> page) {
    FigureDrawing drawing = new FigureDrawing(figure, page);
    drawing.heading();
    if (figure instanceof Figure.Tiles map) {
      drawing.map(map);
    } else {
      drawing.front((Figure.Tradeoff) figure);
    }
    return drawing.canvas;
  }

  /** Okabe and Ito's blue and orange, grey and white: all four differ in lightness. */
  private static int colour(Figure.Shade shade) {
    return switch (shade) {
      case SAFE -> BLUE;
      case UNSAFE -> 0xE69F00;
      case INVALID -> 0xD9D9D9;
      case UNDECIDED -> 0xFFFFFF;
    };
  }

  private void heading() {
    canvas.text(Words.abridged(figure.title(), 80), MARGIN, 26, 15, Anchor.START);
    for (int i = 0; i < figure.notes().size(); i++) {
      canvas.text(
          Words.abridged(figure.notes().get(i), 105), MARGIN, 46 + LINE * i, TEXT, Anchor.START);
    }
  }

  private void map(Figure.Tiles map) {
    Figure.Axis up = map.y() == null ? new Figure.Axis("", 0, 1) : map.y();
    Scale x = new Scale(map.x().low(), map.x().high(), false, 0, RIGHT - LEFT);
    Scale y = new Scale(up.low(), up.high(), false, bottom - top, 0);
    int[][] pixels = new int[bottom - top][RIGHT - LEFT];
    for (Figure.Shade shade : Figure.Shade.values()) {
      // What is undecided comes last and reaches outwards, so that no thin strip of it is hidden.
      double reach = shade == Figure.Shade.UNDECIDED ? 0.499 : 0;
      for (Figure.Tile tile : map.tiles()) {
        if (tile.shade() == shade) {
          int from = (int) Math.round(x.pixel(tile.left()) - reach);
          int to = (int) Math.round(x.pixel(tile.right()) + reach);
          int end = (int) Math.round(y.pixel(tile.bottom()) + reach);
          for (int row = (int) Math.round(y.pixel(tile.top()) - reach); row < end; row++) {
            Arrays.fill(pixels[row], from, to, colour(shade));
          }
        }
      }
    }
    for (Figure.Shade shade : Figure.Shade.values()) {
      String words = map.legend().get(shade);
      if (words != null) {
        int colour = colour(shade);
        canvas.fill(blocks(pixels, colour), colour);
        int left = legend(words);
        canvas.fill(List.of(new Rectangle(left, bottom + 61, 14, 14)), colour);
        outline(left, bottom + 61, left + 14, bottom + 75);
      }
    }
    axes(
        new Scale(x.low(), x.high(), false, LEFT, RIGHT),
        map.x().name(),
        map.y() == null ? null : new Scale(y.low(), y.high(), false, bottom, top),
        up.name());
  }

  /**
   * Few rectangles for the pixels of one shade, so that a file stays small with any number of
   * tiles.
   */
  private List<Rectangle> blocks(int[][] pixels, int colour) {
    List<Rectangle> blocks = new ArrayList<>();
    int[] above = new int[RIGHT - LEFT];
    Arrays.fill(above, -1);
    for (int row = 0; row < pixels.length; row++) {
      for (int from = 0, to = 0; from < above.length; from = to) {
        while (to < above.length && pixels[row][to] == pixels[row][from]) {
          to++;
        }
        if (pixels[row][from] == colour) {
          Rectangle last = above[from] < 0 ? null : blocks.get(above[from]);
          if (last != null
              && last.width() == to - from
              && last.top() + last.height() == top + row) {
            blocks.set(
                above[from],
                new Rectangle(last.left(), last.top(), last.width(), last.height() + 1));
          } else {
            above[from] = blocks.size();
            blocks.add(new Rectangle(LEFT + from, top + row, to - from, 1));
          }
        }
      }
    }
    return blocks;
  }

  private void front(Figure.Tradeoff front) {
    List<Figure.Mark> marks =
        front.marks().stream()
            .filter(mark -> Double.isFinite(mark.x()) && Double.isFinite(mark.y()))
            .toList();
    if (marks.isEmpty()) {
      throw Failures.undefined("there is no finite value to plot");
    }
    Scale x =
        Scale.around(marks.stream().mapToDouble(Figure.Mark::x).summaryStatistics(), LEFT, RIGHT);
    Scale y =
        Scale.around(marks.stream().mapToDouble(Figure.Mark::y).summaryStatistics(), bottom, top);
    x.ticks().stream()
        .map(tick -> x.pixel(tick.doubleValue()))
        .forEach(at -> canvas.line(0xE8E8E8, false, at, top, at, bottom));
    y.ticks().stream()
        .map(tick -> y.pixel(tick.doubleValue()))
        .forEach(at -> canvas.line(0xE8E8E8, false, LEFT, at, RIGHT, at));
    // A point's bound holds for all that are as good in x, so it reaches on to the next point.
    DoubleArrayList stairs = new DoubleArrayList();
    for (int i = 0; i < marks.size(); i++) {
      double bound = y.pixel(marks.get(i).bound());
      double next = marks.get(Math.min(i + 1, marks.size() - 1)).x();
      stairs.addAll(DoubleArrayList.of(x.pixel(marks.get(i).x()), bound, x.pixel(next), bound));
    }
    marks.forEach(mark -> canvas.dot(x.pixel(mark.x()), y.pixel(mark.y()), 4.5, BLUE));
    canvas.dot(legend("attained") + 7, bottom + 68, 4.5, BLUE);
    if (marks.stream().allMatch(mark -> Double.isFinite(mark.bound()))) {
      canvas.line(INK, true, stairs.toDoubleArray());
      int left = legend("proved: no point lies beyond");
      canvas.line(INK, true, left, bottom + 68, left + 14, bottom + 68);
    }
    axes(x, front.xAxis(), y, front.yAxis());
  }

  /** Writes the next words of the legend, and gives the place for their sign. */
  private int legend(String words) {
    int left = legendEnd;
    canvas.text(words, left + 20, bottom + 72, TEXT, Anchor.START);
    legendEnd += 40 + 7 * words.length();
    return left;
  }

  private void axes(Scale x, String xName, @Nullable Scale y, String yName) {
    outline(LEFT, top, RIGHT, bottom);
    for (BigDecimal tick : x.ticks()) {
      double at = x.pixel(tick.doubleValue());
      canvas.line(INK, false, at, bottom, at, bottom + 5);
      canvas.text(Numbers.text(tick), at, bottom + 19, TEXT, Anchor.MIDDLE);
    }
    canvas.text(Words.abridged(xName, 80), (LEFT + RIGHT) / 2.0, bottom + 42, 13, Anchor.MIDDLE);
    if (y != null) {
      int longest = 0;
      for (BigDecimal tick : y.ticks()) {
        double at = y.pixel(tick.doubleValue());
        canvas.line(INK, false, LEFT - 5, at, LEFT, at);
        canvas.text(Numbers.text(tick), LEFT - 8, at + 4, TEXT, Anchor.END);
        longest = Math.max(longest, Numbers.text(tick).length());
      }
      int left = Math.max(14, LEFT - 24 - 8 * longest);
      canvas.text(Words.abridged(yName, 60), left, (top + bottom) / 2.0, 13, Anchor.UPRIGHT);
    }
  }

  private void outline(int left, int upper, int right, int lower) {
    canvas.line(INK, false, left, upper, right, upper, right, lower, left, lower, left, upper);
  }
}
