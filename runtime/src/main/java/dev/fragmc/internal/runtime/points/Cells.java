package dev.fragmc.internal.runtime.points;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A CSV record, split and trimmed.
 *
 * @param open whether the text ended inside a quoted cell
 */
record Cells(List<String> texts, boolean open) {
  private static final Pattern NUMERIC =
      Pattern.compile("[-+\u2212]?[.,]?\\d[-+\\d.,/eE]*+[ \u00a0]?%?");

  static Cells of(String text, char delimiter) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (next == '"' && quoted && text.startsWith("\"", at + 1)) {
        cell.append(text.charAt(at++));
      } else if (next == '"' && (quoted || isBlank(cell))) {
        quoted = !quoted;
      } else if (next == delimiter && !quoted) {
        cells.add(trimmed(cell));
        cell.setLength(0);
      } else {
        cell.append(next);
      }
    }
    cells.add(trimmed(cell));
    return new Cells(cells, quoted);
  }

  /** Whether a cell is meant as a number, though it may be no valid one. */
  static boolean isNumeric(String cell) {
    return NUMERIC.matcher(cell).matches();
  }

  static boolean isBlank(CharSequence text) {
    for (int at = text.length() - 1; at >= 0; at--) {
      if (!isSpace(text.charAt(at))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a line has nothing but separators, as a spreadsheet saves an empty row. */
  static boolean isEmptyRow(String line) {
    for (int at = 0; at < line.length(); at++) {
      if (!isSpace(line.charAt(at)) && ",;|\"".indexOf(line.charAt(at)) < 0) {
        return false;
      }
    }
    return true;
  }

  static String trimmed(CharSequence text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.subSequence(start, end).toString();
  }

  /** Also what comes along unseen when text is pasted, or files are joined. */
  private static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
  }

  int size() {
    return texts.size();
  }

  /** A cell, which is empty past the end of the record. */
  String at(int column) {
    return column >= 0 && column < texts.size() ? texts.get(column) : "";
  }
}
