package dev.fragmc.internal.logic.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PowersTest {
  private static Constant of(String text) {
    return Constant.of(Rational.parse(text));
  }

  private static Constant apply(Operator operator, Constant... operands) {
    return Functions.apply(operator, operands.length, i -> operands[i]);
  }

  @Property(seed = "1", tries = 60)
  void aRootRaisedAgainEnclosesItsOperand(
      @ForAll @IntRange(min = 2, max = 999) int digits,
      @ForAll @IntRange(min = -20, max = 12) int exponent,
      @ForAll @IntRange(min = 2, max = 9) int degree) {
    Constant x = of(digits + "e" + exponent);
    Constant again =
        apply(Operator.POWER, apply(Operator.POWER, x, of("1/" + degree)), Constant.of(degree));
    assertTrue(again.equals(x) || Decision.isTie(again, x));
    assertEquals(Constant.ONE, apply(Operator.EQUAL, again, x));
    assertEquals(
        Constant.ONE,
        apply(
            Operator.LESS,
            again,
            x.apply(Op.MULTIPLY, of("1.0000000000000000000000000000000000000001"))));
  }

  @Test
  void aPowerNextToOneKeepsTheDigitsOfItsComplement() {
    Constant root = apply(Operator.POWER, Constant.ONE.apply(Op.SUBTRACT, of("1e-100")), of("0.5"));
    Constant complement = Constant.ONE.apply(Op.SUBTRACT, root);
    assertEquals(5e-101, complement.value().doubleValue());
    assertTrue(complement.error() < 1e-50);
  }

  @Property(seed = "2", tries = 30)
  void aQuotientOfLogarithmsThatIsWholeRoundsToItself(
      @ForAll @IntRange(min = 1, max = 60) int bits) {
    Constant quotient =
        apply(Operator.LOG, Constant.of(1L << bits), of("10"))
            .apply(Op.DIVIDE, apply(Operator.LOG, of("2"), of("10")));
    assertEquals(Constant.of(bits), apply(Operator.CEIL, quotient));
    assertEquals(Constant.of(bits), apply(Operator.FLOOR, quotient));
  }
}
