package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.subject.Subjects;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Region;
import dev.fragmc.internal.runtime.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads points with the ordinary evaluator, so that what is reported is what {@code eval} gives.
 */
final class Judge {
  private final Numerics numerics;
  private final Monitor monitor;
  private final Region region;
  private final Entry number;
  private final PointReader reader;
  private final List<Function<Point, Optional<Boolean>>> tests;
  private @Nullable FragmcException failure;

  Judge(
      Document document,
      Subject subject,
      List<Subject.Limit> limits,
      Numerics numerics,
      Monitor monitor) {
    this.numerics = numerics;
    this.monitor = monitor;
    region = new Region(document.circuit(), document.requirements());
    number = subject.number();
    reader = readerOf(subject.document());
    tests = limits.stream().map(this::test).toList();
  }

  private PointReader readerOf(Document document) {
    return new PointReader(document, PointReader.Precision.FAST, numerics, monitor);
  }

  /** Whether a point meets a limit, decided as finely as that needs; empty if it cannot be. */
  Function<Point, Optional<Boolean>> test(Subject.Limit limit) {
    Subject subject = limit.subject();
    Document document =
        subject.number().truthValued()
            ? subject.document().withEntries(List.of(subject.number()))
            : Subjects.comparing(
                subject.document(),
                subject.number(),
                new Entry.Comparison(limit.relation(), limit.threshold()));
    PointReader own = readerOf(document);
    return point ->
        read(own, document.entries().get(0), point).map(there -> there.value().toDouble() == 1);
  }

  /** The number at a point, if that is valid and meets the limits. */
  Optional<Witness> witness(Point point) {
    return isValid(point) && tests.stream().allMatch(test -> test.apply(point).orElse(false))
        ? read(reader, number, point)
        : Optional.empty();
  }

  private boolean isValid(Point point) {
    try {
      region.preservesGraph(point);
      return true;
    } catch (FragmcException outside) {
      return false;
    }
  }

  private Optional<Witness> read(PointReader source, Entry entry, Point point) {
    Reading reading = at(source, point).map(there -> there.read(entry)).orElse(Reading.NONE);
    passOnLimit(reading);
    failure = failure != null ? failure : reading.failure();
    return Optional.ofNullable(reading.value())
        .filter(value -> !(value instanceof Value.Range))
        .map(value -> new Witness(point, value, reading.errorBound()));
  }

  /** The first reason why a valid point had no value. */
  Optional<FragmcException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Empty if the point is not valid. */
  static Optional<PointReader.At> at(PointReader reader, Point point) {
    try {
      return Optional.of(reader.at(point));
    } catch (FragmcException outside) {
      return Optional.empty();
    }
  }

  /** A reading that was cut short says nothing of its point. */
  static void passOnLimit(Reading reading) {
    FragmcException failure = reading.failure();
    if (failure != null && failure.kind() == FragmcException.Kind.LIMIT) {
      throw failure;
    }
  }
}
