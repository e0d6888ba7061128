package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes a row for each setting as it comes: in a table, as CSV, or as a JSON object on a line. */
public final class ExperimentRows {
  private static final int SETTING_WIDTH = 8;
  private static final int VALUE_WIDTH = 22;
  private static final int TEXT_FORMULA = 80;
  private static final int CSV_FORMULA = 400;

  /** The equations of a larger formula take a while to write, and are given only if asked for. */
  private static final int MAX_WRITTEN_OPERATIONS = 20_000;

  private final Writer out;
  private final SweepRows.Format format;
  private final ExperimentPlan plan;
  private final boolean full;
  private final boolean fractions;
  private final DerivativeColumns derivatives;
  private final List<String> headings = new ArrayList<>();

  /** With {@code full} every formula is written whole, and with {@code fractions} exact values. */
  public ExperimentRows(
      Writer out, SweepRows.Layout layout, ExperimentPlan plan, boolean full, boolean fractions) {
    this.out = out;
    this.plan = plan;
    this.full = full;
    this.fractions = fractions;
    format = layout.format();
    Specification sample = plan.sample();
    derivatives =
        new DerivativeColumns(layout, sample.model().parameters(), sample.constants().integers());
    plan.axes().forEach(axis -> headings.add(axis.name()));
    headings.add("states");
    for (Question question : sample.questions()) {
      String title = question.name().isEmpty() ? question.text() : question.name();
      headings.add(title);
      headings.addAll(derivatives.headings(title));
    }
    headings.add("error");
  }

  /** Writes a row, whose {@code failure} is the first of any of its properties. */
  public void write(Experiment.Row row, @Nullable FragmcException failure) throws IOException {
    if (format == SweepRows.Format.JSON) {
      Json.write(json(row), false, out);
      return;
    }
    if (row.index() == 0) {
      writeCells(headings);
    }
    List<String> cells = new ArrayList<>(plan.values(row.index()));
    cells.add(row.size().map(size -> Long.toString(size.states())).orElse(""));
    List<Reading> readings = row.findings().readings();
    for (int i = 0; i < readings.size(); i++) {
      cells.add(cell(row.findings().document().entries().get(i), readings.get(i)));
      derivatives.addCells(readings.get(i), cells);
    }
    cells.add(failure == null ? "" : Failures.firstLine(failure));
    writeCells(cells);
  }

  private String cell(Entry entry, Reading reading) {
    Value value = reading.value();
    if (value != null) {
      return fractions && value instanceof Value.Precise precise && precise.number().exact()
          ? precise.number().toString()
          : value.text();
    }
    if (plan.hasPoint() || entry.finding() instanceof Entry.Failed) {
      return "";
    }
    if (entry.finding() instanceof Entry.Cored) {
      return "(a numeric core)";
    }
    Entry.Comparison comparison = entry.comparison();
    return entry
        .form()
        .map(
            form ->
                formula(form)
                    .map(
                        text ->
                            comparison == null
                                ? text
                                : text
                                    + " "
                                    + comparison.relation().symbol()
                                    + " "
                                    + comparison.threshold())
                    .orElseGet(() -> "(" + Words.count(form.operations(), "operation") + ")"))
        .orElse("");
  }

  private Optional<String> formula(ClosedForm form) {
    if (!full && form.operations() > MAX_WRITTEN_OPERATIONS) {
      return Optional.empty();
    }
    int longest = format == SweepRows.Format.CSV ? CSV_FORMULA : TEXT_FORMULA;
    EquationSystem system = form.system();
    if (system.equations().isEmpty() && (full || system.formula().length() <= longest)) {
      return Optional.of(system.formula());
    }
    Optional<String> inline =
        EquationWriter.inline(form.program(), longest)
            .map(texts -> texts.get(0))
            .filter(text -> text.length() <= longest);
    if (inline.isPresent() || !full) {
      return inline;
    }
    StringBuilder text = new StringBuilder();
    system.equations().forEach(one -> text.append(one.name() + " = " + one.expression() + "; "));
    return Optional.of(text + "result = " + system.formula());
  }

  private Map<String, Object> json(Experiment.Row row) {
    Document document = row.findings().document();
    List<Object> results = new ArrayList<>();
    for (int i = 0; row.failure() == null && i < document.entries().size(); i++) {
      Entry entry = document.entries().get(i);
      boolean written =
          full
              || (!plan.hasPoint()
                  && entry.form().map(ClosedForm::operations).orElse(0L) <= MAX_WRITTEN_OPERATIONS);
      results.add(ResultWriter.summary(document, entry, row.findings().readings().get(i), written));
    }
    Point point = row.point();
    return Json.object(
        "row", "row " + (row.index() + 1),
        "constants", row.constants(),
        "point", point == null ? null : ResultWriter.point(document, point),
        "model", row.size().isEmpty() ? null : ResultWriter.size(document.size()),
        "conditions", document.conditions().isEmpty() ? null : document.conditions(),
        "results", row.failure() == null ? results : null,
        "error", row.failure() == null ? null : ResultWriter.error(row.failure()));
  }

  private void writeCells(List<String> cells) throws IOException {
    int narrow = plan.axes().size() + 1;
    out.write(
        format == SweepRows.Format.CSV
            ? Csv.row(cells)
            : Table.line(
                cells,
                c -> Math.max(headings.get(c).length(), c < narrow ? SETTING_WIDTH : VALUE_WIDTH)));
  }
}
