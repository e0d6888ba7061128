package dev.fragmc.internal.checker;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Compared;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the number behind each reading, for a picture. A requirement with no formula is read as
 * true or false alone, so its number costs a second solve.
 */
public final class Gauge {
  /** A number, which is NaN where there is none, and what it is compared with. */
  public record Level(double value, Entry.@Nullable Comparison comparison) {
    public static final Level NONE = new Level(Double.NaN, null);
  }

  /** How the number of one requirement is read. */
  private record Probe(Readings readings, Entry.Comparison comparison) {}

  private final Document document;
  private final List<Entry> entries;
  private final Numerics numerics;
  private final Monitor monitor;
  private final Map<Integer, Optional<Probe>> probes = new HashMap<>();

  public Gauge(Document document, List<Entry> entries, Numerics numerics, Monitor monitor) {
    this.document = document;
    this.entries = entries;
    this.numerics = numerics;
    this.monitor = monitor;
  }

  /** A level for each of the entries' readings; what compares no one number is 1 or 0. */
  public List<Level> levels(@Nullable Point point, List<Reading> readings) {
    return IntStream.range(0, readings.size())
        .mapToObj(index -> level(index, point, readings.get(index)))
        .toList();
  }

  private Level level(int index, @Nullable Point point, Reading reading) {
    Entry entry = entries.get(index);
    if (reading.quantity() != null && entry.comparison() != null) {
      return new Level(reading.quantity().toDouble(), entry.comparison());
    }
    if (reading.value() instanceof Value.Truth
        && (point != null || document.parameters().isEmpty())) {
      Probe probe = probes.computeIfAbsent(index, unused -> probe(entry)).orElse(null);
      if (probe != null) {
        Point at = point != null ? point : Point.of(List.of(), Map.of());
        return new Level(number(probe.readings().at(at).get(0)), probe.comparison());
      }
    }
    return new Level(number(reading), null);
  }

  private static double number(Reading reading) {
    return reading.value() == null ? Double.NaN : reading.value().toDouble();
  }

  private Optional<Probe> probe(Entry entry) {
    if (entry.query() == null || document.chain() == null) {
      return Optional.empty();
    }
    Compared compared = Compared.of(entry.query(), document.chain());
    Entry number =
        new Entry(
            entry.name(),
            entry.property(),
            false,
            new Entry.Deferred("it is read for a picture"),
            compared.quantity(),
            List.of());
    return Optional.ofNullable(compared.comparison())
        .map(
            comparison ->
                new Probe(
                    new Readings(
                        document,
                        List.of(number),
                        Differentiation.NONE,
                        PointReader.Precision.FAST,
                        numerics,
                        monitor),
                    comparison));
  }
}
