package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ch.obermuhlner.math.big.BigDecimalMath;
import java.math.BigDecimal;
import java.math.MathContext;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TranscendentalsTest {
  private static final MathContext REFERENCE = new MathContext(120);

  private static void assertEncloses(BigDecimal truth, Constant found, double allowed) {
    assertTrue(Decision.isOpen(found, Constant.of(Rational.of(truth))), found + " for " + truth);
    assertTrue(found.error() < allowed, "error " + found.error());
  }

  @Property(seed = "1", tries = 100)
  void theExponentialEnclosesAnotherLibrarys(
      @ForAll @IntRange(min = -690_000, max = 690_000) int digits,
      @ForAll @IntRange(min = 3, max = 40) int scale) {
    BigDecimal x = BigDecimal.valueOf(digits == 0 ? 1 : digits, scale);
    assertEncloses(
        BigDecimalMath.exp(x, REFERENCE),
        Transcendentals.exp(Constant.of(Rational.of(x)), 210),
        1e-60);
  }

  @Property(seed = "2", tries = 100)
  void soDoesTheLogarithm(
      @ForAll @IntRange(min = 1, max = 99_999) int digits,
      @ForAll @IntRange(min = -500, max = 500) int scale) {
    BigDecimal x = BigDecimal.valueOf(2L * digits + 1, scale);
    assertEncloses(
        BigDecimalMath.log(x, REFERENCE),
        Transcendentals.log(Constant.of(Rational.of(x)), 210),
        1e-58);
  }
}
