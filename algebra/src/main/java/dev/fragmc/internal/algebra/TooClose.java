package dev.fragmc.internal.algebra;

/**
 * Rounding may have decided something, so the work must be done again with a finer {@link
 * Rounding}.
 */
public final class TooClose extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public TooClose() {
    super(null, null, false, false);
  }
}
