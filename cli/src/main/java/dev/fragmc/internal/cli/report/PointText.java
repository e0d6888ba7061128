package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.file.Json;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints a point from its text, so that it reads back as the same point. */
public final class PointText {
  /** A point with more values is abridged. */
  static final int LISTED = 60;

  /** A picture states so many fixed values. */
  private static final int STATED = 32;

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
    return point.entrySet().stream().map(pair -> pair(pair.getKey(), pair.getValue())).toList();
  }

  /** A constant's value may be a truth value or an expression, which stays as it is. */
  static String pair(String name, String text) {
    try {
      return name + "=" + value(text);
    } catch (NumberFormatException noNumber) {
      return name + "=" + text;
    }
  }

  /** The constants that a result was made with, and the values at a point. */
  static Map<String, String> setting(Document document, @Nullable Point point) {
    Map<String, String> setting = new LinkedHashMap<>(document.origin().constants());
    for (int i = 0; point != null && i < document.parameters().size(); i++) {
      String text = point.text(i);
      if (text != null) {
        setting.put(document.parameters().get(i), text);
      }
    }
    return setting;
  }

  /** A line that states the fixed parameters, if there are any. */
  static List<String> fixed(Map<String, String> constants, Domain domain) {
    Map<String, String> values = new LinkedHashMap<>(constants);
    for (int i = 0; i < domain.parameters().size(); i++) {
      Domain.Range range = domain.ranges().get(i).orElse(null);
      if (range != null && range.isPoint()) {
        values.put(domain.parameters().get(i), range.low().toString());
      }
    }
    return fixed(values);
  }

  static List<String> fixed(Map<String, String> values) {
    List<String> pairs = pairs(values);
    int more = Math.max(0, pairs.size() - STATED);
    String line = "at " + String.join(", ", pairs.subList(0, pairs.size() - more));
    return pairs.isEmpty()
        ? List.of()
        : List.of(more == 0 ? line : line + " and " + Words.grouped(more) + " more");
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
