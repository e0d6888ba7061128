package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.common.Failures;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The header of a CSV text: which column is for which parameter, and what a row looks like. */
final class Header {
  static final String DELIMITERS = ",;\t|";

  /** A quoted cell that runs over more lines than this was never closed. */
  static final int MAX_LINES_PER_RECORD = 100;

  private final Names parameters;
  private final List<String> names;
  private final char delimiter;
  private final int[] meanings;
  private final int[] columns;
  private final BitSet given = new BitSet();
  private final DecimalMarks marks;

  private Header(Names parameters, List<String> names, char delimiter) {
    this.parameters = parameters;
    this.names = names;
    // A lone column has no delimiter, so a comma in it can only be a decimal mark.
    this.delimiter = names.size() == 1 ? '\t' : delimiter;
    meanings = names.stream().mapToInt(this::meaning).toArray();
    columns = IntStream.range(0, meanings.length).filter(at -> meanings[at] >= 0).toArray();
    Arrays.stream(columns).forEach(column -> given.set(meanings[column]));
    marks = new DecimalMarks(this.delimiter);
  }

  /** The line as a header, split where that names most parameters; nothing if it names none. */
  static Optional<Header> of(String line, String delimiters, Names parameters) {
    Header best = null;
    for (int i = 0; i < delimiters.length(); i++) {
      char delimiter = delimiters.charAt(i);
      Header header = new Header(parameters, Cells.of(line, delimiter).texts(), delimiter);
      if (header.columns.length > (best == null ? 0 : best.columns.length)) {
        best = header;
      }
    }
    return Optional.ofNullable(best);
  }

  private int meaning(String name) {
    List<String> candidates = parameters.candidates(name, names);
    return candidates.isEmpty() ? -1 : parameters.indexOf(candidates.get(0));
  }

  /** Fails if the columns can be read in two ways. */
  void requireClear(String place) {
    BitSet seen = new BitSet();
    for (int column : columns) {
      List<String> candidates = parameters.candidates(names.get(column), names);
      if (candidates.size() > 1) {
        throw Failures.input(
            place
                + ":1: the column '"
                + names.get(column)
                + "' could be "
                + String.join(" or ", candidates));
      }
      if (seen.get(meanings[column])) {
        throw Failures.input(place + ":1: two columns are for " + candidates.get(0));
      }
      seen.set(meanings[column]);
    }
  }

  /** The parameters that have a column, in the columns' order. */
  IntStream given() {
    return Arrays.stream(columns).map(column -> meanings[column]);
  }

  boolean gives(int parameter) {
    return given.get(parameter);
  }

  /** The names of the columns that are for no parameter. */
  List<String> others() {
    return IntStream.range(0, meanings.length)
        .filter(column -> meanings[column] < 0 && !names.get(column).isEmpty())
        .mapToObj(names::get)
        .toList();
  }

  /** The column with this name, if need be in another case, or -1. */
  int columnOf(String name) {
    return names.contains(name)
        ? names.indexOf(name)
        : IntStream.range(0, names.size())
            .filter(column -> names.get(column).equalsIgnoreCase(name))
            .findFirst()
            .orElse(-1);
  }

  boolean hasNumber() {
    return names.stream().anyMatch(Cells::isNumeric);
  }

  Cells split(String text) {
    return Cells.of(text, delimiter);
  }

  /** Whether a line, with any quotation marks left out, is a whole row of numbers. */
  boolean isRow(String line) {
    return isRow(split(line)) || isRow(split(line.replace("\"", "")));
  }

  boolean isRow(Cells cells) {
    return cells.size() == names.size()
        && numbers(cells) >= Math.min(columns.length, parameters.perRow());
  }

  private long numbers(Cells cells) {
    return Arrays.stream(columns).filter(column -> Cells.isNumeric(cells.at(column))).count();
  }

  /**
   * The record whose quoted cell goes on over the next lines. There is none if a stray quotation
   * mark would swallow rows, or if the rest has not come.
   */
  @Nullable Cells continued(String first, LineQueue lines) {
    StringBuilder text = new StringBuilder(first);
    int rows = isRow(first) ? 1 : 0;
    for (int more = 1; more < MAX_LINES_PER_RECORD; more++) {
      String line = lines.peek(more - 1);
      rows += line != null && isRow(line) ? 1 : 0;
      if (line == null || rows > 1) {
        return null;
      }
      Cells cells = split(text.append('\n').append(line).toString());
      if (!cells.open()) {
        if (!isRow(cells)) {
          return null;
        }
        IntStream.range(0, more).forEach(taken -> lines.take());
        return cells;
      }
    }
    return null;
  }

  /** Whether a line that starts with # is a comment, and not a row such as {@code #1,0.5}. */
  boolean isComment(String line) {
    Cells cells = split(split(line).open() ? line.replace("\"", "") : line);
    String first = cells.at(0).substring(1);
    boolean prose = first.isEmpty() ? cells.size() == 1 : first.charAt(0) <= ' ';
    boolean commentedOut = meanings[0] >= 0 && Cells.isNumeric(first.strip());
    if (prose || commentedOut || first.equals(names.get(0))) {
      return !isRow(cells);
    }
    if (names.size() == 1) {
      // As spreadsheets write their errors: #N/A, #DIV/0!, #NAME?
      return !first.matches("N/A|NV|[\\p{Lu}/0]+[!?]");
    }
    return numbers(cells) == 0
        && !(cells.size() == names.size() && !line.contains(" "))
        && !(meanings[0] < 0 && first.matches("\\d+"));
  }

  /** A cell as a decimal with a point, or a fraction. */
  String number(String cell, String name) {
    return marks.normalise(cell, name);
  }

  /** Fails if a row has more cells than the header. */
  void requireFit(Cells cells) {
    for (int extra = names.size(); extra < cells.size(); extra++) {
      if (!cells.at(extra).isEmpty()) {
        throw Failures.input(
            "the row has "
                + cells.size()
                + " cells and the header "
                + names.size()
                + (delimiter == ',' ? "; with decimal commas, separate cells by semicolons" : ""));
      }
    }
  }

  /** Writes a row's values in the order of {@link #given}, where {@code gaps} may stay null. */
  void read(Cells cells, boolean gaps, @Nullable String[] texts) {
    requireFit(cells);
    for (int i = 0; i < columns.length; i++) {
      String name = parameters.get(meanings[columns[i]]);
      String cell = cells.at(columns[i]);
      if (!cell.isEmpty()) {
        texts[i] = number(cell, name);
      } else if (!gaps) {
        throw Failures.input("the row has no value for " + name);
      }
    }
  }
}
