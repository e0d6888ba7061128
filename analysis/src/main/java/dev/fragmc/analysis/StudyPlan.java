package dev.fragmc.analysis;

import dev.fragmc.Observer;
import dev.fragmc.internal.analysis.confidence.Assessment;
import dev.fragmc.internal.analysis.confidence.Confidence;
import dev.fragmc.internal.analysis.confidence.Counts;
import dev.fragmc.internal.analysis.pareto.Front;
import dev.fragmc.internal.analysis.pareto.Pareto;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.StoredAnswer;
import dev.fragmc.internal.runtime.points.PointInput;
import dev.fragmc.runtime.Answer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link Study}, which changes only a fresh copy, and the searches they call for.
 */
final class StudyPlan {
  private final Document document;
  final Entry entry;
  final Map<String, Domain.Range> ranges = new LinkedHashMap<>();
  private final List<Demand> demands = new ArrayList<>();
  private final List<Consumer<Counts>> observations = new ArrayList<>();
  Entry.@Nullable Comparison required;
  double precision = Allowance.DEFAULT_PRECISION;
  @Nullable Double epsilon;
  Duration time = Allowance.DEFAULT_TIME;
  Observer observer = Observer.NONE;

  StudyPlan(Answer property) {
    document = stored(property).document();
    entry = stored(property).entry();
  }

  StudyPlan(StudyPlan other) {
    document = other.document;
    entry = other.entry;
    ranges.putAll(other.ranges);
    demands.addAll(other.demands);
    observations.addAll(other.observations);
    required = other.required;
    precision = other.precision;
    epsilon = other.epsilon;
    time = other.time;
    observer = other.observer;
  }

  private static StoredAnswer stored(Answer answer) {
    if (!(answer instanceof StoredAnswer stored)) {
      throw Failures.input(answer.name() + " is not from a result that fragmc made or loaded");
    }
    if (stored.entry().finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    return stored;
  }

  @SuppressWarnings("ReferenceEquality")
  private Entry sibling(Answer answer) {
    if (stored(answer).document() != document) {
      throw Failures.input(answer.name() + " is from another result than " + entry.title());
    }
    return stored(answer).entry();
  }

  static double small(String what, double value) {
    if (!(value >= 1e-15 && value < 1)) {
      throw Failures.input(what + " must be at least 1e-15 and less than 1");
    }
    return value;
  }

  List<String> parameters() {
    return document.parameters();
  }

  void demand(Answer answer, Entry.@Nullable Comparison bound) {
    demands.add(Demands.of(sibling(answer), bound, "give subjectTo a bound, such as \"<=20\""));
  }

  void observe(String parameter, Consumer<Counts> addition) {
    Point.indexOf(parameter, Point.indices(parameters()));
    addition.accept(new Counts());
    observations.add(addition);
  }

  void observe(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      Counts read =
          Counts.read(new PointInput(in, file.toString(), false, () -> {}), document, monitor());
      read.tallies()
          .forEach(
              (name, tally) ->
                  observations.add(
                      tally.timed()
                          ? all -> all.addTime(name, tally.count(), tally.exposure())
                          : all ->
                              all.addTrials(
                                  name, tally.count(), tally.exposure().floor().longValue())));
    } catch (IOException e) {
      throw Failures.io("cannot read " + file, e);
    }
  }

  private Domain domain() {
    return new GivenRanges(ranges).domain(document);
  }

  private Allowance allowance() {
    Numerics usual = Numerics.defaults();
    return new Allowance(
        precision,
        time,
        epsilon == null
            ? usual
            : new Numerics(epsilon, usual.method(), usual.resolution(), usual.threads()));
  }

  private Monitor monitor() {
    return new Monitor(observer, null);
  }

  Inquiry inquiry() {
    return new Inquiry(document, domain(), allowance(), monitor());
  }

  Demand requirement() {
    return Demands.of(entry, required, "add a bound, as in require(\">=0.99\")");
  }

  private List<Demand> demands(boolean withOwn) {
    return Stream.concat(withOwn ? Stream.of(requirement()) : Stream.empty(), demands.stream())
        .toList();
  }

  Optimum optimise(boolean greatest) {
    return inquiry().optimise(new Aim(entry, greatest), demands(required != null));
  }

  Optimum nearest(Map<String, String> point) {
    Point from = Point.of(parameters(), point);
    return inquiry().nearest(from, demands(true));
  }

  Front front(boolean greatest, Answer second, boolean secondGreatest, int steps) {
    return Pareto.of(document, domain(), allowance(), monitor())
        .front(
            new Aim(entry, greatest),
            new Aim(sibling(second), secondGreatest),
            demands(required != null),
            steps);
  }

  Assessment assess(double level) {
    Counts counts = new Counts();
    observations.forEach(addition -> addition.accept(counts));
    return Confidence.of(document, domain(), allowance(), monitor())
        .assess(entry, counts, level, required);
  }
}
