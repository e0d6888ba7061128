package dev.fragmc.internal.language.syntax;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;

/** A position in a source; lines and columns count from 1. */
public record Place(Source source, int line, int column) {
  private static final int SHOWN = 100;

  /** Bad input, as file:line:column: cause, above the offending line. */
  public FragmcException error(String cause) {
    String text = source.line(line).replaceAll("[\\p{Cntrl}\\p{Cf}]", " ");
    int at = Math.min(column - 1, text.length());
    int from = text.length() > SHOWN ? Math.max(0, at - SHOWN / 2) : 0;
    String lead = from > 0 ? "  ..." : "  ";
    String excerpt = lead + Words.abridged(text.substring(from), SHOWN).stripTrailing();
    return Failures.input(
        this + ": " + cause + "\n" + excerpt + "\n" + " ".repeat(lead.length() + at - from) + "^");
  }

  @Override
  public String toString() {
    return source.name() + ":" + line + ":" + column;
  }

  /** The line of this place, cut short if long. */
  public String lineText() {
    String text = source.line(line);
    int from = text.length() > SHOWN ? Math.min(column - 1, text.length()) : 0;
    return Words.abridged(
        text.substring(from, Math.min(text.length(), from + SHOWN + 1)).strip(), SHOWN);
  }
}
