package dev.fragmc.internal.runtime.points;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Document;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads CSV with the columns parameter, count, and trials or time. */
public final class CountFile {
  /**
   * How often an event was seen.
   *
   * @param exposure in how many trials, or if {@code timed}, in how much time
   */
  public record Row(String parameter, Rational count, Rational exposure, boolean timed) {}

  private static final String PARAMETER = "parameter";
  private static final List<String> NUMBERS = List.of("count", "trials", "time");

  /** What statistical tools write in an empty cell. */
  private static final Pattern ABSENT = Pattern.compile("(?i)|-|#?n/?a|nan|null");

  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([.,'\u2019_ \u00a0\u202f])\\d{3}(\\1\\d{3}){0,5}");

  private final String fileName;
  private final Document document;
  private final Monitor monitor;
  private final Names parameters;
  private final LineQueue lines;
  private final Opening opening;
  private final Set<String> unknown = new LinkedHashSet<>();

  public CountFile(PointInput input, Document document, Monitor monitor) {
    this.document = document;
    this.monitor = monitor;
    fileName = input.name();
    parameters = new Names(document.parameters());
    lines = new LineQueue(input, monitor);
    opening = new Opening(lines, CountFile::isComplete, new Names(NUMBERS, 2));
  }

  private static boolean isComplete(Header header) {
    return header.columnOf(PARAMETER) >= 0
        && header.gives(0)
        && (header.gives(1) || header.gives(2));
  }

  /** Passes each row on. An error of input from there gets the row's place. */
  public void read(Consumer<Row> rows) {
    Header header = header();
    boolean any = false;
    for (String line = lines.take(); line != null; line = lines.take()) {
      monitor.check();
      if (Cells.isEmptyRow(line) || Opening.isFence(line) || isComment(header, line)) {
        continue;
      }
      Cells cells = header.split(line);
      Header next = header.isRow(cells) ? null : opening.asHeader(line).orElse(null);
      if (next != null) {
        // Files that were joined may order their columns differently.
        header = checked(next);
        continue;
      }
      String place = lines.place();
      try {
        Row row = row(header, cells.open() ? continued(header, line) : cells, place);
        if (row != null) {
          rows.accept(row);
          any = true;
        }
      } catch (FragmcException e) {
        throw e.kind() == FragmcException.Kind.INPUT
            ? Failures.input(place + ": " + e.getMessage())
            : e;
      }
    }
    if (!any) {
      throw Failures.input(
          fileName
              + " has no row for a parameter; "
              + (document.parameters().isEmpty()
                  ? "there are none, but --param makes one of a constant"
                  : "the parameters are " + Words.some(document.parameters())));
    }
  }

  private static boolean isComment(Header header, String line) {
    String text = Cells.trimmed(line);
    return text.startsWith("#") && (header.columnOf(PARAMETER) == 0 || header.isComment(text));
  }

  private Header header() {
    // No writer waits for an answer here, so a pause on a pipe must not cut the search short.
    lines.await(Opening.MAX_TITLE_LINES);
    Opening.Found found = opening.search();
    Header header = found.header();
    if (header == null) {
      throw Failures.input(
          fileName + " has no header line such as parameter,count,trials or parameter,count,time");
    }
    for (int i = 0; i < found.before(); i++) {
      String line = requireNonNull(lines.take());
      if (!Opening.isAside(line) && header.isRow(line)) {
        throw Failures.input(lines.place() + ": this row stands above the header");
      }
    }
    if (found.headerFollows()) {
      lines.take();
    }
    return checked(header);
  }

  private Header checked(Header header) {
    header.requireClear(lines.place());
    String missing =
        header.columnOf(PARAMETER) < 0
            ? "'parameter'"
            : !header.gives(0) ? "'count'" : "'trials' or 'time'";
    if (!isComplete(header)) {
      throw Failures.input(lines.place() + ": the header has no column " + missing);
    }
    if (header.others().stream().filter(PARAMETER::equalsIgnoreCase).count() > 1) {
      throw Failures.input(lines.place() + ": two columns are for " + PARAMETER);
    }
    return header;
  }

  private Cells continued(Header header, String line) {
    lines.await(Header.MAX_LINES_PER_RECORD);
    Cells cells = header.continued(line, lines);
    if (cells == null) {
      throw Failures.input("a quotation mark is not closed");
    }
    return cells;
  }

  private @Nullable Row row(Header header, Cells cells, String place) {
    header.requireFit(cells);
    String parameter = parameter(cells.at(header.columnOf(PARAMETER)), place);
    if (parameter == null) {
      return null;
    }
    Rational count = number(header, cells, "count");
    Rational trials = number(header, cells, "trials");
    Rational time = number(header, cells, "time");
    if (count == null) {
      throw Failures.input("the row has no count for " + parameter);
    }
    if ((trials == null) == (time == null)) {
      throw Failures.input(
          "the row has "
              + (time == null ? "neither trials nor" : "both trials and")
              + " a time for "
              + parameter
              + "; a probability takes trials, and a rate a time");
    }
    return new Row(parameter, count, time != null ? time : requireNonNull(trials), time != null);
  }

  /** A log may count more than one model needs, so another name gives a warning and null. */
  private @Nullable String parameter(String name, String place) {
    if (name.isEmpty()) {
      throw Failures.input("the row names no parameter");
    }
    List<String> candidates = parameters.candidates(name, List.of());
    if (candidates.size() > 1) {
      throw Failures.input("'" + name + "' could be " + String.join(" or ", candidates));
    }
    if (candidates.isEmpty() && unknown.add(name)) {
      monitor.warn(
          place
              + ": '"
              + Words.abridged(name, 40)
              + "' is no parameter, and its rows are ignored"
              + document
                  .origin()
                  .whyFixed(name)
                  .map(why -> "; " + why)
                  .orElse(Words.suggestion(name, document.parameters())));
    }
    return candidates.isEmpty() ? null : candidates.get(0);
  }

  private static @Nullable Rational number(Header header, Cells cells, String column) {
    String cell = DecimalMarks.inAscii(cells.at(header.columnOf(column)));
    if (ABSENT.matcher(cell).matches()) {
      return null;
    }
    String shown = "the " + column + " '" + Words.abridged(cell, 30) + "'";
    if (cell.contains("%")) {
      throw Failures.input(shown + " must be a plain number, not a share");
    }
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      String mark = grouped.group(1);
      boolean whole = !column.equals("time");
      boolean delimiter = whole && mark.equals(",") && header.split(mark).size() > 1;
      if (grouped.group(2) != null || !".,".contains(mark) || delimiter) {
        return Rational.parse(cell.replace(mark, ""));
      }
      if (whole) {
        throw Failures.input(
            shown + " is ambiguous, as its mark may group digits; write it with no mark");
      }
    }
    try {
      return Rational.parse(header.number(cell, column));
    } catch (NumberFormatException e) {
      throw Failures.input(shown + " is no number");
    }
  }
}
