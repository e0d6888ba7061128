package dev.fragmc.internal.cli.report;

import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes CSV cells. */
public final class Csv {
  private static final Pattern NUMBER =
      Pattern.compile("-?(Infinity|\\d+\\.?\\d*(e-?\\d+)?)(/\\d+)?");

  private Csv() {}

  public static String row(List<String> cells) {
    StringJoiner row = new StringJoiner(",", "", "\n");
    for (String cell : cells) {
      row.add(cell(cell));
    }
    return row.toString();
  }

  /** Text that a spreadsheet would take for a formula gets an apostrophe in front. */
  private static String cell(String text) {
    String safe =
        !text.isEmpty()
                && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                && !NUMBER.matcher(text).matches()
            ? "'" + text
            : text;
    for (int i = 0; i < safe.length(); i++) {
      char next = safe.charAt(i);
      if (next == ',' || next == ';' || next == '"' || next < ' ') {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }
}
