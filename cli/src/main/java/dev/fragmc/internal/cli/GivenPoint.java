package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.points.Grid;
import dev.fragmc.internal.runtime.points.PointFile;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The values that {@code --at} and {@code --at-file} give together. */
final class GivenPoint {
  static final GivenPoint NONE = new GivenPoint(List.of(), Map.of(), false);

  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, String> places = new HashMap<>();
  private final boolean present;
  private String option = "--at";

  /** Values typed after {@code --at} override the lines of the file. */
  GivenPoint(List<PointFile.Assignment> lines, Map<String, String> typed, boolean present) {
    this.present = present;
    for (PointFile.Assignment line : lines) {
      if (!typed.containsKey(line.name())) {
        values.put(line.name(), line.text());
        places.put(line.name(), line.place());
      }
    }
    values.putAll(typed);
  }

  /** These values, and over them those of a region that fixes parameters too. */
  GivenPoint under(GivenRanges region) {
    GivenPoint both = new GivenPoint(List.of(), values, present);
    both.places.putAll(places);
    region
        .ranges()
        .forEach(
            (name, range) -> {
              if (range.isPoint() && !name.equals(Point.OTHERS)) {
                both.values.put(name, range.low().toString());
                both.places.put(name, "--region");
              } else if (!name.equals(Point.OTHERS)) {
                both.values.remove(name);
              }
            });
    return both;
  }

  /** Names the option that gave it, for messages. */
  GivenPoint of(String name) {
    option = name;
    return this;
  }

  /** Whether either option was used. */
  boolean isPresent() {
    return present;
  }

  /** The text of each value by name, which may be {@link Point#OTHERS}. */
  Map<String, String> values() {
    return values;
  }

  /** The names that are spelt out. */
  List<String> names() {
    return values.keySet().stream().filter(name -> !name.equals(Point.OTHERS)).toList();
  }

  /** Where a name was given, to start a message with. */
  String place(String name) {
    return places.getOrDefault(name, option);
  }

  /** The one point, leaving out the {@code pinned} names, which are no parameters any more. */
  Point point(List<String> parameters, Set<String> pinned) {
    Grid grid = grid(parameters, List.of(), pinned);
    if (!grid.axes().isEmpty()) {
      throw Failures.input(
          option + " takes one point here; fragmc check and fragmc eval take ranges");
    }
    return grid.base();
  }

  Grid grid(List<String> parameters, List<String> integers, Set<String> pinned) {
    Map<String, String> open = new LinkedHashMap<>(values);
    open.keySet().removeIf(pinned::contains);
    Map<String, Integer> indices = Point.indices(parameters);
    for (String name : names()) {
      if (!pinned.contains(name)) {
        blaming(place(name), () -> Point.indexOf(name, indices));
      }
    }
    return blaming(option, () -> new Grid(parameters, integers, open));
  }

  /** Puts the place before the message of any failure. */
  static <T> T blaming(String place, Supplier<T> work) {
    try {
      return work.get();
    } catch (FragmcException e) {
      throw Failures.input(place + ": " + e.getMessage());
    }
  }
}
