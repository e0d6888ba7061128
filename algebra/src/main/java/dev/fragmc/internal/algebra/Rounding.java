package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import java.util.EnumSet;
import java.util.function.Function;

/** How many bits a folded constant keeps, from the coarsest way to none. */
public enum Rounding {
  /** A double's digits, with an exponent of any size. */
  DOUBLE(53, 256),
  FINE(192, 768),
  FINEST(960, 3840),
  NONE(Integer.MAX_VALUE, Integer.MAX_VALUE);

  private final int bits;
  private final int exactBits;

  Rounding(int bits, int exactBits) {
    this.bits = bits;
    this.exactBits = exactBits;
  }

  /** The significant bits of a rounded constant. */
  public int bits() {
    return bits;
  }

  /** A constant stays exact while its numerator and denominator have no more bits than this. */
  public int exactBits() {
    return exactBits;
  }

  public Constant apply(Constant constant) {
    return constant.value().bits() <= (constant.isRounded() ? bits : exactBits)
        ? constant
        : constant.roundedTo(bits);
  }

  /**
   * Does some work with this rounding, and again with each finer one while it is {@link TooClose}.
   */
  public <T> T escalate(Function<Rounding, T> work) {
    for (Rounding rounding : EnumSet.range(this, NONE)) {
      try {
        return work.apply(rounding);
      } catch (TooClose e) {
        // On to the next.
      }
    }
    throw Failures.undefined(
        "a divisor cannot be told from 0, as it is within the error of an irrational number or a"
            + " numerical method");
  }
}
