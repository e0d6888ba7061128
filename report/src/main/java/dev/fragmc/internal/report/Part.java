package dev.fragmc.internal.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.pictures.Diagram;
import dev.fragmc.internal.pictures.SvgWriter;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A part of a property's section that folds: some sentences, and perhaps a table or a picture. */
record Part(
    String title,
    @Nullable String verdict,
    List<String> lines,
    List<List<String>> table,
    @Nullable String svg) {
  private static final int MAX_ROWS = 100;
  private static final int MAX_NODES = 150;

  /**
   * The picture of a property's fragments or, failing that, the table of those it was solved in.
   */
  static Optional<Part> fragments(Entry entry, Page.Artist artist) {
    String why;
    try {
      return artist.draw(entry).map(Part::drawn);
    } catch (FragmcException e) {
      why = "There is no picture: " + Failures.firstLine(e) + ".";
    }
    List<String> lines = new ArrayList<>();
    List<List<String>> table = new ArrayList<>();
    for (SolveReport report : entry.reports()) {
      List<SolveReport.Part> fragments = report.fragments();
      lines.add(
          "A problem of "
              + Words.count(report.states(), "state")
              + " was solved "
              + (fragments.isEmpty()
                  ? "whole."
                  : "in " + Words.count(fragments.size(), "fragment") + "."));
      fragments.stream()
          .limit(MAX_ROWS - table.size())
          .forEach(
              one ->
                  table.add(
                      List.of(
                          "f" + one.id(),
                          one.name(),
                          Words.grouped(one.states()),
                          Words.grouped(one.parameters()))));
    }
    if (!table.isEmpty()) {
      lines.add(table.size() == MAX_ROWS ? "The first " + MAX_ROWS + " are listed." : "");
      table.add(0, List.of("fragment", "name", "states", "parameters"));
    }
    lines.add(why);
    return entry.reports().isEmpty()
        ? Optional.empty()
        : Optional.of(new Part("Fragments", null, lines, table, null));
  }

  /** Of a large chain, only the abstract model is drawn. */
  private static Part drawn(Diagram diagram) {
    List<Diagram.Panel> panels =
        diagram.panels().stream().filter(panel -> panel.nodes().size() <= MAX_NODES).toList();
    if (panels.isEmpty()) {
      throw Failures.unsupported("the model has too many fragments to draw");
    }
    String caption =
        "The states that matter to this property are grouped into fragments, which can be solved"
            + " one by one."
            + (panels.size() < diagram.panels().size()
                ? " They are too many to draw, so each fragment is one box."
                : "");
    return new Part(
        "Fragments",
        null,
        List.of(caption),
        List.of(),
        SvgWriter.text(new Diagram(diagram.title(), diagram.notes(), panels)));
  }

  Map<String, Object> json() {
    return Json.object(
        "title", title, "verdict", verdict, "lines", lines, "table", table, "svg", svg);
  }
}
