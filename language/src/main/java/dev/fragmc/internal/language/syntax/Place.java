package dev.fragmc.internal.language.syntax;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;

/** A position in a source, by the number of characters before it. */
public record Place(Source source, int offset) {
  private static final int SHOWN = 100;

  /** The line, from 1. */
  public int line() {
    return source.lineAt(offset);
  }

  /** The column, from 1. */
  public int column() {
    return offset - source.lineStart(line()) + 1;
  }

  /** Bad input, as file:line:column: cause, above the offending line. */
  public FragmcException error(String cause) {
    String text =
        source
            .text()
            .substring(source.lineStart(line()), source.lineEnd(line()))
            .replaceAll("[\\p{Cntrl}\\p{Cf}]", " ");
    int at = column() - 1;
    int from = text.length() > SHOWN ? Math.max(0, at - SHOWN / 2) : 0;
    String lead = from > 0 ? "  ..." : "  ";
    String excerpt = lead + Words.abridged(text.substring(from), SHOWN).stripTrailing();
    return Failures.input(
        this + ": " + cause + "\n" + excerpt + "\n" + " ".repeat(lead.length() + at - from) + "^");
  }

  @Override
  public String toString() {
    return source.name() + ":" + line() + ":" + column();
  }

  /** The line of this place, cut short if long. */
  public String lineText() {
    int start = source.lineStart(line());
    int end = source.lineEnd(line());
    int from = end - start > SHOWN ? offset : start;
    return Words.abridged(
        source.text().substring(from, Math.min(end, from + SHOWN + 1)).strip(), SHOWN);
  }
}
