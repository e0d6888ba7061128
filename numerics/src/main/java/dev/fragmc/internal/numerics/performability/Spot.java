package dev.fragmc.internal.numerics.performability;

/**
 * A time and a reward, as the mean numbers of jumps on the two rays of their wedge that add up to
 * them.
 */
public record Spot(int wedge, double lower, double upper) {
  /** Stands for the wedge where the reward does not matter. */
  static final int NO_WEDGE = -1;

  /** A time alone. */
  public static Spot after(double jumps) {
    return new Spot(NO_WEDGE, jumps, 0);
  }

  /** A weighted mean with another spot of the same wedge. */
  Spot mixed(double share, Spot other, double otherShare) {
    return new Spot(
        wedge, share * lower + otherShare * other.lower, share * upper + otherShare * other.upper);
  }
}
