package dev.fragmc.internal.runtime.points;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Point;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file that gives one point, with a NAME=VALUE on each line. */
public final class PointFile {
  /**
   * A line of the file.
   *
   * @param text a valid decimal or fraction
   * @param place as file:line
   */
  public record Assignment(String name, String text, String place) {}

  private static final Pattern NAME = Pattern.compile("\\*|[\\p{L}_][\\p{L}\\w]*+");
  private static final Pattern COMMENT = Pattern.compile("#|//");

  private PointFile() {}

  /**
   * The assignments in their order. A name may be repeated only with the same value.
   *
   * @param text as {@code TextFiles} decodes it
   */
  public static List<Assignment> read(String text, String fileName, Monitor monitor) {
    Map<String, Assignment> assignments = new LinkedHashMap<>();
    DecimalMarks marks = new DecimalMarks('=');
    Iterator<String> lines = text.lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      monitor.check();
      String line = content(lines.next());
      if (Cells.isEmptyRow(line) || Opening.isFence(line)) {
        continue;
      }
      String place = fileName + ":" + number;
      try {
        Assignment next = assignment(line, place, marks);
        requireSame(assignments.putIfAbsent(next.name(), next), next);
      } catch (FragmcException e) {
        throw Failures.input(place + ": " + e.getMessage());
      }
    }
    return List.copyOf(assignments.values());
  }

  /** A line without its comment, a separator at its end, and a spreadsheet's quotation marks. */
  private static String content(String line) {
    Matcher comment = COMMENT.matcher(line);
    String rest = Cells.trimmed(comment.find() ? line.substring(0, comment.start()) : line);
    boolean ended = rest.endsWith(",") || rest.endsWith(";");
    return unquoted(ended ? rest.substring(0, rest.length() - 1) : rest);
  }

  private static String unquoted(String text) {
    String inner = Cells.trimmed(text);
    return inner.startsWith("\"") && inner.indexOf('"', 1) == inner.length() - 1
        ? Cells.trimmed(inner.substring(1, inner.length() - 1))
        : inner;
  }

  private static Assignment assignment(String line, String place, DecimalMarks marks) {
    String plain = DecimalMarks.inAscii(line);
    int equals = plain.indexOf('=');
    String name = unquoted(plain.substring(0, Math.max(0, equals)));
    if (!NAME.matcher(name).matches() || plain.lastIndexOf('=') != equals) {
      throw Failures.input(
          "expected one NAME=VALUE but found '"
              + Words.abridged(line, 40)
              + "'"
              + (equals < 0 && line.contains(",") ? "; a table of points goes with --points" : ""));
    }
    String value = unquoted(plain.substring(equals + 1));
    String shown = Words.abridged(name, 40);
    if (value.isEmpty() || value.indexOf('%') != value.lastIndexOf('%')) {
      throw Failures.input("the line has no number for " + shown);
    }
    String text = marks.normalise(value, shown);
    // This refuses a value that is no number.
    Point.of(List.of(shown), new String[] {text});
    return new Assignment(name, text, place);
  }

  private static void requireSame(@Nullable Assignment earlier, Assignment next) {
    if (earlier != null && !Rational.parse(earlier.text()).equals(Rational.parse(next.text()))) {
      throw Failures.input(
          "'"
              + Words.abridged(next.name(), 40)
              + "' is given twice, and has another value at "
              + earlier.place());
    }
  }
}
