package dev.fragmc.internal.language.syntax;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A text, and the name under which messages refer to it. */
public final class Source {
  private final String name;
  private final String text;
  private int @Nullable [] lineStarts;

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

  /** The number, from 1, of the line that holds a character. */
  int lineAt(int offset) {
    int found = Arrays.binarySearch(lineStarts(), offset);
    return found >= 0 ? found + 1 : ~found;
  }

  int lineStart(int number) {
    return lineStarts()[number - 1];
  }

  int lineEnd(int number) {
    int[] starts = lineStarts();
    return number < starts.length ? starts[number] - 1 : text.length();
  }

  /** Only messages need lines, so they are found on demand. */
  private synchronized int[] lineStarts() {
    if (lineStarts == null) {
      IntArrayList starts = IntArrayList.of(0);
      for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
        starts.add(end + 1);
      }
      lineStarts = starts.toIntArray();
    }
    return lineStarts;
  }
}
