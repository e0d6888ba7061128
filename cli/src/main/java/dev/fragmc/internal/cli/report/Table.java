package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.common.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Rows of text in aligned columns. A column of numbers is aligned to the right. */
public final class Table {
  private final List<String[]> rows = new ArrayList<>();

  public Table(String... headings) {
    rows.add(headings);
  }

  public void add(Object... cells) {
    String[] row = new String[cells.length];
    for (int i = 0; i < row.length; i++) {
      row[i] =
          cells[i] instanceof Integer || cells[i] instanceof Long
              ? Words.grouped(((Number) cells[i]).longValue())
              : cells[i].toString();
    }
    rows.add(row);
  }

  /**
   * One line of a table whose later rows are not known yet, and whose widths are therefore fixed.
   */
  static String line(List<String> cells, IntUnaryOperator widths) {
    StringBuilder line = new StringBuilder();
    for (int c = 0; c < cells.size(); c++) {
      line.append(cells.get(c))
          .append(" ".repeat(2 + Math.max(0, widths.applyAsInt(c) - cells.get(c).length())));
    }
    return line.toString().replace('\n', ' ').stripTrailing() + "\n";
  }

  /** The table with each line indented and ended. */
  public String text(String indent) {
    int[] widths = new int[rows.get(0).length];
    boolean[] words = new boolean[widths.length];
    for (int r = 0; r < rows.size(); r++) {
      for (int c = 0; c < rows.get(r).length; c++) {
        String cell = rows.get(r)[c];
        widths[c] = Math.max(widths[c], cell.length());
        words[c] |=
            r > 0 && !cell.isEmpty() && !Character.isDigit(cell.charAt(0)) && cell.charAt(0) != '-';
      }
    }
    StringBuilder text = new StringBuilder();
    for (String[] row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int c = 0; c < row.length; c++) {
        String padding = " ".repeat(widths[c] - row[c].length());
        line.append(words[c] ? row[c] + padding : padding + row[c]).append("  ");
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
