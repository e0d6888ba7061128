package dev.fragmc.internal.runtime.points;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Point;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Points from CSV whose header names parameters, or from lines such as {@code p=0.9,q=1/3}. Lines
 * above the header are skipped, and so are columns that name no parameter.
 */
public final class CsvPoints implements PointSource {
  private static final int MAX_TITLE_LINES = 50;
  private static final String DELIMITERS = ",;\t|";
  private static final Pattern PAIR =
      Pattern.compile("\\s*([A-Za-z_]\\w*)\\s*=\\s*([^\\s,;=]+)\\s*[,;]?");

  private final CsvLines lines;
  private final List<String> parameters;
  private final Map<String, Integer> indices;
  private final Point defaults;
  private final IntArrayList columns = new IntArrayList();
  private final IntArrayList meanings = new IntArrayList();
  private char delimiter = ',';
  private int width;
  private DecimalMarks marks = new DecimalMarks(delimiter);
  private @Nullable String firstPairs;
  private boolean pairs;

  /** Reads up to the header; {@code defaults} has the values of parameters with no column. */
  public CsvPoints(
      InputStream in, String name, List<String> parameters, Point defaults, Monitor monitor) {
    lines = new CsvLines(in, name);
    this.parameters = parameters;
    this.defaults = defaults;
    indices = Point.indices(parameters);
    String candidates = DELIMITERS;
    for (int skipped = 0; meanings.isEmpty(); skipped++) {
      String line = skipped < MAX_TITLE_LINES ? lines.line() : null;
      if (line == null) {
        throw Failures.input(
            name
                + " has no header line that names a parameter; the parameters are "
                + Words.some(parameters));
      }
      if (line.matches("(?i)\"?sep=.\"?[,;\t]*")) {
        candidates = line.substring(line.indexOf('=') + 1, line.indexOf('=') + 2);
      } else if (!startPairs(line)) {
        readHeader(line, candidates, monitor);
      }
    }
  }

  private boolean startPairs(String line) {
    pairs =
        PAIR.matcher(line).replaceAll("").isEmpty()
            && PAIR.matcher(line).results().anyMatch(pair -> indices.containsKey(pair.group(1)));
    if (pairs) {
      firstPairs = line;
      PAIR.matcher(line)
          .results()
          .map(pair -> pair.group(1))
          .distinct()
          .filter(indices::containsKey)
          .forEach(name -> meanings.add(Point.indexOf(name, indices)));
    }
    return pairs;
  }

  private void readHeader(String line, String candidates, Monitor monitor) {
    List<String> header = List.of();
    for (int i = 0; i < candidates.length(); i++) {
      char candidate = candidates.charAt(i);
      List<String> cells = lines.cells(line, candidate, false);
      if (named(cells) > named(header)) {
        header = cells;
        // A lone column has no delimiter, so a comma in it can only be a decimal mark.
        delimiter = cells.size() == 1 ? '\t' : candidate;
      }
    }
    width = header.size();
    marks = new DecimalMarks(delimiter);
    for (int column = 0; column < width; column++) {
      int meaning = meaning(header.get(column), header);
      if (meanings.contains(meaning)) {
        throw Failures.input(lines.place() + ":1: two columns are for " + parameters.get(meaning));
      }
      if (meaning >= 0) {
        columns.add(column);
        meanings.add(meaning);
      } else if (!header.get(column).isEmpty()) {
        monitor.warn(
            lines.place()
                + ": the column '"
                + Words.abridged(header.get(column), 40)
                + "' is no parameter, and is ignored"
                + Words.suggestion(header.get(column), parameters));
      }
    }
  }

  private long named(List<String> cells) {
    return cells.stream().filter(cell -> meaning(cell, cells) >= 0).count();
  }

  /**
   * The parameter with this name or, if it has no column of its own, with this name in another
   * case.
   */
  private int meaning(String cell, List<String> header) {
    if (indices.containsKey(cell)) {
      return indices.get(cell);
    }
    List<String> alike =
        parameters.stream()
            .filter(name -> name.equalsIgnoreCase(cell) && !header.contains(name))
            .toList();
    if (alike.size() > 1) {
      throw Failures.input(
          lines.place() + ":1: the column '" + cell + "' could be " + String.join(" or ", alike));
    }
    return alike.isEmpty() ? -1 : Point.indexOf(alike.get(0), indices);
  }

  @Override
  public List<String> varying() {
    return meanings.intStream().mapToObj(parameters::get).toList();
  }

  @Override
  public boolean mayBlock() {
    return !lines.isReady();
  }

  @Override
  public @Nullable Item next() {
    String line = firstPairs != null ? firstPairs : lines.line();
    firstPairs = null;
    if (line == null) {
      return null;
    }
    List<String> cells = pairs ? List.of() : lines.cells(line, delimiter, true);
    @Nullable String[] texts = defaults.texts();
    Point point = null;
    FragmcException failure = null;
    try {
      if (pairs) {
        readPairs(line, texts);
      } else {
        readCells(cells, texts);
      }
      point = Point.of(parameters, texts);
    } catch (FragmcException e) {
      failure = e;
    }
    String[] shown = new String[meanings.size()];
    Arrays.setAll(shown, i -> Objects.requireNonNullElse(texts[meanings.getInt(i)], ""));
    return new Item(lines.place(), Arrays.asList(shown), point, failure);
  }

  private void readPairs(String line, @Nullable String[] texts) {
    if (!PAIR.matcher(line).replaceAll("").isEmpty()) {
      throw Failures.input("expected NAME=VALUE,... as on the first line");
    }
    PAIR.matcher(line)
        .results()
        .forEach(pair -> texts[Point.indexOf(pair.group(1), indices)] = pair.group(2));
  }

  private void readCells(List<String> cells, @Nullable String[] texts) {
    meanings.forEach(meaning -> texts[meaning] = null);
    for (int extra = width; extra < cells.size(); extra++) {
      if (!cells.get(extra).isEmpty()) {
        throw Failures.input(
            "the row has "
                + cells.size()
                + " cells and the header "
                + width
                + (delimiter == ',' ? "; with decimal commas, separate cells by semicolons" : ""));
      }
    }
    for (int i = 0; i < columns.size(); i++) {
      String name = parameters.get(meanings.getInt(i));
      if (columns.getInt(i) >= cells.size() || cells.get(columns.getInt(i)).isEmpty()) {
        throw Failures.input("the row has no value for " + name);
      }
      texts[meanings.getInt(i)] = marks.normalise(cells.get(columns.getInt(i)), name);
    }
  }
}
