package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.code.CompiledFormula;
import dev.fragmc.internal.runtime.code.CoredFormula;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Formula;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An entry behind the public API. */
public final class StoredAnswer implements Answer {
  private final Document document;
  private final Entry entry;
  private @Nullable PointReader reader;
  private @Nullable Formula formula;

  StoredAnswer(Document document, Entry entry) {
    this.document = document;
    this.entry = entry;
  }

  public Document document() {
    return document;
  }

  public Entry entry() {
    return entry;
  }

  @Override
  public String name() {
    return entry.title();
  }

  @Override
  public Optional<String> error() {
    return entry.finding() instanceof Entry.Failed failed
        ? Optional.of(failed.failure().getMessage())
        : Optional.empty();
  }

  @Override
  public synchronized Optional<Formula> formula() {
    if (formula == null) {
      formula =
          entry.finding() instanceof Entry.Cored cored
              ? new CoredFormula(cored.form())
              : entry.form().map(form -> new CompiledFormula(form.program())).orElse(null);
    }
    return Optional.ofNullable(formula);
  }

  @Override
  public double valueAt(Map<String, ? extends Number> point) {
    Value value = requireNonNull(read(point, Differentiation.NONE).value());
    if (value instanceof Value.Truth) {
      throw Failures.input(name() + " is true or false; use holdsAt");
    }
    return numberOf(entry, value);
  }

  static double numberOf(Entry entry, Value value) {
    if (value instanceof Value.Range) {
      throw Failures.undefined(
          entry.title()
              + " is the range "
              + value.text()
              + ", not one number; ask for its ends with filter(min, ...) and filter(max, ...)");
    }
    return value.toDouble();
  }

  @Override
  public double errorBoundAt(Map<String, ? extends Number> point) {
    return read(point, Differentiation.NONE).errorBound();
  }

  @Override
  public boolean holdsAt(Map<String, ? extends Number> point) {
    if (read(point, Differentiation.NONE).value() instanceof Value.Truth truth) {
      return truth.holds();
    }
    throw Failures.input(name() + " is a number; use valueAt");
  }

  @Override
  public Map<String, Double> gradientAt(Map<String, ? extends Number> point) {
    double[] gradient = gradientOf(entry, read(point, Differentiation.GRADIENT));
    Map<String, Double> named = new LinkedHashMap<>();
    for (int i = 0; i < gradient.length; i++) {
      named.put(document.parameters().get(i), gradient[i]);
    }
    document.integers().forEach(named::remove);
    return named;
  }

  @Override
  public Map<String, Map<String, Double>> hessianAt(
      Map<String, ? extends Number> point, String... parameters) {
    Differentiation wanted = new Differentiation(2, List.of(parameters));
    wanted.fixedAmong(document.parameters(), "name those that are wanted");
    Hessian hessian = read(point, wanted).hessian();
    if (hessian == null) {
      throw Failures.undefined(
          name() + " has no second derivatives, as its value is not a finite number");
    }
    return hessian.named(document.parameters(), number -> number);
  }

  static double[] gradientOf(Entry entry, Reading reading) {
    if (reading.gradient() == null) {
      throw Failures.undefined(
          entry.title() + " has no gradient, as its value is not a finite number");
    }
    return reading.gradient();
  }

  Numerics numerics() {
    Numerics numerics = Numerics.defaults();
    if (!document.integers().isEmpty()) {
      numerics.sweepSteps();
    }
    return numerics;
  }

  private synchronized Reading read(Map<String, ? extends Number> values, Differentiation wanted) {
    Map<String, String> texts = new HashMap<>();
    values.forEach((name, value) -> texts.put(name, value.toString()));
    reader =
        reader != null
            ? reader
            : new PointReader(document, PointReader.Precision.FAST, numerics(), Monitor.silent());
    PointReader.At there = reader.at(Point.of(document.parameters(), texts));
    Reading reading = there.read(entry, wanted);
    if (reading.failure() != null) {
      throw reading.failure();
    }
    return reading;
  }
}
