package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.file.Json;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prints a point from its text, so that it reads back as the same point. */
public final class PointText {
  /** A point with more values is abridged. */
  static final int LISTED = 60;

  private PointText() {}

  /** A decimal, or a fraction where there is none. */
  static String value(String text) {
    Rational value = Rational.parse(text);
    try {
      return Numbers.text(value.toDecimal(MathContext.UNLIMITED));
    } catch (ArithmeticException endless) {
      return value.toString();
    }
  }

  /** A number, or a string for a fraction. */
  static Object json(String text) {
    String value = value(text);
    return value.contains("/") ? value : new Json.Digits(value);
  }

  static Map<String, Object> json(Map<String, String> point) {
    Map<String, Object> json = new LinkedHashMap<>();
    point.forEach((name, text) -> json.put(name, json(text)));
    return json;
  }

  /** {@code NAME=VALUE} for each value. */
  public static List<String> pairs(Map<String, String> point) {
    return point.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + value(pair.getValue()))
        .toList();
  }

  /** A line that states the fixed parameters, if there are any. */
  static List<String> fixed(Domain domain) {
    List<String> pairs = new ArrayList<>();
    for (int i = 0; i < domain.parameters().size(); i++) {
      Domain.Range range = domain.ranges().get(i).orElse(null);
      if (range != null && range.isPoint()) {
        pairs.add(domain.parameters().get(i) + "=" + value(range.low().toString()));
      }
    }
    return pairs.isEmpty() ? List.of() : List.of("at " + Words.some(pairs));
  }

  /** The point as {@code --at} takes it, unless it is too long. */
  static String line(Map<String, String> point) {
    List<String> pairs = pairs(point);
    return pairs.isEmpty()
        ? "any point"
        : pairs.size() <= LISTED
            ? String.join(",", pairs)
            : Words.some(pairs) + " (--out-point FILE saves all, for --at-file)";
  }
}
