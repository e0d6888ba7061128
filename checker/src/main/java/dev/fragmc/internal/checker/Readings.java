package dev.fragmc.internal.checker;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Evaluates chosen properties of a result at one point after another, within a time limit. */
public final class Readings {
  /** A decimal of at most this many digits is one that a reader would recognise. */
  private static final int SHORT_DIGITS = 8;

  private static final int ROUNDING_ULPS = 8;

  private final PointReader reader;
  private final Supplier<Gauge> gauge;
  private final Supplier<PointReader> carefulReader;
  private final List<Entry> entries;
  private final Differentiation derivatives;
  private final Monitor monitor;
  private final long solvedAtEachPoint;
  private @Nullable PointReader careful;

  /** Evaluates {@code entries} of the document, with the derivatives that are asked for. */
  public Readings(
      Document document,
      List<Entry> entries,
      Differentiation derivatives,
      PointReader.Precision precision,
      Numerics numerics,
      Monitor monitor) {
    if (precision == PointReader.Precision.FAST && !document.integers().isEmpty()) {
      numerics.sweepSteps();
    }
    reader = new PointReader(document, precision, numerics, monitor);
    carefulReader =
        () -> new PointReader(document, PointReader.Precision.CAREFUL, numerics, monitor);
    gauge = () -> new Gauge(document, entries, numerics, monitor);
    this.entries = entries;
    this.derivatives = derivatives;
    this.monitor = monitor;
    solvedAtEachPoint = entries.stream().filter(Entry::isSolvedAtEachPoint).count();
  }

  private static boolean lacksFormula(PointReader.At there, Entry entry) {
    return !there.preservesGraph() && !there.hasBoundaryFormula(entry);
  }

  /** What finds the numbers behind these readings. */
  public Gauge gauge() {
    return gauge.get();
  }

  /** The parameters without which no point is valid. */
  public BitSet needed() {
    return reader.region().parameters();
  }

  /**
   * A reading for each property. Once the time is up, only closed forms give values.
   *
   * @throws dev.fragmc.FragmcException if the point is not valid
   */
  public List<Reading> at(Point point) {
    PointReader.At there;
    try {
      there = reader.at(point);
    } catch (ArithmeticException e) {
      throw Failures.undefined("the model has no meaning at this point: " + e.getMessage());
    }
    // Second derivatives can take as long as a solve, so they too share the time.
    boolean onChain =
        solvedAtEachPoint > 0
            || derivatives.hasHessian()
            || entries.stream().anyMatch(entry -> lacksFormula(there, entry));
    boolean late = onChain && monitor.isLateBy(Duration.ZERO);
    List<Reading> readings = new ArrayList<>(entries.size());
    if (onChain && !late) {
      Visit visit = new Visit(reader, there);
      readings.addAll(
          Turns.map(
              entries,
              monitor,
              entry -> visit.read(entry, derivatives),
              (entry, failure) -> Reading.failed(failure)));
    } else {
      for (Entry entry : entries) {
        readings.add(
            late && (entry.isSolvedAtEachPoint() || lacksFormula(there, entry))
                ? Reading.failed(monitor.outOfTime())
                : there.read(entry, derivatives));
      }
    }
    for (int i = 0; i < readings.size(); i++) {
      if (readings.get(i).value() instanceof Value.Real quick
          && (entries.get(i).finding() instanceof Entry.Solved
              || there.hasBoundaryFormula(entries.get(i)))
          && narrowlyMissesShortDecimal(quick.number())
          && !there.isToTheLastDigit(entries.get(i), quick.number())) {
        readings.set(i, recomputed(entries.get(i), point, readings.get(i)));
      }
    }
    return readings;
  }

  /** Doubles give 0.7499999999999999 for 0.75. Such values are few, and worth a second look. */
  private static boolean narrowlyMissesShortDecimal(double value) {
    double size = Math.abs(value);
    if (!(size > 1e-14 && size < 1e8)) {
      return false;
    }
    double scale = Math.pow(10, SHORT_DIGITS - 1 - Math.floor(Math.log10(size)));
    double nearest = Math.rint(size * scale) / scale;
    return nearest != size && Math.abs(nearest - size) <= ROUNDING_ULPS * Math.ulp(size);
  }

  private Reading recomputed(Entry entry, Point point, Reading quick) {
    careful = careful != null ? careful : carefulReader.get();
    Reading again = careful.at(point).read(entry);
    Value value = again.value();
    return value == null
        ? quick
        : quick.withValue(
            new Value.Real(value.toDouble()),
            // The first bound was for another number, and this one is rounded once more.
            again.errorBound() == 0 ? 0 : again.errorBound() + Math.ulp(value.toDouble()));
  }

  /** Whether closed forms stand beside properties that are solved anew at each point. */
  public boolean areMixed() {
    return solvedAtEachPoint > 0 && entries.stream().anyMatch(entry -> entry.form().isPresent());
  }
}
