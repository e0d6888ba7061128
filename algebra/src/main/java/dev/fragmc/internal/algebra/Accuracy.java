package dev.fragmc.internal.algebra;

/** When a value is good enough to be given. Decisions never ask: they have {@link Decision}. */
public final class Accuracy {
  /** The relative error that is aimed at. */
  public static final double TARGET = 1e-12;

  /** No bound is accepted past this, whatever its cause. */
  public static final double WORST = 1e-3;

  private static final double MAX_MAGNIFICATION = 1e3;

  private Accuracy() {}

  /**
   * Whether a value meets the target, or has lost little beyond the bound {@code inherent} of the
   * numbers it was made from. That of a long elimination counts every rounding at its worst, and is
   * far above the real error.
   */
  public static boolean suffices(Constant value, double inherent) {
    return !value.isSignUnknown() && value.error() <= Math.max(TARGET, allowedWith(inherent));
  }

  /** The relative error that a value may have for being made from numbers with this one. */
  public static double allowedWith(double inherent) {
    return Math.min(WORST, MAX_MAGNIFICATION * inherent);
  }
}
