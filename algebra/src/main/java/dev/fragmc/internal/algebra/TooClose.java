package dev.fragmc.internal.algebra;

/** Rounding may have decided a comparison, so the query must be answered again without it. */
public final class TooClose extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public TooClose() {
    super(null, null, false, false);
  }
}
