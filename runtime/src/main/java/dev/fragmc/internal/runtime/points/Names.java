package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds parameters by name, in a time that does not grow with their number. */
final class Names {
  private final List<String> parameters;
  private final Map<String, Integer> indices;
  private final Map<String, List<String>> inAnyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final int perRow;

  Names(List<String> parameters) {
    this(parameters, parameters.size());
  }

  /** Names of which a whole row need not fill more than so many. */
  Names(List<String> parameters, int perRow) {
    this.perRow = perRow;
    this.parameters = parameters;
    indices = Point.indices(parameters);
  }

  int perRow() {
    return perRow;
  }

  String get(int index) {
    return parameters.get(index);
  }

  /** The index of the parameter with just this name, or -1. */
  int indexOf(String name) {
    return indices.getOrDefault(name, -1);
  }

  boolean contains(String name) {
    return indices.containsKey(name);
  }

  /** The parameter with this name, or those with it in another case that are not {@code taken}. */
  List<String> candidates(String name, List<String> taken) {
    if (contains(name)) {
      return List.of(name);
    }
    if (inAnyCase.isEmpty()) {
      parameters.forEach(one -> inAnyCase.computeIfAbsent(one, key -> new ArrayList<>(1)).add(one));
    }
    return inAnyCase.getOrDefault(name, List.of()).stream()
        .filter(one -> !taken.contains(one))
        .toList();
  }
}
