package dev.fragmc.internal.algebra;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RationalTest {
  @ParameterizedTest
  @CsvSource({"0.1,1,10", "-1.5e-3,-3,2000", "2/6,1,3", "0.5/0.25,2,1", ".5,1,2", "12e2,1200,1"})
  void readsDecimalsAndFractionsExactly(String text, long numerator, long denominator) {
    assertEquals(Rational.of(numerator, denominator), Rational.parse(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1/0", "NaN", "0x10", "1e999999999", "1,5", "1/2/3"})
  void refusesWhatIsNoNumber(String text) {
    assertThrows(NumberFormatException.class, () -> Rational.parse(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"n/a", "1/1/3", "x/2"})
  void quotesTheWholeQuotientItRefuses(String text) {
    assertEquals(
        "'" + text + "' is not a number",
        assertThrows(NumberFormatException.class, () -> Rational.parse(text)).getMessage());
  }

  @Property(seed = "1")
  void textReadsBack(
      @ForAll long numerator,
      @ForAll @IntRange(min = 1) int denominator,
      @ForAll @IntRange(max = 40) int tens) {
    for (Rational value :
        List.of(
            Rational.of(numerator, denominator),
            Rational.of(numerator).divide(Rational.of(10).pow(tens)))) {
      assertEquals(value, Rational.parse(value.toString()));
    }
  }

  @Property(seed = "2")
  void roundsAsDecimalDivisionDoes(
      @ForAll long a,
      @ForAll @IntRange(min = 1) int b,
      @ForAll @IntRange(min = 1, max = 9) int power) {
    Rational value = Rational.of(a, b).pow(power);
    double expected = Double.parseDouble(value.toDecimal(new MathContext(400)).toString());
    assertEquals(expected, value.doubleValue());
    assertEquals(Rational.ofBinary(expected), value.rounded());
  }

  @Property(seed = "11")
  void productsAreInLowestTerms(@ForAll long a, @ForAll long b, @ForAll long c, @ForAll long d) {
    Rational left = Rational.of(a >> 1, b >> 1 | 1);
    Rational right = Rational.of(c >> 2, d | 2);
    assertEquals(
        Rational.of(
            left.numerator().multiply(right.numerator()),
            left.denominator().multiply(right.denominator())),
        left.multiply(right));
  }

  @Test
  void invertingManyElementsLeavesZeros() {
    PrimeField field = new PrimeField(7);
    long[] elements = Arrays.stream(new long[] {0, 2, 3, 0, 6, 1}).map(field::of).toArray();
    field.invertAll(elements);
    assertArrayEquals(
        new long[] {0, 4, 5, 0, 6, 1}, Arrays.stream(elements).map(field::residue).toArray());
  }

  @Property(seed = "3")
  void primeFieldAgreesWithBigIntegers(@ForAll long a, @ForAll long b) {
    for (PrimeField field : List.of(PrimeField.FIRST, PrimeField.SECOND)) {
      assertTrue(field.modulus().isProbablePrime(60));
      BigInteger expected =
          BigInteger.valueOf(a)
              .multiply(BigInteger.valueOf(b))
              .subtract(BigInteger.valueOf(a))
              .mod(field.modulus());
      assertEquals(
          expected.longValueExact(),
          field.residue(field.subtract(field.multiply(field.of(a), field.of(b)), field.of(a))));
    }
  }
}
