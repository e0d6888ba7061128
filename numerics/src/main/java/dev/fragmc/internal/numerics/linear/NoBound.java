package dev.fragmc.internal.numerics.linear;

/** Doubles give no value with a bound on its error. The message says why. */
public final class NoBound extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NoBound(String reason) {
    super(reason, null, false, false);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
