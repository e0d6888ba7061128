package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.common.Failures;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A text, and the name under which messages refer to it. */
public final class Source {
  private final String name;
  private final String text;
  private final @Nullable Boolean continuous;
  private int @Nullable [] lineStarts;

  public Source(String name, String text) {
    this(name, text, null);
  }

  private Source(String name, String text, @Nullable Boolean continuous) {
    this.continuous = continuous;
    this.name = name;
    this.text = text;
  }

  /** The same model, which the user says is of a type: dtmc or ctmc. */
  public Source ofType(String type) {
    if (!type.equalsIgnoreCase("dtmc") && !type.equalsIgnoreCase("ctmc")) {
      throw Failures.input("a model's type is dtmc or ctmc, not '" + type + "'");
    }
    return new Source(name, text, type.equalsIgnoreCase("ctmc"));
  }

  /** Whether the user says that this model is a CTMC, if they say anything. */
  public Optional<Boolean> statedContinuous() {
    return Optional.ofNullable(continuous);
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
