package dev.fragmc.internal.language.listed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;

/** Goes through a text line by line, past blank lines and comments, and takes each line apart. */
final class LineScanner {
  private static final int LINES_PER_CHECK = 4096;

  private final Source source;
  private final String text;
  private final Monitor monitor;
  private int lines;
  private int lineStart;
  private int lineEnd = -1;
  private int at;
  private int end;

  LineScanner(Source source, Monitor monitor) {
    this.source = source;
    this.monitor = monitor;
    text = source.text();
  }

  static boolean isSpace(char c) {
    return c <= ' ' || c == 0xA0 || c == 0xFEFF;
  }

  Source source() {
    return source;
  }

  /** Moves to the next line, which may be blank or a comment. */
  boolean nextLine() {
    if (lineEnd >= text.length()) {
      at = end = text.length();
      return false;
    }
    if (++lines % LINES_PER_CHECK == 0) {
      monitor.check();
    }
    lineStart = lineEnd + 1;
    lineEnd = text.indexOf('\n', lineStart);
    lineEnd = lineEnd < 0 ? text.length() : lineEnd;
    boolean quoted = false;
    for (end = lineStart; end < lineEnd; end++) {
      char c = text.charAt(end);
      quoted ^= c == '"';
      if (!quoted && (c == '#' || (c == '/' && text.startsWith("//", end)))) {
        break;
      }
    }
    moveTo(lineStart);
    return true;
  }

  /** Moves to the next line that has more than a comment. */
  boolean next() {
    while (nextLine()) {
      if (hasMore()) {
        return true;
      }
    }
    return false;
  }

  /** The line's comment with its mark, or nothing. */
  String comment() {
    return text.substring(end, lineEnd).strip();
  }

  /** The line with its spaces, up to any comment. */
  String wholeLine() {
    return text.substring(lineStart, end);
  }

  boolean hasMore() {
    return at < end;
  }

  /** The next character of the line, or a space at its end. */
  char peek() {
    return at < end ? text.charAt(at) : ' ';
  }

  int position() {
    return at;
  }

  void moveTo(int position) {
    at = position;
    while (at < end && isSpace(text.charAt(at))) {
      at++;
    }
  }

  boolean accept(char symbol) {
    boolean found = peek() == symbol;
    moveTo(found ? at + 1 : at);
    return found;
  }

  void expect(char symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  void expectEnd() {
    if (hasMore()) {
      throw expected("the end of the line");
    }
  }

  /** The text up to a space or one of {@code stops}. */
  String word(String stops) {
    int start = at;
    while (at < end && !isSpace(text.charAt(at)) && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String word = text.substring(start, at);
    moveTo(at);
    return word;
  }

  /** The text up to one of {@code stops} or the end of the line, spaces within it included. */
  String upTo(String stops) {
    int start = at;
    while (at < end && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at).strip();
  }

  /** A word, or any text in quotes. */
  String label() {
    if (peek() != '"') {
      return word("");
    }
    at++;
    int start = at;
    upTo("\"");
    String name = text.substring(start, at);
    expect('"');
    return name;
  }

  /** An expression among fields: it ends at a colon, or at a space that no operator bridges. */
  String expression() {
    int start = at;
    int last;
    int depth = 0;
    do {
      for (; at < end && !isSpace(text.charAt(at)) && text.charAt(at) != ':'; at++) {
        depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
      }
      last = at;
      moveTo(at);
    } while (hasMore()
        && peek() != ':'
        && (depth > 0 || isOperator(peek()) || isOperator(text.charAt(last - 1))));
    return text.substring(start, last);
  }

  private static boolean isOperator(char c) {
    return "+-*/^".indexOf(c) >= 0;
  }

  /** A whole number that is not negative; {@code role} names it in messages. */
  int number(String role) {
    int start = at;
    long value = 0;
    for (; peek() >= '0' && peek() <= '9' && value <= Integer.MAX_VALUE; at++) {
      value = 10 * value + (peek() - '0');
    }
    if (value > Integer.MAX_VALUE) {
      throw errorAt(start, "this is too large for " + role);
    }
    if (at == start || peek() == '.' || Character.isLetter(peek())) {
      at = start;
      throw expected(role);
    }
    moveTo(at);
    return (int) value;
  }

  /** The number of one of so many states. */
  int state(int states) {
    int start = at;
    int state = number("the number of a state");
    if (state >= states) {
      throw errorAt(
          start,
          "there is no state "
              + state
              + ": the model has "
              + Words.count(states, "state")
              + ", numbered from 0");
    }
    return state;
  }

  Place place() {
    return new Place(source, at);
  }

  FragmcException errorAt(int position, String cause) {
    return new Place(source, position).error(cause);
  }

  FragmcException expected(String what) {
    Place place = place();
    String found =
        hasMore()
            ? "'" + Words.abridged(word(""), 30).replaceAll("\\p{C}", "?") + "'"
            : at == text.length() ? "the end of the file" : "the end of the line";
    return place.error("expected " + what + ", but found " + found);
  }
}
