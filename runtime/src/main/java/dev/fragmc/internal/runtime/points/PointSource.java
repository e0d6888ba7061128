package dev.fragmc.internal.runtime.points;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.runtime.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Points one after another, in constant memory. */
public interface PointSource {
  /**
   * A point, or why a row holds none.
   *
   * @param place what to call the row in a message
   * @param kept the text of each of {@link #kept}
   * @param cells the value of each of {@link #varying}, as far as it could be read
   */
  record Item(
      String place,
      List<String> kept,
      List<String> cells,
      @Nullable Point point,
      @Nullable FragmcException failure) {}

  /** The names of the parameters that differ from point to point. */
  List<String> varying();

  /** The next item, or null at the end. */
  @Nullable Item next();

  /** The names of the other columns that are passed through. */
  default List<String> kept() {
    return List.of();
  }

  /** Whether one of {@link #varying} is known to go by factors. */
  default boolean isLogarithmic(String name) {
    return false;
  }

  /** How many rows or lines have been read. */
  long position();
}
