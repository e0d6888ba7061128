package dev.fragmc.internal.logic;

import org.jspecify.annotations.Nullable;

/** An evaluated {@link Query.Bound}. Its ends are nodes, and the upper one may be infinite. */
record Interval(int @Nullable [] rewards, int low, boolean lowOpen, int high, boolean highOpen) {
  boolean hasEnd() {
    return !Infinities.isInfinite(high);
  }
}
