package dev.fragmc.internal.pictures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Draws curves. They differ in colour, and in dashes or markers for a print in grey. */
final class CurveDrawing {
  private static final int HEIGHT = 300;
  private static final int MAX_MARKED_POINTS = 30;

  /** Marks of values off the scale are at least so many pixels apart. */
  private static final int MARK_SPACING = 9;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] COLOURS = {
    Page.BLUE, 0xD55E00, 0x009E73, 0xCC79A7, Page.ORANGE, 0x56B4E9
  };

  private static final List<List<Integer>> DASHES =
      List.of(List.of(), List.of(7, 3), List.of(2, 2), List.of(8, 3, 2, 3), List.of(14, 3));
  private static final List<Marker> MARKERS = List.of(Marker.values());
  static final Canvas.Pen THRESHOLD = new Canvas.Pen(0x000000, 1.2, List.of(5, 4));

  private final Page page;
  private final Frame frame;
  private final Scale values;
  private final Map<OffScale, BitSet> marks = new EnumMap<>(OffScale.class);

  private CurveDrawing(Page page, Frame frame, Scale values) {
    this.page = page;
    this.frame = frame;
    this.values = values;
  }

  static void draw(Figure.Curves curves, Page page) {
    Scale x =
        Scale.ofPositions(
            curves.series().stream().flatMapToDouble(series -> Arrays.stream(series.x())),
            curves.logarithmicX());
    Scale y = Scale.ofCompared(heights(curves.series()), heights(curves.thresholds()), true);
    Frame frame =
        new Frame(
            page,
            x.widened(0.02, 0.02),
            new Frame.Side(curves.yAxis(), y.widened(0.06, 0.06), HEIGHT),
            0);
    frame.grid();
    frame.axes(curves.xAxis());
    CurveDrawing drawing = new CurveDrawing(page, frame, y);
    for (int i = 0; i < curves.series().size(); i++) {
      drawing.curve(curves.series().get(i), i, curves.series().size() > DASHES.size());
    }
    for (Figure.Series threshold : curves.thresholds()) {
      double[] heights = Arrays.stream(threshold.y()).map(frame::y).toArray();
      page.canvas.lines(THRESHOLD, Polylines.pieces(drawing.across(threshold), heights));
    }
    curves.thresholds().stream()
        .map(Figure.Series::name)
        .distinct()
        .forEach(name -> page.legend(name, THRESHOLD));
    drawing.marks.forEach(drawing::mark);
  }

  private static double[] heights(List<Figure.Series> series) {
    return series.stream().flatMapToDouble(one -> Arrays.stream(one.y())).toArray();
  }

  private double[] across(Figure.Series series) {
    return Arrays.stream(series.x()).map(frame::x).toArray();
  }

  /** A long curve has a few markers if it is {@code oneOfMany}, whose dashes repeat. */
  private void curve(Figure.Series series, int index, boolean oneOfMany) {
    double[] x = across(series);
    double[] y = new double[x.length];
    Marker marker = MARKERS.get((index + index / DASHES.size()) % MARKERS.size());
    List<double[]> markers = new ArrayList<>();
    int every = x.length <= MAX_MARKED_POINTS ? 1 : x.length / 8;
    boolean marked = every == 1 || oneOfMany;
    for (int i = 0; i < x.length; i++) {
      OffScale off = OffScale.of(series.y()[i], values);
      y[i] = off == null ? frame.y(series.y()[i]) : Double.NaN;
      if (off != null) {
        marks.computeIfAbsent(off, unused -> new BitSet()).set((int) Math.round(x[i]));
      } else if (marked && i % every == 0) {
        markers.add(marker.at(x[i], y[i]));
      }
    }
    List<double[]> pieces = Polylines.pieces(x, y);
    for (double[] piece : pieces) {
      if (piece.length == 2 && every > 1) {
        markers.add(marker.at(piece[0], piece[1]));
      }
    }
    Canvas.Pen pen =
        new Canvas.Pen(COLOURS[index % COLOURS.length], 1.8, DASHES.get(index % DASHES.size()));
    page.canvas.lines(pen, pieces);
    if (!series.name().isEmpty()) {
      Canvas.Block sign = page.legend(series.name(), pen);
      markers.addAll(marked ? marker.in(sign) : List.of());
    }
    page.canvas.polygons(pen.colour(), markers);
  }

  /** Marks columns of pixels along the top or the bottom of the frame. */
  private void mark(OffScale kind, BitSet columns) {
    int y = kind == OffScale.INFINITE ? frame.area.top() + 7 : frame.bottom() - 7;
    Canvas.Block sign = page.legend(kind.words);
    List<double[]> lines = new ArrayList<>(sign(kind, sign.left() + Page.SIGN / 2, sign.top() + 7));
    for (int x = columns.nextSetBit(0); x >= 0; x = columns.nextSetBit(x + MARK_SPACING)) {
      lines.addAll(sign(kind, x, y));
    }
    page.canvas.lines(Frame.INK, lines);
  }

  /** A cross, a ring, or an arrow that points out of the frame. */
  private static List<double[]> sign(OffScale kind, int x, int y) {
    int tip = kind == OffScale.INFINITE ? -4 : 4;
    return switch (kind) {
      case INVALID ->
          List.of(
              new double[] {x - 3, y - 3, x + 3, y + 3}, new double[] {x - 3, y + 3, x + 3, y - 3});
      case ZERO -> {
        double[] ring = Marker.CIRCLE.at(x, y);
        yield List.of(
            ring, new double[] {ring[0], ring[1], ring[ring.length - 2], ring[ring.length - 1]});
      }
      case INFINITE, NEGATIVE_INFINITE ->
          List.of(
              new double[] {x, y - tip, x, y + tip}, new double[] {x - 3, y, x, y + tip, x + 3, y});
    };
  }
}
