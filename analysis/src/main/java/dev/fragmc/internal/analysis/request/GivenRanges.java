package dev.fragmc.internal.analysis.request;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Ranges by name, as in {@code p=0.1:0.9,q=1/2,*=0.01:0.99}, before the parameters are known. */
public record GivenRanges(Map<String, Domain.Range> ranges) {
  public static final GivenRanges NONE = new GivenRanges(Map.of());

  /** Reads lists of {@code NAME=LOW:HIGH} and {@code NAME=VALUE}. */
  public static GivenRanges parse(List<String> lists) {
    Map<String, Domain.Range> ranges = new LinkedHashMap<>();
    for (String list : lists) {
      for (String pair : list.split(",", -1)) {
        int equals = pair.indexOf('=');
        String name = pair.substring(0, Math.max(0, equals)).strip();
        if (name.isEmpty() || pair.contains("<") || pair.contains(">")) {
          throw Failures.input(
              "expected NAME=LOW:HIGH, as in p=0.1:0.9, but found '"
                  + Words.abridged(pair, 40)
                  + (pair.matches("[\\s\\d:]+") ? "'; decimals take a point, not a comma" : "'"));
        }
        if (ranges.put(name, range(name, pair.substring(equals + 1))) != null) {
          throw Failures.input("'" + Words.abridged(name, 40) + "' is given twice");
        }
      }
    }
    return new GivenRanges(ranges);
  }

  private static Domain.Range range(String name, String text) {
    String given = Words.abridged(name + "=" + text.strip(), 60);
    String[] ends = text.replace('\u2212', '-').split(":", -1);
    if (ends.length > 2) {
      throw Failures.input(given + ": a range is LOW:HIGH, with no step");
    }
    Rational low;
    Rational high;
    try {
      low = Rational.parse(ends[0].strip());
      high = Rational.parse(ends[ends.length - 1].strip());
    } catch (NumberFormatException e) {
      throw Failures.input(
          given + ": " + e.getMessage() + (ends.length == 1 ? "; a range is LOW:HIGH" : ""));
    }
    if (low.compareTo(high) > 0) {
      throw Failures.input(given + ": the lower end comes first");
    }
    if (!Double.isFinite(high.doubleValue() - low.doubleValue())) {
      throw Failures.input(given + " goes beyond the range of a double");
    }
    return new Domain.Range(low, high);
  }

  /** These ranges, and fixed values for other names. Only one of the two may have {@code *}. */
  public GivenRanges over(Map<String, String> fixed) {
    if (fixed.containsKey(Point.OTHERS) && ranges.containsKey(Point.OTHERS)) {
      throw Failures.input("* has both a range and a fixed value; give it once");
    }
    Map<String, Domain.Range> all = new LinkedHashMap<>(ranges);
    fixed.forEach((name, text) -> all.putIfAbsent(name, range(name, text)));
    return new GivenRanges(all);
  }

  /** The ranges of a result's parameters. A range for {@code *} leaves out the ints. */
  public Domain domain(Document document) {
    Map<String, Integer> indices = Point.indices(document.parameters());
    for (String name : ranges.keySet()) {
      Optional<String> whyFixed = document.origin().whyFixed(name);
      if (whyFixed.isPresent()) {
        throw Failures.input(whyFixed.get());
      }
      if (!name.equals(Point.OTHERS)) {
        Point.indexOf(name, indices);
      }
    }
    List<Optional<Domain.Range>> all = new ArrayList<>();
    for (String name : document.parameters()) {
      Domain.Range range = ranges.getOrDefault(name, ranges.get(Point.OTHERS));
      if (range != null
          && document.integers().contains(name)
          && !(range.isPoint() && range.low().isWhole())) {
        if (ranges.containsKey(name)) {
          throw Failures.input(name + " is an int, so it takes one whole number and no range");
        }
        range = null;
      }
      all.add(Optional.ofNullable(range));
    }
    return new Domain(document.parameters(), all);
  }
}
