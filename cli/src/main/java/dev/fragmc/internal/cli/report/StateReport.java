package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.checker.StateTable;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the value in every state, a row at a time. */
public final class StateReport {
  private static final Object NO_VALUE = new Json.Digits("null");

  private final StateTable table;
  private final boolean fractions;
  private final Monitor monitor;

  /** With {@code fractions}, an exact number is written as one. */
  public StateReport(StateTable table, boolean fractions, Monitor monitor) {
    this.table = table;
    this.fractions = fractions;
    this.monitor = monitor;
  }

  private List<String> headings() {
    return Stream.concat(
            table.variables().stream(), table.series().stream().map(StateTable.Series::title))
        .toList();
  }

  private List<String> cells(int row) {
    if (row % 1024 == 0) {
      monitor.progress(row, table.rows());
    }
    List<String> cells = new ArrayList<>();
    table.state(row).forEach(value -> cells.add(value.toString()));
    for (StateTable.Series series : table.series()) {
      Object cell = table.cell(row, series);
      if (fractions && cell instanceof Value.Precise precise) {
        cells.add(precise.number().toString());
      } else {
        cells.add(cell instanceof Value value ? value.text() : Objects.toString(cell, ""));
      }
    }
    return cells;
  }

  public void csv(Writer out) throws IOException {
    out.write(Csv.row(headings()));
    for (int row = 0; row < table.rows(); row++) {
      out.write(Csv.row(cells(row)));
    }
  }

  /** It goes over the rows twice, as there may be too many to hold as text. */
  public void text(Writer out) throws IOException {
    int[] widths = headings().stream().mapToInt(String::length).toArray();
    for (int row = 0; row < table.rows(); row++) {
      List<String> cells = cells(row);
      Arrays.setAll(widths, column -> Math.max(widths[column], cells.get(column).length()));
    }
    for (int row = -1; row < table.rows(); row++) {
      List<String> cells = row < 0 ? headings() : cells(row);
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(cells.get(column))
            .append(" ".repeat(2 + widths[column] - cells.get(column).length()));
      }
      out.write(line.toString().stripTrailing() + "\n");
    }
  }

  public void json(Writer out) throws IOException {
    List<Object> results = new ArrayList<>();
    for (StateTable.Series series : table.series()) {
      FragmcException failure = series.failure();
      results.add(
          Json.object(
              "title", series.title(),
              "values", failure != null ? null : rows(row -> json(table.cell(row, series))),
              "error_bound",
                  series.errorBound() == 0
                      ? null
                      : Double.isNaN(series.errorBound())
                          ? "none"
                          : Json.number(series.errorBound()),
              "error", failure == null ? null : ResultWriter.error(failure)));
    }
    Json.write(
        Json.object(
            "variables", table.variables(), "states", rows(table::state), "results", results),
        false,
        out);
  }

  private List<Object> rows(IntFunction<Object> element) {
    return new AbstractList<>() {
      @Override
      public int size() {
        return table.rows();
      }

      @Override
      public Object get(int row) {
        monitor.check();
        return element.apply(row);
      }
    };
  }

  private static Object json(@Nullable Object cell) {
    return cell instanceof Value value
        ? ResultWriter.value(value)
        : Objects.requireNonNullElse(cell, NO_VALUE);
  }
}
