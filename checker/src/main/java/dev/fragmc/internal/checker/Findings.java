package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A document, and a reading for each of its entries. */
public record Findings(Document document, List<Reading> readings) {
  /** The equations of a smaller formula are written in no time. */
  private static final int QUICK_OPERATIONS = 20_000;

  private static final String UNWRITTEN =
      "its equations could not be written within the time limit";

  /** Whether some property has a value, a formula, or a chain to be evaluated on later. */
  public boolean answersAnything() {
    return IntStream.range(0, readings.size())
        .anyMatch(
            i -> {
              Entry.Finding finding = document.entries().get(i).finding();
              return finding instanceof Entry.Deferred
                  ? readings.get(i).failure() == null || readings.get(i).value() != null
                  : !(finding instanceof Entry.Failed);
            });
  }

  /**
   * Writes out the equations, the shortest first, so that a huge formula cannot keep the others
   * from being saved. One that is not written in time keeps its value, and is left to the chain.
   */
  public Findings withEquations(Monitor run, Duration grace) {
    if (run.limit().isEmpty()) {
      return this;
    }
    // Putting equations in a file takes about as long as writing them out, so that gets the rest.
    Monitor monitor = run.withGrace(grace.minusNanos(run.withGrace(grace).nanosLeft() * 3 / 5));
    List<Entry> entries = new ArrayList<>(document.entries());
    List<Reading> outcomes = new ArrayList<>(readings);
    List<Integer> large =
        IntStream.range(0, entries.size())
            .filter(i -> operations(entries.get(i)) > QUICK_OPERATIONS)
            .boxed()
            .sorted(Comparator.comparingLong(i -> operations(entries.get(i))))
            .toList();
    for (int index : large) {
      Entry entry = entries.get(index);
      try {
        monitor.check();
        ClosedForm form = entry.form().orElseThrow();
        monitor.within(form::system);
        monitor.within(form::stableSystem);
      } catch (FragmcException late) {
        outcomes.set(
            index,
            outcomes.get(index).withFailure(Failures.limit(UNWRITTEN + "; raise --timeout")));
        entries.set(
            index,
            new Entry(
                entry.name(),
                entry.property(),
                entry.truthValued(),
                new Entry.Deferred(UNWRITTEN),
                entry.query(),
                List.of()));
      }
    }
    return new Findings(document.withEntries(entries), outcomes);
  }

  /** Where no result is saved, a property that waits for a point has no answer. */
  public Findings withoutChain() {
    List<Reading> outcomes = new ArrayList<>(readings);
    for (int i = 0; i < outcomes.size(); i++) {
      if (outcomes.get(i).awaitsPoint()
          && document.entries().get(i).finding() instanceof Entry.Deferred deferred) {
        outcomes.set(
            i,
            Reading.failed(
                Failures.unsupported(
                    "there is no closed form, because "
                        + deferred.reason()
                        + "; give a point with --at, or save the result with --out for fragmc"
                        + " eval")));
      }
    }
    return new Findings(document, outcomes);
  }

  private static long operations(Entry entry) {
    return entry.form().map(form -> form.program().operations()).orElse(0);
  }
}
