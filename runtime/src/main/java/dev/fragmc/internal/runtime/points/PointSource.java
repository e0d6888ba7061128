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
   * @param cells the value of each of {@link #varying}, as far as it could be read
   */
  record Item(
      String place, List<String> cells, @Nullable Point point, @Nullable FragmcException failure) {}

  /** The names of the parameters that differ from point to point. */
  List<String> varying();

  /** The next item, or null at the end. */
  @Nullable Item next();

  /** Whether {@link #next} may have to wait for input, so that answers should be sent first. */
  default boolean mayBlock() {
    return false;
  }
}
