package dev.fragmc.internal.report;

import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Freedom;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Region;
import dev.fragmc.internal.runtime.file.Json;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parameters as the page offers them: where each starts, and how it moves. */
final class Controls {
  private final Document document;
  private final Domain region;
  private final Freedom freedom;
  private final BitSet needed;
  private final BitSet ofTransitions;
  private final Point start;
  private final boolean startsInside;

  /** A parameter with no value starts in the middle of its range. The start must be valid. */
  Controls(
      Document document, List<Entry> entries, Point given, GivenRanges ranges, Monitor monitor) {
    this.document = document;
    region = ranges.domain(document);
    freedom = Freedom.of(document, ranges.ranges().keySet(), monitor);
    needed = Inquiry.needed(document, entries);
    Region valid = new Region(document.circuit(), document.requirements());
    ofTransitions = valid.parameters();
    @Nullable String[] texts = given.texts();
    List<String> missing = new ArrayList<>();
    for (int i = 0; i < texts.length; i++) {
      if (texts[i] == null) {
        Optional<Domain.Range> range = region.ranges().get(i);
        texts[i] = range.map(ends -> ends.middle().toString()).orElse("0");
        if (range.isEmpty() && moves(i)) {
          missing.add(name(i));
        }
      }
    }
    if (!missing.isEmpty()) {
      throw Failures.input("the page needs a starting value or a range for " + Words.some(missing));
    }
    start = followed(Point.of(document.parameters(), texts));
    document.requireWhole(start);
    // A value that was given must not be replaced silently by the one that follows.
    valid.preservesGraph(start.with(IntStream.range(0, texts.length).toArray(), given.texts()));
    startsInside = valid.preservesGraph(start);
  }

  Point start() {
    return start;
  }

  /** Whether no transition vanishes at the start. */
  boolean startsInside() {
    return startsInside;
  }

  String name(int parameter) {
    return document.parameters().get(parameter);
  }

  /** Such as "p = 0.9, q = 0.1". */
  String describeStart() {
    return needed.stream()
        .mapToObj(i -> name(i) + " = " + start.exact()[i])
        .collect(Collectors.joining(", "));
  }

  /** Whether a parameter has a slider. */
  boolean moves(int parameter) {
    return needed.get(parameter) && freedom.isFree(parameter);
  }

  /** The parameters with sliders that decide the given ones. */
  BitSet deciding(BitSet parameters) {
    Circuit circuit = new Circuit(document.parameters(), false);
    int[] images = freedom.images().copyTo(circuit);
    return new Program(circuit, parameters.stream().map(i -> images[i]).toArray()).usedParameters();
  }

  /**
   * Whether a formula is the solution of the chain's equations wherever the sliders go. Under p+q=1
   * that follows if the two agree on an open set, which they do around a start that is inside.
   */
  boolean keepsEquations() {
    return document.conditions().isEmpty() || (freedom.keepsSums() && startsInside);
  }

  /** The start with one parameter moved, and those that follow it. */
  Point moved(int parameter, String value) {
    return followed(start.with(parameter, value));
  }

  private Point followed(Point point) {
    int[] followers =
        IntStream.range(0, document.parameters().size()).filter(i -> !freedom.isFree(i)).toArray();
    if (followers.length == 0) {
      return point;
    }
    try {
      List<Constant> values =
          ExactEvaluation.presumed(freedom.images(), point.exact(), Monitor.silent());
      return point.with(
          followers,
          IntStream.of(followers)
              .mapToObj(i -> values.get(i).value().toString())
              .toArray(String[]::new));
    } catch (ArithmeticException e) {
      throw Failures.input("at this point no values make " + Words.some(document.conditions()));
    }
  }

  /** The elasticities other than 0 at the start, from the derivatives by all parameters. */
  Map<Integer, Double> elasticities(double[] gradient, double value) {
    double[] total = gradient.clone();
    Circuit circuit = new Circuit(document.parameters(), false);
    int[] images = freedom.images().copyTo(circuit);
    for (int follower = 0; follower < total.length; follower++) {
      if (!freedom.isFree(follower)) {
        double[] slopes =
            new AccurateEvaluation(new Program(circuit, images[follower]), Monitor.silent())
                .gradient(start.doubles(), start::exact, false);
        for (int i = 0; i < total.length; i++) {
          double sum = total[i] + gradient[follower] * slopes[i];
          // What is left when derivatives cancel is mostly their error.
          total[i] = Math.abs(sum) < 1e-6 * Math.abs(total[i]) ? 0 : sum;
        }
      }
    }
    Map<Integer, Double> elasticities = new LinkedHashMap<>();
    for (int i = 0; i < total.length; i++) {
      double elasticity = total[i] * start.nearest(i) / value;
      if (moves(i) && Double.isFinite(elasticity) && elasticity != 0) {
        elasticities.put(i, elasticity);
      }
    }
    return elasticities;
  }

  Slider slider(int parameter) {
    return region
        .ranges()
        .get(parameter)
        .filter(range -> !range.isPoint())
        .map(Slider::over)
        .orElseGet(
            () ->
                Slider.around(
                    start.nearest(parameter),
                    freedom.box().lows()[parameter],
                    freedom.box().highs()[parameter],
                    document.size().continuous() && ofTransitions.get(parameter),
                    document.isInteger(parameter)));
  }

  /** The region, in which a free parameter with no range stays at its start. */
  Domain domain() {
    return slice(new BitSet());
  }

  /** The same with some parameters fixed, at the values of their ranges nearest to the start. */
  Domain slice(BitSet fixed) {
    List<Optional<Domain.Range>> ranges = new ArrayList<>(region.ranges());
    for (int i = 0; i < ranges.size(); i++) {
      Rational own = start.exact()[i];
      if (moves(i) && (fixed.get(i) || ranges.get(i).isEmpty())) {
        Rational value = ranges.get(i).map(range -> range.nearest(own)).orElse(own);
        ranges.set(i, Optional.of(new Domain.Range(value, value)));
      }
    }
    return new Domain(region.parameters(), ranges);
  }

  /** The page's data, but for the properties. */
  Map<String, Object> json() {
    Map<Slider, Integer> sliders = new LinkedHashMap<>();
    List<Object> parameters = new ArrayList<>();
    for (int i = 0; i < document.parameters().size(); i++) {
      parameters.add(
          Json.object(
              "name", name(i),
              "start", start.exact()[i].toString(),
              "scale",
                  moves(i) ? sliders.computeIfAbsent(slider(i), unused -> sliders.size()) : null,
              "needed", needed.get(i),
              "whole", document.isInteger(i)));
    }
    List<Requirement> requirements = document.requirements();
    return Json.object(
        "parameters",
        parameters,
        "scales",
        sliders.keySet().stream()
            .map(one -> Json.object("stops", one.stops(), "log", one.log()))
            .toList(),
        "images",
        Encoding.of(freedom.images()),
        "conditions",
        requirements.stream()
            .map(
                one ->
                    Json.object(
                        "kind", one.kind().name().toLowerCase(Locale.ROOT),
                        "text", EquationWriter.describe(document.circuit(), one.node())))
            .toList(),
        "guards",
        Encoding.of(
            new Program(
                document.circuit(), requirements.stream().mapToInt(Requirement::node).toArray())),
        "keepsSums",
        freedom.keepsSums(),
        "tolerance",
        Json.number(Region.SUM_TOLERANCE));
  }
}
