package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The records of a CSV text, read only as far as asked, so that a live stream is answered at once.
 */
final class CsvLines {
  /** A quoted cell that runs over more lines than this was never closed. */
  private static final int MAX_LINES_PER_RECORD = 100;

  private final BufferedReader reader;
  private final String name;
  private long number;

  CsvLines(InputStream in, String name) {
    this.name = name;
    try {
      reader = TextFiles.lines(in);
    } catch (IOException e) {
      throw Failures.io("cannot read " + name, e);
    }
  }

  /** The place of the last line read, as file:line. */
  String place() {
    return name + ":" + number;
  }

  boolean isReady() {
    try {
      return reader.ready();
    } catch (IOException e) {
      return false;
    }
  }

  /** The next line that is neither blank nor a # comment, or null. */
  @Nullable String line() {
    String line = raw();
    while (line != null
        && (line.chars().allMatch(c -> c <= ' ' || c == ',' || c == ';' || c == '"' || c == 0xA0)
            || line.startsWith("#"))) {
      line = raw();
    }
    return line;
  }

  /** A record's cells, trimmed. A quoted cell that does not end on its line takes in the next. */
  List<String> cells(String firstLine, char delimiter, boolean mayContinue) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    String line = firstLine;
    for (int lines = 1; ; lines++) {
      for (int at = 0; at < line.length(); at++) {
        char next = line.charAt(at);
        if (next == '"' && quoted && line.startsWith("\"", at + 1)) {
          cell.append(line.charAt(at++));
        } else if (next == '"' && (quoted || cell.toString().isBlank())) {
          quoted = !quoted;
        } else if (next == delimiter && !quoted) {
          cells.add(cell.toString().strip());
          cell.setLength(0);
        } else {
          cell.append(next == 0xA0 ? ' ' : next);
        }
      }
      if (!quoted || !mayContinue) {
        break;
      }
      line = lines < MAX_LINES_PER_RECORD ? raw() : null;
      if (line == null) {
        throw Failures.input(
            name + ":" + (number - lines + 1) + ":1: a quotation mark is not closed");
      }
      cell.append(' ');
    }
    cells.add(cell.toString().strip());
    return cells;
  }

  private @Nullable String raw() {
    try {
      String line = reader.readLine();
      number += line == null ? 0 : 1;
      return line != null && number == 1 ? TextFiles.withoutMark(line) : line;
    } catch (IOException e) {
      throw Failures.io("cannot read " + name, e);
    }
  }
}
