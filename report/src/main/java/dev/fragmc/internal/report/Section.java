package dev.fragmc.internal.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.subject.Subjects;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Exits;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.Json;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.MathContext;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the page says of one property. Its stages add to it, so a run that is stopped keeps the
 * rest.
 */
final class Section {
  /** A longer formula would make the page large and its sliders slow. */
  private static final int MAX_STEPS = 100_000;

  /** The intervals of a longer formula may grow too wide, so its curves are computed too. */
  private static final int SURE_STEPS = 20_000;

  private static final int MAX_TRANSITIONS = 50_000;
  private static final int MAX_EQUATIONS = 200;
  private static final int MAX_EXPRESSION = 1_500;
  private static final int MAX_CURVES = 16;

  private final Document document;
  private final Entry entry;
  private final Controls controls;
  private final Monitor monitor;
  private final Map<String, Object> fields = new ConcurrentHashMap<>();
  private final List<Object> samples = new CopyOnWriteArrayList<>();
  private final Entry number;
  private final Entry.@Nullable Comparison comparison;
  private final @Nullable Program formula;
  private final BitSet used;

  /** Whether the starting value holds wherever no transition vanishes. */
  private final boolean constant;

  private final Numerics numerics;
  private final PointReader reader;

  /** The property as true or false, with its reader, if it has a threshold. */
  private final @Nullable Judge judge;

  private Map<Integer, Double> elasticities = Map.of();
  private volatile @Nullable FragmcException failure;

  private record Judge(Entry entry, PointReader reader) {}

  Section(Page page, Entry entry, Controls controls, Monitor monitor) {
    document = page.document();
    numerics = page.allowance().numerics();
    this.entry = entry;
    this.controls = controls;
    this.monitor = monitor;
    Demand demand = numberOf(entry);
    number = demand.entry();
    comparison = entry.truthValued() ? demand.comparison() : page.required();
    reader = readerOf(document);
    if (comparison == null || entry.truthValued()) {
      judge = comparison == null ? null : new Judge(entry, reader);
    } else {
      Document comparing = Subjects.comparing(document, number, comparison);
      judge = new Judge(comparing.entries().get(0), readerOf(comparing));
    }
    formula =
        number
            .form()
            .map(ClosedForm::program)
            .filter(steps -> steps.size() <= MAX_STEPS)
            .orElse(null);
    used =
        controls.deciding(
            formula != null ? formula.usedParameters() : Inquiry.needed(document, List.of(entry)));
    constant = number.finding() instanceof Entry.Fixed && controls.startsInside();
    if (entry.finding() instanceof Entry.Failed failed) {
      failure = failed.failure();
      fields.put("error", failed.failure().getMessage());
    } else {
      describe();
    }
  }

  private PointReader readerOf(Document source) {
    return new PointReader(source, PointReader.Precision.FAST, numerics, monitor);
  }

  /** A property that compares no one number stands for itself. */
  private Demand numberOf(Entry property) {
    try {
      return Inquiry.numberOf(document, property);
    } catch (FragmcException noNumber) {
      return new Demand(property, null);
    }
  }

  private void describe() {
    fields.put("constant", constant);
    if (comparison != null) {
      fields.put(
          "requirement",
          Json.object(
              "text", words(comparison),
              "threshold", Encoding.of(comparison.threshold()),
              "holds", IntStream.of(-1, 0, 1).mapToObj(comparison.relation()::holds).toList()));
    }
    if (formula == null) {
      fields.put(
          "remark",
          number.finding() instanceof Entry.Deferred deferred
              ? "It has no formula, as " + deferred.reason() + "."
              : number.finding() instanceof Entry.Cored cored
                  ? "It is solved numerically, as " + cored.reason() + "."
                  : number.form().isPresent()
                      ? "Its formula is too long for this page."
                      : "It is the same at every point at which no transition vanishes.");
      return;
    }
    fields.put("formula", Encoding.of(formula));
    LabelledChain chain = document.chain();
    if (chain != null
        && number.query() != null
        && controls.keepsEquations()
        && chain.chain().matrix().entries() <= MAX_TRANSITIONS) {
      BitSet undecided = Exits.undecided(chain, number.query());
      fields.putAll(undecided == null ? Map.of() : Encoding.exits(chain, undecided));
    }
    EquationSystem system = number.form().orElseThrow().system();
    List<EquationSystem.Definition> all = system.equations();
    int hidden = Math.max(0, all.size() - MAX_EQUATIONS);
    fields.put(
        "equations",
        Stream.concat(
                all.stream().skip(hidden),
                Stream.of(new EquationSystem.Definition("value", system.formula())))
            .map(one -> List.of(one.name(), Words.abridged(one.expression(), MAX_EXPRESSION)))
            .toList());
    fields.put(
        "remark",
        (hidden == 0
                ? ""
                : "The first "
                    + Words.count(hidden, "equation")
                    + " are left out; fragmc export writes all. ")
            + (system.exact() ? "" : "Some constants are rounded. ")
            + "The equations hold where no transition has the probability or rate 0.");
  }

  /** Such as "≥ 0.99". */
  static String words(Entry.Comparison comparison) {
    return comparison
            .relation()
            .symbol()
            .replace(">=", "\u2265")
            .replace("<=", "\u2264")
            .replace("!=", "\u2260")
        + " "
        + comparison.threshold();
  }

  /** Solves the property at the start. */
  void readStart() {
    monitor.phase("solving at the point");
    fields.put("start", sample(controls.start(), true));
    if (number.truthValued() || number.finding() instanceof Entry.Fixed) {
      return;
    }
    Reading reading = reader.at(controls.start()).readWithGradient(number);
    if (reading.gradient() != null && requireNonNull(reading.value()).toDouble() != 0) {
      elasticities = controls.elasticities(reading.gradient(), reading.value().toDouble());
      fields.put(
          "elasticities",
          ranked().stream()
              .filter(elasticities::containsKey)
              .limit(MAX_CURVES)
              .map(i -> List.of(i, Json.number(requireNonNull(elasticities.get(i)))))
              .toList());
    }
    monitor.check();
  }

  /** The parameters that the value may depend on, the most influential first. */
  List<Integer> ranked() {
    return used.stream()
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(elasticities.getOrDefault(i, 0.0))))
        .toList();
  }

  /**
   * Solves it along the sliders, from coarse to fine while there is time. A formula needs that only
   * at their ends, where it may not hold.
   */
  void readCurves(Duration time) {
    long begun = System.nanoTime();
    boolean onlyEnds = (formula != null && formula.size() <= SURE_STEPS) || constant;
    // A parameter that is not in a formula can still matter where it makes a transition vanish.
    Stream<Integer> others =
        IntStream.range(0, onlyEnds ? document.parameters().size() : 0)
            .boxed()
            .filter(controls::moves);
    List<Integer> axes =
        Stream.concat(ranked().stream(), others).distinct().limit(MAX_CURVES).toList();
    Set<List<Integer>> done = new HashSet<>();
    for (int parts = 1; parts <= (onlyEnds ? 1 : 128); parts *= 2) {
      for (int axis : axes) {
        List<String> stops = controls.slider(axis).stops();
        for (int part = 0; part <= parts && !stops.isEmpty(); part++) {
          monitor.phase("computing the curves");
          int at = part * (stops.size() - 1) / parts;
          if (System.nanoTime() - begun < time.toNanos() && done.add(List.of(axis, at))) {
            readStop(axis, stops.get(at), onlyEnds);
          }
        }
      }
    }
  }

  private void readStop(int axis, String stop, boolean onlyBoundary) {
    try {
      Point point = controls.moved(axis, stop);
      if (!reader.region().preservesGraph(point) || !onlyBoundary) {
        samples.add(List.of(axis, stop, sample(point, false)));
      }
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.INPUT) {
        throw e;
      }
      samples.add(List.of(axis, stop, Map.of()));
    }
  }

  private Map<String, Object> sample(Point point, boolean counts) {
    Reading truth = judge == null ? null : judge.reader().at(point).read(judge.entry());
    Reading reading =
        truth != null && truth.quantity() != null ? truth : reader.at(point).read(number);
    FragmcException fault =
        truth != null && truth.failure() != null ? truth.failure() : reading.failure();
    if (fault != null) {
      monitor.check();
      failure = counts ? fault : failure;
    }
    return Encoding.sample(reading, truth != null ? truth : reading);
  }

  Entry entry() {
    return entry;
  }

  /** What is required of the property, if anything. */
  Optional<Demand> demand() {
    return entry.truthValued() || comparison != null
        ? Optional.of(new Demand(entry, entry.truthValued() ? entry.comparison() : comparison))
        : Optional.empty();
  }

  /** Adds the region or the fragments. */
  void add(String key, Part part) {
    fields.put(key, part.json());
  }

  /** Runs a stage, unless the property has no answer at all. */
  Section attempt(Consumer<Section> stage) {
    try {
      if (!fields.containsKey("error")) {
        stage.accept(this);
      }
      return this;
    } catch (FragmcException e) {
      return fail(e);
    }
  }

  Section fail(FragmcException cause) {
    failure = failure != null ? failure : cause;
    fields.putIfAbsent("shortfall", "Not finished: " + Failures.firstLine(cause));
    return this;
  }

  Reading outcome() {
    FragmcException cause = failure;
    return cause == null ? Reading.NONE : Reading.failed(cause);
  }

  /** The starting value in words, for a viewer that runs no script. */
  String summary() {
    Map<?, ?> start = (Map<?, ?>) fields.getOrDefault("start", Map.of());
    Object value =
        start.get("number") instanceof List<?> pair
            ? "about "
                + Numbers.text(Rational.parse((String) pair.get(0)).toDecimal(new MathContext(8)))
            : start.get("text");
    return entry.title()
        + ": "
        + (value == null ? "not answered" : value)
        + (comparison != null && start.get("holds") instanceof Boolean holds
            ? "; the requirement " + words(comparison) + (holds ? " is met" : " is not met")
            : "");
  }

  Map<String, Object> json() {
    Map<String, Object> json = new TreeMap<>(fields);
    json.putAll(
        Json.object(
            "name",
            entry.name(),
            "text",
            entry.property(),
            "used",
            IntArrayList.toList(used.stream()),
            "samples",
            List.copyOf(samples)));
    return json;
  }
}
