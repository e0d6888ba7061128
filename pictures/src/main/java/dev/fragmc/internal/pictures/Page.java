package dev.fragmc.internal.pictures;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A canvas that is filled from the top down: a heading, a {@link Frame}, a legend, and so on. */
final class Page {
  static final int WIDTH = 720;
  static final int MARGIN = 16;
  static final int TEXT = 13;
  static final int LINE = 17;
  static final int BLUE = 0x0072B2;
  static final int ORANGE = 0xE69F00;
  static final int SIGN = 30;

  private static final int TITLE = 15;
  private static final int MAX_LINES = 8;

  final Canvas canvas;
  private int used = MARGIN / 2;
  private double legendEnd = WIDTH;

  private Page(Canvas canvas) {
    this.canvas = canvas;
  }

  /** Draws figures one below another, and gives the height that they take. */
  static int draw(List<Figure> figures, Canvas canvas) {
    Page page = new Page(canvas);
    for (Figure figure : figures) {
      page.heading(figure);
      if (figure instanceof Figure.Curves curves) {
        CurveDrawing.draw(curves, page);
      } else if (figure instanceof Figure.HeatMap map) {
        new HeatMapDrawing(map, page).draw();
      } else if (figure instanceof Figure.Bars bars) {
        BarDrawing.draw(bars, page);
      } else if (figure instanceof Figure.Tiles map) {
        RegionDrawing.map(map, page);
      } else {
        RegionDrawing.front((Figure.Tradeoff) figure, page);
      }
      page.take(MARGIN);
    }
    return page.used;
  }

  /** Takes the next strip of the page, and gives its top. */
  int take(int height) {
    legendEnd = WIDTH;
    used += height;
    return used - height;
  }

  private void heading(Figure figure) {
    write(figure.title(), MARGIN, WIDTH - 2 * MARGIN, TITLE, Canvas.Anchor.START);
    for (String note : figure.notes()) {
      write(note, MARGIN, WIDTH - 2 * MARGIN, TEXT - 1, Canvas.Anchor.START);
    }
    take(12);
  }

  void write(String text, double x, double room, int size, Canvas.Anchor anchor) {
    for (String line : wrap(text, room, size)) {
      canvas.text(line, x, take(size + 5) + size, size, anchor);
    }
  }

  /** Writes the next words of the legend, and gives the place for their sign. */
  Canvas.Block legend(String words) {
    List<String> lines = wrap(words, WIDTH - 2 * MARGIN - SIGN - 6, TEXT);
    double width = lines.size() > 1 ? WIDTH : SIGN + 6 + width(words, TEXT);
    if (legendEnd + width > WIDTH - MARGIN) {
      take(3 + LINE * lines.size());
      legendEnd = MARGIN;
    }
    int left = (int) legendEnd;
    int top = used - LINE * lines.size();
    for (int i = 0; i < lines.size(); i++) {
      canvas.text(lines.get(i), left + SIGN + 6, top + TEXT + LINE * i, TEXT, Canvas.Anchor.START);
    }
    legendEnd += width + MARGIN;
    return new Canvas.Block(left, top + 1, SIGN, 14);
  }

  /** Adds a line to the legend, and gives the place of its sign. */
  Canvas.Block legend(String words, Canvas.Pen pen) {
    Canvas.Block sign = legend(words);
    canvas.line(pen, sign.left(), sign.top() + 7, sign.left() + SIGN, sign.top() + 7);
    return sign;
  }

  /** The reader's font is unknown, so this goes by a wide one. */
  static double width(String text, int size) {
    return size * text.codePoints().mapToDouble(Page::widthInEms).sum();
  }

  private static double widthInEms(int character) {
    if (" .,:;!|'\"()[]/-fijlrtI".indexOf(character) >= 0) {
      return 0.38;
    }
    if (character >= 0x2E80 || "mwMW%@".indexOf(character) >= 0) {
      return 1;
    }
    return Character.isLowerCase(character) || Character.isDigit(character) ? 0.64 : 0.78;
  }

  /** Lines that fit the room. Only a text of the length of a paragraph is cut short. */
  static List<String> wrap(String text, double room, int size) {
    List<String> lines = wrap(text, room, character -> size * widthInEms(character));
    if (lines.size() > MAX_LINES) {
      lines.subList(MAX_LINES, lines.size()).clear();
      lines.set(MAX_LINES - 1, "...");
    }
    return lines;
  }

  /** Breaks a text at spaces, and within a word only where it must. */
  static List<String> wrap(String text, double room, IntToDoubleFunction widths) {
    List<String> lines = new ArrayList<>();
    for (int start = 0, end = 0; start < text.length(); start = end) {
      int afterSpace = start;
      for (double width = 0; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
        width += widths.applyAsDouble(text.codePointAt(end));
        if (width > room && end > start) {
          end = afterSpace > start ? afterSpace : end;
          break;
        }
        afterSpace = text.charAt(end) == ' ' ? end + 1 : afterSpace;
      }
      lines.add(text.substring(start, end).strip());
    }
    return lines;
  }
}
