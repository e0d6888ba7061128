package dev.fragmc.internal.checker;

/** How to build a model. With {@code exact}, nothing is rounded. */
public record BuildOptions(boolean exact, boolean lumps, long maxStates, int threads) {
  public static BuildOptions defaults() {
    return new BuildOptions(
        false, true, Long.MAX_VALUE, Runtime.getRuntime().availableProcessors());
  }
}
