package dev.fragmc.internal.cli;

import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.List;

/**
 * What a question is asked of.
 *
 * @param entries the properties that were chosen
 * @param further those that other options name, in their order
 * @param saved whether it was read from a saved result
 */
record Subject(Document document, List<Entry> entries, List<Entry> further, boolean saved) {
  /** The entries that are true or false, or else those that are numbers; all if there are none. */
  static List<Entry> preferring(List<Entry> entries, boolean truthValued) {
    List<Entry> fitting =
        entries.stream().filter(entry -> entry.truthValued() == truthValued).toList();
    return fitting.isEmpty() ? entries : fitting;
  }
}
