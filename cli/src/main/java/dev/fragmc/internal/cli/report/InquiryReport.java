package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lines and the JSON fields of one property's answer to a question about a region. */
public final class InquiryReport {
  static final int DOUBLE_DIGITS = 17;

  /** A table that may be too long to hold as a string. */
  public interface Listing {
    void writeTo(Writer out) throws IOException;
  }

  private final Entry entry;
  private final List<String> parameters;
  private final Map<String, String> pinned;
  private final int digits;
  private final List<String> lines = new ArrayList<>();
  private final Map<String, Object> fields;
  private final List<Runnable> outputs = new ArrayList<>();
  private @Nullable Listing listing;
  private @Nullable FragmcException failure;

  /** Its text shows bounds to a few more digits than the precision has. */
  public InquiryReport(
      Entry entry, List<String> parameters, Map<String, String> pinned, double precision) {
    this.pinned = pinned;
    this.entry = entry;
    this.parameters = parameters;
    digits = (int) Math.min(DOUBLE_DIGITS, Math.max(7, Math.round(3 - Math.log10(precision))));
    fields = ResultWriter.heading(entry);
  }

  public Entry entry() {
    return entry;
  }

  public List<String> parameters() {
    return parameters;
  }

  int digits() {
    return digits;
  }

  /** Has a table printed in place of the text, which then goes to the error stream. */
  public void replaceText(Listing table) {
    listing = table;
  }

  public @Nullable Listing listing() {
    return listing;
  }

  /** Has a file written once the search is over and the answers are printed. */
  public void afterwards(Runnable output) {
    outputs.add(output);
  }

  public List<Runnable> outputs() {
    return outputs;
  }

  /** Adds lines to the text. */
  public void line(String text) {
    text.lines().forEach(lines::add);
  }

  /** Adds a field to the JSON, unless it is null. */
  public void put(String key, @Nullable Object value) {
    if (value != null) {
      fields.put(key, value);
    }
  }

  /** Adds a bound to the JSON, and gives its text. Both are rounded outwards. */
  public String bound(String key, double bound, boolean upper) {
    put(key, jsonOfBound(bound, upper));
    return outwards(bound, upper, digits);
  }

  static Object jsonOfBound(double bound, boolean upper) {
    return Double.isFinite(bound)
        ? new Json.Digits(outwards(bound, upper, DOUBLE_DIGITS))
        : Json.number(bound);
  }

  static String outwards(double bound, boolean upper, int digits) {
    RoundingMode mode = upper ? RoundingMode.CEILING : RoundingMode.FLOOR;
    return Double.isFinite(bound)
        ? Numbers.text(new BigDecimal(bound, new MathContext(digits, mode)))
        : Numbers.text(bound);
  }

  /** Adds a point to the JSON, and gives its text. */
  public String point(String key, Point point) {
    put(key, PointText.json(values(point)));
    return PointText.line(values(point));
  }

  /** The values of a point by name, with those that the model needed before it could be checked. */
  public Map<String, String> values(Point point) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int i = 0; i < parameters.size(); i++) {
      String text = point.text(i);
      if (text != null) {
        values.put(parameters.get(i), text);
      }
    }
    values.putAll(pinned);
    return values;
  }

  /** Adds the value at a point to the JSON, and gives its text. */
  public String value(String key, Witness witness) {
    double error = witness.errorBound();
    put(key, ResultWriter.value(witness.value()));
    put("error_bound", error == 0 ? null : Double.isNaN(error) ? "none" : jsonOfBound(error, true));
    return witness.value().text()
        + (error == 0
            ? ""
            : Double.isNaN(error)
                ? " (with no error bound)"
                : " (error at most " + outwards(error, true, 2) + ")");
  }

  /** Adds how a search went. Of several, the first that is not settled says why it ended. */
  public void account(Account account) {
    if (fields.getOrDefault("ended", "settled").equals("settled")) {
      put("ended", account.ending().name().toLowerCase(Locale.ROOT));
    }
    put("boxes", account.boxes() + (Long) fields.getOrDefault("boxes", 0L));
    remark(account.remarks());
    failure = failure != null ? failure : account.limit();
  }

  /** Adds the notes that it does not have yet. */
  public void remark(List<String> sentences) {
    Set<Object> remarks = new LinkedHashSet<>();
    if (fields.get("remarks") instanceof List<?> earlier) {
      remarks.addAll(earlier);
    }
    sentences.stream().filter(remarks::add).forEach(remark -> line("note: " + remark));
    put("remarks", List.copyOf(remarks));
  }

  /** Why a search that is not settled ended, as the end of a sentence. */
  public static String whyUnsettled(Account account) {
    return account.ending() == Account.Ending.STUCK
        ? "more time would not help"
        : account.limit() != null ? "the run was stopped" : "the time was up; raise --time";
  }

  public InquiryReport fail(FragmcException cause) {
    failure = cause;
    return this;
  }

  public @Nullable FragmcException failure() {
    return failure;
  }

  /** What a failure has left of the answer. */
  public String shortfall() {
    return lines.isEmpty() ? "not answered" : "not finished";
  }

  public String text() {
    StringBuilder text = new StringBuilder(CheckReport.heading(entry)).append('\n');
    lines.forEach(line -> text.append("  ").append(line).append('\n'));
    return text + (failure == null ? "" : "  " + shortfall() + "\n");
  }

  public Map<String, Object> json() {
    put("error", failure == null ? null : ResultWriter.error(failure));
    return fields;
  }
}
