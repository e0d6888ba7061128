package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import dev.fragmc.internal.runtime.search.LineSearch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code fragmc solve} found, as text and as JSON. */
public final class SearchReport {
  private final String variable;
  private final StringBuilder text = new StringBuilder();
  private final List<Object> results = new ArrayList<>();
  private Map<String, Object> current = new HashMap<>();

  public SearchReport(String variable) {
    this.variable = variable;
  }

  /** What follows is about this entry. */
  public void start(Entry entry) {
    current = ResultWriter.heading(entry);
    results.add(current);
    text.append(CheckReport.heading(entry)).append('\n');
  }

  public void ranges(Entry.Comparison comparison, List<LineSearch.Range> ranges) {
    String requirement = comparison.relation().symbol() + " " + comparison.threshold();
    current.put("requirement", requirement);
    current.put(
        "ranges",
        ranges.stream()
            .map(
                range ->
                    Json.object(
                        "low",
                        Json.number(range.low().doubleValue()),
                        "low_closed",
                        range.lowClosed(),
                        "high",
                        Json.number(range.high().doubleValue()),
                        "high_closed",
                        range.highClosed()))
            .toList());
    text.append(
        "  the value is "
            + requirement
            + (ranges.isEmpty()
                ? " nowhere in the range"
                : " for "
                    + ranges.stream().map(this::describe).collect(Collectors.joining(", and for ")))
            + "\n");
  }

  public void extreme(String which, LineSearch.Extreme extreme) {
    current.put(
        which,
        Json.object(
            "value",
            Json.number(extreme.value()),
            "at",
            Json.number(extreme.at().doubleValue()),
            "attained",
            extreme.attained()));
    text.append(
        "  "
            + which
            + ": "
            + Numbers.text(extreme.value())
            + (extreme.attained()
                ? " at " + variable + " = "
                : ", approached towards " + variable + " = ")
            + number(extreme.at())
            + "\n");
  }

  public void fail(FragmcException failure) {
    current.put("error", ResultWriter.error(failure));
    text.append("  not answered\n");
  }

  public String text() {
    return text.toString();
  }

  public Map<String, Object> json() {
    return Json.object("parameter", variable, "results", results);
  }

  private String describe(LineSearch.Range range) {
    return range.low().equals(range.high())
        ? variable + " = " + number(range.low())
        : number(range.low())
            + (range.lowClosed() ? " <= " : " < ")
            + variable
            + (range.highClosed() ? " <= " : " < ")
            + number(range.high());
  }

  private static String number(Rational value) {
    return Numbers.text(value.doubleValue());
  }
}
