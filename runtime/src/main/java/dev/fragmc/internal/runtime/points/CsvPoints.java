package dev.fragmc.internal.runtime.points;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Point;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Points from CSV whose header names parameters, or from lines such as {@code p=0.9,q=1/3}. Every
 * line but a comment, a blank, a title and the header gives one item, without a wait for later
 * ones.
 */
public final class CsvPoints implements PointSource {
  private final PointInput input;
  private final Wanted wanted;
  private final Monitor monitor;
  private final LineQueue lines;
  private final Opening opening;
  private final Names names;
  private final int[] shown;
  private final List<String> kept;
  private final Deque<Item> early = new ArrayDeque<>();
  private @Nullable Header header;
  private int[] keptColumns = {};
  private int[] given = {};
  private boolean ofPairs;

  /** What the next row is laid over. */
  private Point base;

  /** Reads up to the header, or on a live stream up to the first line that needs an answer. */
  public CsvPoints(PointInput input, Wanted wanted, Monitor monitor) {
    this.input = input;
    this.wanted = wanted;
    this.monitor = monitor;
    lines = new LineQueue(input, monitor);
    names = new Names(wanted.parameters());
    opening = new Opening(lines, next -> wanted.required().allMatch(next::gives), names);
    base = wanted.defaults();
    Opening.Found found = opening.search();
    Pairs pairs = found.pairs();
    if (found.header() != null) {
      shown = found.header().given().toArray();
      kept = wanted.keptAmong(found.header().others());
    } else if (pairs != null) {
      IntStream named = pairs.names().stream().mapToInt(names::indexOf);
      shown = IntStream.concat(named.filter(i -> i >= 0), wanted.required()).distinct().toArray();
      kept = wanted.keptAmong(pairs.names().stream().filter(n -> !names.contains(n)).toList());
    } else {
      requireHope(found.before());
      int[] open =
          IntStream.range(0, wanted.parameters().size())
              .filter(index -> wanted.defaults().text(index) == null)
              .toArray();
      shown = open.length > 0 ? open : IntStream.range(0, wanted.parameters().size()).toArray();
      kept = wanted.keptAmong(List.of());
    }
    begin(found);
  }

  /** Refuses a whole text with no header, unless more may come or it is meant as NAME=VALUE. */
  private void requireHope(int seen) {
    if ((!input.live() || lines.hasEnded())
        && IntStream.range(0, seen)
            .mapToObj(index -> requireNonNull(lines.peek(index)))
            .noneMatch(line -> !Opening.isAside(line) && Pairs.of(line, names).isPresent())) {
      throw Failures.input(
          input.name() + " has no header line that names a parameter; " + parameterList());
    }
  }

  private String parameterList() {
    return wanted.parameters().isEmpty()
        ? "the result has none"
        : "the parameters are " + Words.some(wanted.parameters());
  }

  private void begin(Opening.Found found) {
    Header next = found.header();
    ofPairs = found.pairs() != null;
    for (int i = 0; i < found.before(); i++) {
      String line = requireNonNull(lines.take());
      if (Opening.isAside(line) || (Cells.isEmptyRow(line) && (next != null || !input.live()))) {
        continue;
      }
      if (next != null) {
        if (next.isRow(line)) {
          early.add(refused("this row stands above the header"));
        }
      } else if (Pairs.of(line, names).isPresent()) {
        early.add(fromPairs(line));
      } else if (!ofPairs || input.live() || line.contains("=") || line.matches("[^\\p{L}]*")) {
        early.add(refused("expected NAME=VALUE,... or a header; " + parameterList()));
      } else {
        monitor.warn(lines.place() + ": this line is taken for a title");
      }
    }
    if (next != null) {
      if (found.headerFollows()) {
        lines.take();
      }
      use(next);
    }
  }

  private void use(Header next) {
    next.requireClear(lines.place());
    int[] columns = kept.stream().mapToInt(next::columnOf).toArray();
    for (int i = 0; i < columns.length; i++) {
      if (columns[i] < 0 && header == null) {
        throw Failures.input(
            lines.place()
                + ":1: there is no column '"
                + kept.get(i)
                + "' to keep"
                + Words.suggestion(kept.get(i), next.others()));
      }
    }
    for (String name : next.others()) {
      if (Arrays.stream(columns).noneMatch(column -> column == next.columnOf(name))) {
        monitor.warn(
            lines.place()
                + ": the column '"
                + Words.abridged(name, 40)
                + "' is no parameter, and is ignored"
                + hint(name));
      }
    }
    header = next;
    keptColumns = columns;
    given = next.given().toArray();
    base = wanted.holding() ? base : wanted.defaults();
  }

  private String hint(String name) {
    String suggestion = Words.suggestion(name, wanted.parameters());
    return wanted
        .whyFixed(name)
        .map(why -> "; " + why)
        .orElse(suggestion.isEmpty() ? "; --keep passes it through" : suggestion);
  }

  @Override
  public List<String> varying() {
    return Arrays.stream(shown).mapToObj(wanted.parameters()::get).toList();
  }

  @Override
  public List<String> kept() {
    return kept;
  }

  @Override
  public long position() {
    return lines.taken();
  }

  @Override
  public @Nullable Item next() {
    while (early.isEmpty()) {
      if (header == null && !ofPairs) {
        if (lines.await(0) == null) {
          return null;
        }
        begin(opening.search());
        continue;
      }
      String line = lines.take();
      if (line == null) {
        return null;
      }
      if (!isSkipped(line)) {
        return header == null ? fromPairs(line) : fromCells(header, line);
      }
    }
    return early.poll();
  }

  private boolean isSkipped(String line) {
    if (line.startsWith("#")) {
      return header == null || header.isComment(line);
    }
    if (Opening.isFence(line)) {
      return true;
    }
    // A spreadsheet's empty row is no row, but a writer that waits after one needs an answer.
    return Cells.isEmptyRow(line)
        && (Cells.isBlank(line) || lines.peek(0) != null || lines.hasEnded());
  }

  private Item fromPairs(String line) {
    Pairs pairs = Pairs.of(line, names).orElse(null);
    if (pairs == null) {
      return refused("expected NAME=VALUE,...");
    }
    List<String> passed = kept.stream().map(pairs::valueOf).toList();
    IntArrayList indices = new IntArrayList(2);
    List<String> texts = new ArrayList<>(2);
    String fault = null;
    Set<String> seen = new HashSet<>(2 * pairs.names().size());
    for (int i = 0; i < pairs.names().size(); i++) {
      String name = pairs.names().get(i);
      int index = names.indexOf(name);
      if (!seen.add(name)) {
        fault = "'" + Words.abridged(name, 40) + "' is given twice";
      } else if (index >= 0) {
        indices.add(index);
        texts.add(DecimalMarks.inAscii(pairs.values().get(i)));
      } else if (fault == null && !kept.contains(name)) {
        fault = whyUnknown(name);
      }
    }
    if (fault == null && indices.isEmpty()) {
      fault = "the line gives no parameter a value; " + parameterList();
    }
    Item item =
        item(
            indices.toIntArray(),
            texts.toArray(new String[0]),
            passed,
            fault == null ? null : Failures.input(fault));
    base = wanted.holding() && item.point() != null ? item.point() : base;
    return item;
  }

  private String whyUnknown(String name) {
    String hint = Words.suggestion(name, wanted.parameters());
    return wanted
        .whyFixed(name)
        .orElse(
            "'"
                + Words.abridged(name, 40)
                + "' is not a parameter"
                + (hint.isEmpty()
                    ? "; " + parameterList() + ", and --keep passes other names through"
                    : hint));
  }

  private Item fromCells(Header columns, String line) {
    Cells cells = columns.split(line);
    if (cells.open()) {
      cells = columns.continued(line, lines);
      if (cells == null) {
        return refused("a quotation mark is not closed");
      }
    }
    String[] passed = new String[keptColumns.length];
    for (int i = 0; i < passed.length; i++) {
      passed[i] = cells.at(keptColumns[i]);
    }
    @Nullable String[] texts = new String[given.length];
    FragmcException failure = null;
    try {
      columns.read(cells, wanted.holding(), texts);
    } catch (FragmcException e) {
      failure = e;
    }
    Item item = item(given, texts, Arrays.asList(passed), failure);
    // The next row replaces these values unless they are held, and those that it repeats cost
    // nothing.
    base = item.point() != null ? item.point() : base;
    return item.failure() == null ? item : opening.asHeader(line).map(this::again).orElse(item);
  }

  /** Files that were joined may order their columns differently. */
  private Item again(Header next) {
    try {
      next.requireClear(lines.place());
    } catch (FragmcException unclear) {
      return refused("this header has two columns for one parameter, and is ignored");
    }
    use(next);
    return refused("this is another header, by which the rows below are read");
  }

  private Item refused(String why) {
    return new Item(
        lines.place(),
        Collections.nCopies(kept.size(), ""),
        Collections.nCopies(shown.length, ""),
        null,
        Failures.input(why));
  }

  private Item item(
      int[] indices,
      @Nullable String[] texts,
      List<String> passed,
      @Nullable FragmcException failure) {
    FragmcException fault = failure;
    try {
      if (fault == null) {
        Point point = base.with(indices, texts);
        return new Item(lines.place(), passed, shownOf(point::text), point, null);
      }
    } catch (FragmcException e) {
      fault = e;
    }
    @Nullable String[] read = (wanted.holding() ? base : wanted.defaults()).texts();
    for (int i = 0; i < indices.length; i++) {
      read[indices[i]] = texts[i];
    }
    return new Item(lines.place(), passed, shownOf(index -> read[index]), null, fault);
  }

  /** The cells of the parameters that vary, as a view: they may be thousands, and never printed. */
  private List<String> shownOf(IntFunction<@Nullable String> texts) {
    return new AbstractList<>() {
      @Override
      public String get(int column) {
        return Objects.requireNonNullElse(texts.apply(shown[column]), "");
      }

      @Override
      public int size() {
        return shown.length;
      }
    };
  }
}
