package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.line.Extreme;
import dev.fragmc.internal.analysis.line.Range;
import dev.fragmc.internal.analysis.line.Ranges;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What {@code fragmc solve} found for one property, as text and as JSON. */
public final class SearchReport {
  private final Entry entry;
  private final String variable;
  private final Consumer<String> warn;
  private final StringBuilder text;
  private final Map<String, Object> fields;

  /** A report that also tells {@code warn} when something is undecided. */
  public SearchReport(Entry entry, String variable, Consumer<String> warn) {
    this.entry = entry;
    this.variable = variable;
    this.warn = warn;
    text = new StringBuilder(CheckReport.heading(entry)).append('\n');
    fields = ResultWriter.heading(entry);
  }

  public Entry entry() {
    return entry;
  }

  public void ranges(Entry.Comparison comparison, Ranges ranges, String doubt) {
    String requirement = comparison.relation().symbol() + " " + comparison.threshold();
    fields.put("requirement", requirement);
    fields.put("ranges", jsonOf(ranges.holding()));
    text.append(
        "  the value is "
            + requirement
            + (!ranges.holding().isEmpty()
                ? describe(ranges.holding())
                : ranges.undecided().isEmpty()
                    ? " nowhere in the range"
                    : " nowhere in what is decided")
            + bound(" (ends off by at most ", ranges.errorBound(), fields)
            + "\n");
    undecided("whether it is " + requirement, ranges.undecided(), doubt, fields);
    if (!ranges.found().isEmpty()) {
      fields.put("found", jsonOf(ranges.found()));
      text.append("  found, not proved: it is " + requirement + describe(ranges.found()) + "\n");
    }
  }

  public void extreme(Extreme extreme, String doubt) {
    String which = extreme.kind().name().toLowerCase(Locale.ROOT);
    Value value = extreme.value();
    Map<String, Object> json =
        Json.object(
            "value",
            value instanceof Value.Real
                ? Json.number(value.toDouble())
                : new Json.Digits(value.text()),
            "at",
            number(extreme.at()),
            "attained",
            extreme.attained());
    fields.put(which, json);
    text.append(
        "  "
            + which
            + (extreme.undecided().isEmpty() ? ": " : " found: ")
            + value.text()
            + bound(" (error at most ", extreme.errorBound(), json)
            + (extreme.attained() ? " at " : ", approached towards ")
            + variable
            + " = "
            + Numbers.text(extreme.at())
            + "\n");
    undecided(
        "whether it gets " + (extreme.kind() == Extreme.Kind.LEAST ? "less" : "greater"),
        extreme.undecided(),
        doubt,
        json);
  }

  /** Adds an error bound to some JSON, and gives its text. */
  private static String bound(String opening, double error, Map<String, Object> json) {
    if (error == 0) {
      return "";
    }
    json.put("error_bound", Json.number(error));
    return opening + Numbers.text(error) + ")";
  }

  private void undecided(
      String question, List<Range> ranges, String doubt, Map<String, Object> json) {
    if (!ranges.isEmpty()) {
      json.put("undecided", jsonOf(ranges));
      text.append("  undecided: " + question + describe(ranges) + "\n");
      warn.accept(
          Words.abridged(entry.title(), 60) + " is undecided on part of the line: " + doubt);
    }
  }

  public void fail(FragmcException failure) {
    fields.put("error", ResultWriter.error(failure));
    text.append(
        fields.containsKey("ranges")
                || fields.containsKey("least")
                || fields.containsKey("greatest")
            ? "  not finished\n"
            : "  not answered\n");
  }

  public String text() {
    return text.toString();
  }

  public Map<String, Object> json() {
    return fields;
  }

  private static List<Map<String, Object>> jsonOf(List<Range> ranges) {
    return ranges.stream()
        .map(
            range ->
                Json.object(
                    "low",
                    number(range.low()),
                    "low_closed",
                    range.lowClosed(),
                    "high",
                    number(range.high()),
                    "high_closed",
                    range.highClosed()))
        .toList();
  }

  private String describe(List<Range> ranges) {
    return ranges.stream()
        .map(this::describe)
        .collect(Collectors.joining(", and for ", " for ", ""));
  }

  private String describe(Range range) {
    return range.low().compareTo(range.high()) == 0 && range.lowClosed() && range.highClosed()
        ? variable + " = " + Numbers.text(range.low())
        : Numbers.text(range.low())
            + (range.lowClosed() ? " <= " : " < ")
            + variable
            + (range.highClosed() ? " <= " : " < ")
            + Numbers.text(range.high());
  }

  private static Json.Digits number(BigDecimal value) {
    return new Json.Digits(Numbers.text(value));
  }
}
