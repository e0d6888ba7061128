package dev.fragmc.internal.checker;

import dev.fragmc.internal.logic.context.Numerics;

/** How to build a model and compute on it. With {@code exact}, nothing is rounded. */
public record BuildOptions(
    boolean exact, boolean lumps, long maxStates, int threads, Numerics numerics) {
  public static BuildOptions defaults() {
    return new BuildOptions(
        false,
        true,
        Long.MAX_VALUE,
        Runtime.getRuntime().availableProcessors(),
        Numerics.defaults());
  }

  BuildOptions withoutLumping() {
    return new BuildOptions(exact, false, maxStates, threads, numerics);
  }
}
