package dev.fragmc.internal.numerics.linear;

/** Doubles give no value with a bound on its error. The message says why. */
public final class NoBound extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean outOfRange;

  public NoBound(String reason) {
    this(reason, false);
  }

  private NoBound(String reason, boolean outOfRange) {
    super(reason, null, false, false);
    this.outOfRange = outOfRange;
  }

  public static NoBound outOfRange() {
    return new NoBound("its numbers leave the range of a double", true);
  }

  /** Whether numbers with a wider exponent would do. */
  public boolean isOutOfRange() {
    return outOfRange;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
