package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.checker.Gauge;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.points.PointSource;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the values of a sweep, and draws a curve over one parameter or a heat map over two. */
public final class SweepPlots {
  private final Document document;
  private final PointSource source;
  private final Gauge gauge;
  private final int[] candidates;
  private final List<Plotted> plotted;
  private final List<double[]> coordinates = new ArrayList<>();
  private final BitSet valid = new BitSet();
  private @Nullable Point example;
  private boolean overfull;

  public SweepPlots(List<Entry> entries, Document document, PointSource source, Gauge gauge) {
    this.gauge = gauge;
    Plotted.requireFew(entries.size());
    this.document = document;
    this.source = source;
    candidates = source.varying().stream().mapToInt(document.parameters()::indexOf).toArray();
    plotted =
        entries.stream()
            .map(entry -> Plotted.of(entry.name(), entry.property(), entry.truthValued()))
            .toList();
  }

  /** An invalid point has no readings. */
  public void add(Point point, List<Reading> readings) {
    if (coordinates.size() == Plotted.MAX_ROWS) {
      overfull = true;
      return;
    }
    double[] place = Arrays.stream(candidates).mapToDouble(i -> point.nearest(i) + 0.0).toArray();
    if (Arrays.stream(place).allMatch(Double::isFinite)) {
      List<Gauge.Level> levels = gauge.levels(point, readings);
      example = levels.isEmpty() ? example : point;
      valid.set(coordinates.size(), !levels.isEmpty());
      coordinates.add(place);
      for (int i = 0; i < plotted.size(); i++) {
        plotted.get(i).add(levels.isEmpty() ? Gauge.Level.NONE : levels.get(i));
      }
    }
  }

  public List<Figure> plots() {
    if (overfull) {
      throw Failures.limit("--plot draws at most " + Words.count(Plotted.MAX_ROWS, "point"));
    }
    if (example == null) {
      return List.of();
    }
    // Invalid points are marked, unless they would add a third axis.
    int[] all = IntStream.range(0, coordinates.size()).toArray();
    int[] rows = varyingOver(all).length <= 2 ? all : valid.stream().toArray();
    int[] axes = varyingOver(rows);
    if (axes.length != 1 && axes.length != 2) {
      throw Failures.input(
          "--plot needs one or two parameters that vary over valid points, not " + axes.length);
    }
    List<Figure.Column> columns = Arrays.stream(axes).mapToObj(this::column).toList();
    Map<String, String> fixed = PointText.setting(document, example);
    columns.forEach(column -> fixed.remove(column.name()));
    List<String> notes = PointText.fixed(fixed);
    return plotted.stream()
        .filter(Plotted::hasValues)
        .map(
            one ->
                axes.length == 1
                    ? one.curves(notes, columns.get(0), Map.of("", IntArrayList.wrap(rows)))
                    : one.heatMap(notes, columns.get(0), columns.get(1), rows))
        .toList();
  }

  private int[] varyingOver(int[] rows) {
    double[] first = coordinates.get(rows[0]);
    return IntStream.range(0, candidates.length)
        .filter(
            axis -> Arrays.stream(rows).anyMatch(row -> coordinates.get(row)[axis] != first[axis]))
        .toArray();
  }

  private Figure.Column column(int axis) {
    String name = source.varying().get(axis);
    return new Figure.Column(
        name,
        coordinates.stream().mapToDouble(row -> row[axis]).toArray(),
        source.isLogarithmic(name));
  }
}
