package dev.fragmc.internal.runtime.points;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Looks through the first lines of a text for a header, or for a line of NAME=VALUE. */
final class Opening {
  static final int MAX_TITLE_LINES = 1_000;
  private static final Pattern SEPARATOR = Pattern.compile("(?i)\"?sep=(.)\"?[,;\t]*");

  /**
   * What was found. With neither a header nor pairs, the lines that are there so far show nothing.
   *
   * @param before how many lines stand before the header or the first row
   * @param headerFollows false if the header was a comment, so that a row comes next
   */
  record Found(int before, @Nullable Header header, boolean headerFollows, @Nullable Pairs pairs) {}

  private final LineQueue lines;
  private final Predicate<Header> complete;
  private final Names names;
  private String delimiters = Header.DELIMITERS;
  private @Nullable Header commented;

  Opening(LineQueue lines, Predicate<Header> complete, Names names) {
    this.names = names;
    this.lines = lines;
    this.complete = complete;
  }

  /** Whether a line before the header is neither a title nor a row. */
  static boolean isAside(String line) {
    return Cells.isBlank(line)
        || isFence(line)
        || line.startsWith("#")
        || SEPARATOR.matcher(line).matches();
  }

  /** Whether a line is one of those that Markdown puts around pasted text. */
  static boolean isFence(String line) {
    return line.startsWith("```") && line.matches("`++\\w*+\\s*+");
  }

  /** Waits for a line that is no aside, and then reads on only through what has already come. */
  Found search() {
    for (String line = lines.await(0); line != null && isAside(line); line = lines.await(0)) {
      if (isUnderComment(line)) {
        break;
      }
      note(line);
      lines.take();
    }
    Found incomplete = null;
    int afterComment = 0;
    int index = 0;
    for (; index < MAX_TITLE_LINES; index++) {
      String line = lines.peek(index);
      if (line == null) {
        break;
      }
      Pairs pairs = Pairs.of(line, names).orElse(null);
      if (isAside(line) && !isUnderComment(line)) {
        afterComment = note(line) ? index + 1 : afterComment;
        continue;
      }
      if (pairs != null && pairs.isPoint(names)) {
        return new Found(index, null, false, pairs);
      }
      Header header = Header.of(line, delimiters, names).orElse(null);
      if (header != null && complete.test(header)) {
        return new Found(index, header, true, null);
      }
      if (incomplete == null && isUnderComment(line)) {
        return new Found(afterComment, commented, false, null);
      }
      if (header != null && incomplete == null && !header.hasNumber()) {
        incomplete = new Found(index, header, true, null);
      }
    }
    return incomplete != null ? incomplete : new Found(index, null, false, null);
  }

  /** Whether a line is a row under a header that was written as a comment. */
  private boolean isUnderComment(String line) {
    return commented != null && commented.isRow(line);
  }

  /** Takes what an aside says of the layout, and tells whether it may be the header. */
  private boolean note(String aside) {
    Matcher separator = SEPARATOR.matcher(aside);
    if (separator.matches()) {
      delimiters = separator.group(1);
    }
    // Either the first column is called #, or the mark stands in front, as NumPy writes it.
    Optional<Header> header =
        aside.startsWith("#")
            ? asHeader(aside.matches("#[,;\t|].*") ? aside : aside.substring(1))
            : Optional.empty();
    commented = header.orElse(commented);
    return header.isPresent();
  }

  /** The line as a header that could replace the present one. */
  Optional<Header> asHeader(String line) {
    return Header.of(line, delimiters, names)
        .filter(header -> complete.test(header) && !header.hasNumber());
  }
}
