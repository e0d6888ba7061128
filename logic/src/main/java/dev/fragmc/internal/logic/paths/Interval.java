package dev.fragmc.internal.logic.paths;

import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.query.Query;
import org.jspecify.annotations.Nullable;

/** An evaluated {@link Query.Bound}. Its ends are nodes, and the upper one may be infinite. */
public record Interval(
    int @Nullable [] rewards, int low, boolean lowOpen, int high, boolean highOpen) {
  public boolean hasEnd() {
    return !Infinities.isInfinite(high);
  }
}
