package dev.fragmc.internal.cli.bridge;

import dev.fragmc.Observer;
import dev.fragmc.analysis.Study;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.cli.report.CoverageReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.StoredAnswer;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Result;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Puts a request to a {@link Study}, and gives its records as JSON. */
record Questions(Result result, Request request, Observer observer) {
  private static final int MAX_DRAWN_BOXES = 100_000;

  Object answer() {
    Study study = study();
    return json(
        switch (request.text("op")) {
          case "max" -> study.maximum();
          case "min" -> study.minimum();
          case "nearest" -> study.nearest(numbers(request.named("point")));
          case "pareto" ->
              study.front(
                  request.flag("first_max"),
                  answer(request, "second"),
                  request.flag("second_max"),
                  request.whole("steps"));
          case "verify" -> study.verify();
          case "coverage" -> withMap(study.cover(request.number("share")));
          case "trends" -> study.trends();
          case "confidence" -> study.confidence(request.number("level"));
          default -> throw new IllegalArgumentException(request.text("op"));
        });
  }

  /** A coverage in one or two parameters gets the picture that {@code verify --plot} draws. */
  private Object withMap(Study.Coverage found) {
    List<String> names = result.parameters();
    int[] axes =
        found.boxes().stream()
            .limit(1)
            .flatMap(box -> box.low().keySet().stream())
            .mapToInt(names::indexOf)
            .toArray();
    if (axes.length < 1 || axes.length > 2 || found.boxes().size() > MAX_DRAWN_BOXES) {
      return Map.of("coverage", found);
    }
    List<Coverage.Cell> cells = new ArrayList<>();
    for (Study.Box box : found.boxes()) {
      Box corners = new Box(corner(box.low()), corner(box.high()));
      cells.add(new Coverage.Cell(corners, Coverage.Kind.valueOf(box.zone().name()), box.share()));
    }
    StoredAnswer own = (StoredAnswer) answer(request, "answer");
    Map<String, Domain.Range> ranges = new LinkedHashMap<>();
    request.texts("region").forEach(one -> ranges.putAll(GivenRanges.parse(List.of(one)).ranges()));
    Entry.Comparison bound =
        request.has("require") ? Demands.comparison("require", request.text("require")) : null;
    CoverageReport report =
        new CoverageReport(
            new Coverage(axes, cells, new Account(Account.Ending.SETTLED, 0, List.of(), null)),
            Demands.of(own.entry(), bound, ""),
            new GivenRanges(ranges).domain(own.document()));
    return Map.of(
        "coverage", found, "svg", PlotFile.svg(report.figure(own.document().origin().constants())));
  }

  private double[] corner(Map<String, Double> values) {
    return result.parameters().stream()
        .mapToDouble(name -> values.getOrDefault(name, 0.0))
        .toArray();
  }

  private Answer answer(Request from, String field) {
    return result.answers().get(from.whole(field));
  }

  private Study study() {
    Study study = Study.of(answer(request, "answer")).observer(observer);
    for (String ranges : request.texts("region")) {
      study = study.region(ranges);
    }
    if (request.has("require")) {
      study = study.require(request.text("require"));
    }
    if (request.has("precision")) {
      study = study.precision(request.number("precision"));
    }
    if (request.has("epsilon")) {
      study = study.epsilon(request.number("epsilon"));
    }
    if (request.has("time")) {
      study = study.time(Duration.ofNanos((long) (request.number("time") * 1e9)));
    }
    for (String text : request.texts("subject_to")) {
      Demands.Named named = Demands.named("subject_to", text);
      Entry.Comparison bound = named.bound();
      Answer other = result.answer(named.property());
      study =
          bound == null
              ? study.subjectTo(other)
              : study.subjectTo(other, bound.relation().symbol() + bound.threshold().value());
    }
    if (request.has("counts_file")) {
      study = study.counts(Path.of(request.text("counts_file")));
    }
    for (Request seen : request.parts("counts")) {
      String name = seen.text("parameter");
      long count = whole(seen, "count");
      study =
          seen.has("time")
              ? study.events(name, count, seen.number("time"))
              : study.trials(name, count, whole(seen, "trials"));
    }
    return study;
  }

  private static long whole(Request seen, String field) {
    try {
      return new BigDecimal(seen.text(field)).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw Failures.input(
          "the "
              + field
              + " of "
              + seen.text("parameter")
              + " must be a whole number, not "
              + seen.text(field));
    }
  }

  private static Map<String, Double> numbers(Map<String, String> texts) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    texts.forEach(
        (name, text) -> numbers.put(name, Point.of(List.of(name), new String[] {text}).nearest(0)));
    return numbers;
  }

  /** Records become objects, and an empty Optional is left out. */
  private static Object json(Object value) {
    Map<String, Object> object = new LinkedHashMap<>();
    if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        Object part = read(component, value);
        Optional<?> given = part instanceof Optional<?> optional ? optional : Optional.of(part);
        given.ifPresent(present -> object.put(component.getName(), json(present)));
      }
      return object;
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, part) -> object.put(json(key).toString(), json(part)));
      return object;
    } else if (value instanceof List<?> list) {
      return list.stream().map(Questions::json).toList();
    } else if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT);
    }
    return value instanceof Double number ? Json.number(number) : value;
  }

  private static Object read(RecordComponent component, Object record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the records of a study are public", e);
    }
  }
}
