package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.subject.Subjects;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Predicate;

/** A number, read at single points of a line. Not thread-safe. */
final class Line {
  /** How a point lies to the valid region. */
  enum Standing {
    OUTSIDE,
    /** A transition vanishes, so only the chain tells the value. */
    EDGE,
    INSIDE
  }

  /** A chain with no more states than this is solved exactly in next to no time. */
  private static final int SMALL_CHAIN = 100;

  private final Document document;
  private final Entry entry;
  private final Formula formula;
  private final Numerics numerics;
  private final PointReader reader;

  Line(Document document, Entry entry, Point fixed, int variable, Monitor monitor) {
    this(document, entry, fixed, variable, Numerics.defaults(), monitor);
  }

  Line(
      Document document,
      Entry entry,
      Point fixed,
      int variable,
      Numerics numerics,
      Monitor monitor) {
    this.document = document;
    this.entry = entry;
    this.numerics = numerics;
    CoredForm cored = entry.finding() instanceof Entry.Cored finding ? finding.form() : null;
    Program program =
        cored != null
            ? cored.formula()
            : isPointwise()
                ? new Program(document.circuit(), Circuit.ZERO)
                : formOf(entry).program();
    formula = new Formula(program, fixed, variable, monitor);
    reader = readerOf(document, PointReader.Precision.CAREFUL);
    BitSet used = cored != null ? cored.usedParameters() : program.usedParameters();
    pointAt(Rational.ZERO).require(States.either(reader.region().parameters(), used));
  }

  private boolean isPointwise() {
    return entry.finding() instanceof Entry.Deferred;
  }

  /** The number that an entry gives or compares. */
  static Entry quantity(Document document, Entry entry) {
    if (entry.truthValued() && entry.comparison() == null) {
      formOf(entry);
    }
    return Subjects.quantity(document, entry);
  }

  static ClosedForm formOf(Entry entry) {
    if (entry.finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    if (entry.finding() instanceof Entry.Fixed fixed) {
      throw Failures.unsupported(
          "there is no formula to search, as it is "
              + fixed.value().text()
              + " wherever no further transition vanishes");
    }
    return entry
        .form()
        .orElseThrow(
            () ->
                Failures.unsupported(
                    "it has no formula to search; sweep it with fragmc eval instead"));
  }

  Document document() {
    return document;
  }

  /** With a core, this is the formula over its results; with no formula at all, 0. */
  Formula formula() {
    return formula;
  }

  boolean hasSmallChain() {
    return hasSmallChain(document);
  }

  static boolean hasSmallChain(Document document) {
    return document.chain() != null && document.chain().states() <= SMALL_CHAIN;
  }

  private PointReader readerOf(Document source, PointReader.Precision precision) {
    return new PointReader(source, precision, numerics, formula.monitor().withoutProgress());
  }

  private Point pointAt(Rational x) {
    return formula.fixed().with(formula.variable(), x.toString());
  }

  /** Fails with the reason if a point is outside the region. */
  void requireValid(Rational x) {
    reader.at(pointAt(x));
  }

  /** Fails with the reason if a point has no value. */
  void requireValue(Rational x) {
    FragmcException failure = reader.at(pointAt(x)).read(entry).failure();
    if (failure != null) {
      throw failure;
    }
  }

  Standing standing(Rational x) {
    formula.monitor().check();
    Point point = pointAt(x);
    try {
      return reader.at(point).preservesGraph() ? Standing.INSIDE : Standing.EDGE;
    } catch (FragmcException outsideTheRegion) {
      return Standing.OUTSIDE;
    }
  }

  /**
   * The value at a valid point, if it has one. On an edge, its error bound is proved.
   *
   * @throws TooClose if it cannot be found
   */
  Optional<Value> value(Rational x) {
    Optional<Value> value = read(reader, entry, x);
    if (hasSmallChain()
        && !isPointwise()
        && value.orElse(null) instanceof Value.Precise precise
        && precise.number().isRounded()
        && standing(x) == Standing.EDGE) {
      Value exact =
          readerOf(document, PointReader.Precision.EXACT).at(pointAt(x)).read(entry).value();
      return exact == null ? value : Optional.of(exact);
    }
    return value;
  }

  /**
   * Whether a valid point meets a comparison. The test throws {@link TooClose} if it cannot tell.
   */
  Predicate<Rational> test(Entry.Comparison comparison) {
    Document source = Subjects.comparing(document, entry, comparison);
    Entry requirement = source.entries().get(0);
    PointReader comparing = readerOf(source, PointReader.Precision.FAST);
    return x -> {
      Optional<Value> truth = read(comparing, requirement, x);
      if (truth.isEmpty() && read(reader, entry, x).isPresent()) {
        // There is a value, so it is the comparison that the numeric engine could not decide.
        throw new TooClose();
      }
      return truth.equals(Optional.of(new Value.Truth(true)));
    };
  }

  private Optional<Value> read(PointReader source, Entry wanted, Rational x) {
    formula.monitor().check();
    Reading reading = source.at(pointAt(x)).read(wanted);
    FragmcException failure = reading.failure();
    if (failure != null && failure.kind() != FragmcException.Kind.UNDEFINED) {
      throw failure.kind() == FragmcException.Kind.UNSUPPORTED ? new TooClose() : failure;
    }
    return Optional.ofNullable(reading.value());
  }
}
