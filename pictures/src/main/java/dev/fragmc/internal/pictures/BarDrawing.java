package dev.fragmc.internal.pictures;

import dev.fragmc.internal.algebra.Numbers;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Draws level bars from 0, each with its name on the left and its number on the right. */
final class BarDrawing {
  private static final int MAX_NAME_WIDTH = 260;
  private static final int SPACING = 6;
  private static final int THICKNESS = 14;

  private BarDrawing() {}

  static void draw(Figure.Bars figure, Page page) {
    List<Figure.Bar> bars = figure.bars();
    List<List<String>> names =
        bars.stream().map(bar -> Page.wrap(bar.name(), MAX_NAME_WIDTH, Page.TEXT)).toList();
    List<String> numbers = bars.stream().map(bar -> Numbers.text(bar.value(), 4)).toList();
    DoubleSummaryStatistics range =
        DoubleStream.concat(DoubleStream.of(0), bars.stream().mapToDouble(Figure.Bar::value))
            .filter(Double::isFinite)
            .summaryStatistics();
    Scale scale =
        new Scale(
            range.getMin(), range.getMin() < range.getMax() ? range.getMax() : 1, false, false);
    Frame frame =
        new Frame(
            page,
            scale.widened(0.03, 0.03),
            null,
            room(names.stream().flatMap(List::stream)),
            room(numbers.stream()),
            SPACING + names.stream().mapToInt(lines -> SPACING + Page.LINE * lines.size()).sum());
    frame.grid();
    int top = frame.area.top() + SPACING;
    for (int i = 0; i < bars.size(); i++) {
      int middle = top + Page.LINE * names.get(i).size() / 2;
      for (String line : names.get(i)) {
        page.canvas.text(
            line, frame.area.left() - 8, top + Page.TEXT, Page.TEXT, Canvas.Anchor.END);
        top += Page.LINE;
      }
      top += SPACING;
      double value = bars.get(i).value();
      page.canvas.line(
          new Canvas.Pen(value < 0 ? Page.ORANGE : Page.BLUE, THICKNESS),
          frame.x(0),
          middle,
          frame.x(value),
          middle);
      page.canvas.text(
          numbers.get(i), frame.right() + 8, middle + 5, Page.TEXT, Canvas.Anchor.START);
    }
    page.canvas.line(Frame.INK, frame.x(0), frame.area.top(), frame.x(0), frame.bottom());
    frame.axes(figure.axis());
  }

  private static int room(Stream<String> texts) {
    return 10 + (int) texts.mapToDouble(text -> Page.width(text, Page.TEXT)).max().orElse(0);
  }
}
