package dev.fragmc.internal.numerics.linear;

import java.util.HashMap;
import java.util.Map;

/** The solutions at the last point, from which iterations at the next one start. */
final class Starts {
  private final Map<String, double[]> byName = new HashMap<>();

  /** The values of that name, or none. */
  double[] get(String name) {
    return byName.getOrDefault(name, new double[0]);
  }

  void put(String name, double[] values) {
    if (Double.isFinite(Vectors.largest(values))) {
      byName.put(name, values);
    }
  }

  boolean isEmpty() {
    return byName.isEmpty();
  }

  void clear() {
    byName.clear();
  }
}
