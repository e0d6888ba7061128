package dev.fragmc.internal.cli;

import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.List;
import java.util.Map;

/**
 * What a question is asked of.
 *
 * @param entries the properties that were chosen
 * @param further those that other options name, in their order
 * @param saved whether it was read from a saved result
 * @param pinned the values of the parameters that leave no formula, and so became constants
 */
record Subject(
    Document document,
    List<Entry> entries,
    List<Entry> further,
    boolean saved,
    Map<String, String> pinned) {
  /** The entries that are true or false, or else those that are numbers; all if there are none. */
  static List<Entry> preferring(List<Entry> entries, boolean truthValued) {
    List<Entry> fitting =
        entries.stream().filter(entry -> entry.truthValued() == truthValued).toList();
    return fitting.isEmpty() ? entries : fitting;
  }
}
