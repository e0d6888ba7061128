package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import dev.fragmc.internal.runtime.points.PointSource;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a row for each point as it comes: in a table, as CSV, or as a JSON object on a line. */
public final class SweepRows {
  /** How values are printed. */
  public enum Format {
    TEXT,
    JSON,
    CSV
  }

  /**
   * What a row has.
   *
   * @param withPoint whether it repeats the values of its parameters
   * @param secondBy the parameters whose second derivatives have columns, one for each pair
   */
  public record Layout(Format format, boolean withPoint, boolean withGradient, int[] secondBy) {}

  private static final int POINT_WIDTH = 10;
  private static final int VALUE_WIDTH = 22;

  private final Writer out;
  private final Format format;
  private final boolean withPoint;
  private final Document document;
  private final List<Entry> entries;
  private final DerivativeColumns derivatives;
  private final List<String> headings = new ArrayList<>();
  private final List<String> kept;
  private final int varying;

  public SweepRows(
      Writer out,
      Layout layout,
      Document document,
      List<Entry> entries,
      List<String> varying,
      List<String> kept)
      throws IOException {
    this.out = out;
    format = layout.format();
    withPoint = layout.withPoint();
    this.document = document;
    this.entries = entries;
    derivatives = new DerivativeColumns(layout, document.parameters(), document.integers());
    this.kept = kept;
    this.varying = withPoint ? varying.size() : 0;
    headings.addAll(kept);
    headings.addAll(varying.subList(0, this.varying));
    for (Entry entry : entries) {
      headings.add(entry.title());
      headings.addAll(derivatives.headings(entry.title()));
    }
    headings.add("error");
    if (format != Format.JSON) {
      writeCells(headings);
    }
  }

  /** Writes one row; without {@code readings}, the point was invalid for the given reason. */
  public void write(
      PointSource.Item item, List<Reading> readings, @Nullable FragmcException failure)
      throws IOException {
    if (format == Format.JSON) {
      Json.write(
          Json.object(
              "row",
              item.place(),
              "columns",
              kept.isEmpty() ? null : columns(item),
              "point",
              item.point() == null || !withPoint
                  ? null
                  : ResultWriter.point(document, item.point()),
              "results",
              readings.isEmpty() ? null : ResultWriter.readings(document, entries, readings),
              "error",
              readings.isEmpty() && failure != null ? ResultWriter.error(failure) : null),
          false,
          out);
      return;
    }
    List<String> cells = new ArrayList<>(item.kept());
    if (withPoint) {
      cells.addAll(item.cells());
    }
    for (int e = 0; e < entries.size(); e++) {
      Reading reading = readings.isEmpty() ? Reading.NONE : readings.get(e);
      cells.add(reading.value() == null ? "" : reading.value().text());
      derivatives.addCells(reading, cells);
    }
    cells.add(failure == null ? "" : Failures.firstLine(failure));
    writeCells(cells);
  }

  private Map<String, String> columns(PointSource.Item item) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (int i = 0; i < kept.size(); i++) {
      columns.put(kept.get(i), item.kept().get(i));
    }
    return columns;
  }

  private void writeCells(List<String> cells) throws IOException {
    out.write(format == Format.CSV ? Csv.row(cells) : Table.line(cells, this::width));
  }

  private int width(int column) {
    boolean isPoint = column >= kept.size() && column < kept.size() + varying;
    return Math.max(headings.get(column).length(), isPoint ? POINT_WIDTH : VALUE_WIDTH);
  }
}
