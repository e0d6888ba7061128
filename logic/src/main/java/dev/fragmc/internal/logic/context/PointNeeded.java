package dev.fragmc.internal.logic.context;

/** A query has no closed form, so it can only be answered at a point. The message says why. */
public final class PointNeeded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public PointNeeded(String reason) {
    super(reason, null, false, false);
  }
}
