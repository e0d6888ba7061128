package dev.fragmc.internal.language.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A text, and the name under which messages refer to it. */
public final class Source {
  private final String name;
  private final String text;
  private @Nullable List<String> lines;

  public Source(String name, String text) {
    this.name = name;
    this.text = text;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** A line by its number from 1, or nothing past the end. */
  synchronized String line(int number) {
    if (lines == null) {
      lines = text.lines().toList();
    }
    return number <= lines.size() ? lines.get(number - 1) : "";
  }
}
