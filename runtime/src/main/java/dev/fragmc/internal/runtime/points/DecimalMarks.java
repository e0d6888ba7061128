package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one file, whose decimal mark may be a comma. It refuses what could be
 * either.
 */
final class DecimalMarks {
  /** A number that is a thousand times larger if its mark groups digits. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final boolean commaIsUsual;
  private boolean seenComma;
  private boolean seenPoint;

  /** Semicolons between cells are the sign of a decimal comma. */
  DecimalMarks(char delimiter) {
    commaIsUsual = delimiter == ';';
  }

  /** The text with a plain minus, and with full-width digits and signs made narrow. */
  static String inAscii(String text) {
    String plain = text.replace('\u2212', '-');
    for (int at = 0; at < plain.length(); at++) {
      char next = plain.charAt(at);
      if (next >= 0xFF01 && next <= 0xFF5E) {
        plain = plain.replace(next, (char) (next - 0xFF01 + '!'));
      }
    }
    return plain;
  }

  /** The cell as a decimal with a point, or a fraction. */
  String normalise(String cell, String parameter) {
    String text = inAscii(cell);
    if (text.endsWith("%")) {
      return normalise(Cells.trimmed(text.substring(0, text.length() - 1)), parameter) + "/100";
    }
    boolean comma = text.indexOf(',') >= 0;
    boolean point = text.indexOf('.') >= 0;
    if (!comma && !point) {
      return text;
    }
    boolean ambiguous =
        text.length() >= 5 && text.charAt(0) != '0' && AMBIGUOUS.matcher(text).matches();
    boolean commaMeant = seenComma || (commaIsUsual && !seenPoint);
    if ((comma && point)
        || text.indexOf(',') != text.lastIndexOf(',')
        || (ambiguous && (comma != commaMeant || (seenComma && seenPoint)))) {
      throw Failures.input(
          "the value '"
              + Words.abridged(cell, 30)
              + "' of "
              + parameter
              + " is ambiguous, as its mark may group digits; write it with no grouping, and with a"
              + " fourth decimal if it has three");
    }
    seenComma |= comma && !ambiguous;
    seenPoint |= point && !ambiguous;
    return comma ? text.replace(',', '.') : text;
  }
}
