package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import java.util.List;

/** The exit code of a run in which properties may fail one by one. */
final class Outcome {
  private Outcome() {}

  /** Reports each failure on the error stream, and gives the code for the worst. */
  static int of(List<Entry> entries, List<Reading> readings, Terminal terminal) {
    return of(entries, readings, "was not answered", terminal);
  }

  static int of(List<Entry> entries, List<Reading> readings, String shortfall, Terminal terminal) {
    terminal.out().flush();
    int code = 0;
    for (int i = 0; i < readings.size(); i++) {
      FragmcException failure = readings.get(i).failure();
      if (failure != null) {
        terminal.error(
            Words.abridged(entries.get(i).title(), 60)
                + (" " + shortfall + ": ")
                + failure.getMessage());
        code = Math.max(code, Main.exitCode(failure));
      }
    }
    return code;
  }
}
