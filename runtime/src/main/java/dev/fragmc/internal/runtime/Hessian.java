package dev.fragmc.internal.runtime;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/**
 * Second derivatives.
 *
 * @param parameters the indices of those that it is for
 * @param entries the derivative by each two of them
 */
public record Hessian(int[] parameters, double[][] entries) {
  /** The entries by name and name. */
  public <T> Map<String, Map<String, T>> named(List<String> names, DoubleFunction<T> number) {
    Map<String, Map<String, T>> rows = new LinkedHashMap<>();
    for (int i = 0; i < parameters.length; i++) {
      Map<String, T> row = new LinkedHashMap<>();
      for (int j = 0; j < parameters.length; j++) {
        row.put(names.get(parameters[j]), number.apply(entries[i][j]));
      }
      rows.put(names.get(parameters[i]), row);
    }
    return rows;
  }
}
