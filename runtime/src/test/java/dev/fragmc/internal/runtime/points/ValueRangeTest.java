package dev.fragmc.internal.runtime.points;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ValueRangeTest {
  private static List<String> values(ValueRange range) {
    return IntStream.range(0, range.size()).mapToObj(range::value).toList();
  }

  private static String values(String text) {
    return String.join(" ", values(ValueRange.parse("x", text)));
  }

  private static void assertRefused(String text, String cause) {
    String message =
        assertThrows(FragmcException.class, () -> ValueRange.parse("x", text)).getMessage();
    assertTrue(message.startsWith("the range of x is wrong") && message.contains(cause), message);
  }

  @Test
  void stepsAreExact() {
    assertEquals("1 2 3", values("1:3"));
    assertEquals("0.5 1.5", values("0.5:2"));
    assertEquals("2 6 10", values("2:4:11"));
    assertEquals("0.1 0.2 0.3", values("0.1:0.1:0.3"));
    assertEquals("1 2/3 1/3 0", values("1:-1/3:0"));
    assertEquals("7", values("7"));
  }

  @Test
  void listsKeepTheirOrder() {
    assertEquals("5 1/3 1e-4 5", values("list:5:1/3:1e-4:5"));
    assertEquals("true false", values("list:true:false"));
  }

  @Test
  void logarithmicRangesHaveShortValues() {
    assertEquals("0.003 0.005 0.01 0.02 0.05 0.1", values("log:0.003:0.1"));
    assertEquals("20 10 5 2 1", values("log:20:1"));
    assertEquals("1e-9 1e-8 1e-7", values("log:1e-9:1e-7:3"));
    assertEquals("1 3.16 10 31.6 100", values("log:1:100:5"));
    assertEquals("1024 2048 4096 8192 16384", values("log:1024:16384:5"));
  }

  @Test
  void onlyALogarithmicRangeIsRoundedForAnInt() {
    assertEquals(
        List.of("1", "2", "3", "4"), values(ValueRange.parse("k", "log:1:4:20").forWholeNumbers()));
    assertEquals(
        Optional.of("1.5"), ValueRange.parse("k", "1:0.5:3").forWholeNumbers().firstBroken());
    assertEquals(
        Optional.of("0.5"), ValueRange.parse("k", "log:0.5:8").forWholeNumbers().firstBroken());
    assertEquals(Optional.empty(), ValueRange.parse("k", "1:0.5:1").firstBroken());
  }

  @Test
  void faultsAreNamed() {
    assertRefused("5:1", "a step that leads");
    assertRefused("1:0:5", "a step that leads");
    assertRefused("1:2:3:4", "list:A:B:C");
    assertRefused("lg:1:10", "log:LOW:HIGH");
    assertRefused("1:x", "'x' is not a number");
    assertRefused("false:true", "list:false:true");
    assertRefused("list:1:true", "either numbers or true and false");
    assertRefused("list:", "'' is not a number");
    assertRefused("log:0:1", "must be positive");
    assertRefused("log:1:1e400", "between 1e-300 and 1e300");
    assertRefused("log:1:10:1", "from 2 to 10,000");
    assertRefused("log:1:1:5", "too close");
    assertRefused("0:1e-12:1", "more than 1,000,000,000 values");
  }

  @Property(tries = 100, seed = "14")
  void aLogarithmicRangeRisesByEvenFactors(@ForAll long seed) {
    Random random = new Random(seed);
    BigDecimal low = BigDecimal.valueOf(1 + random.nextInt(999), random.nextInt(40) - 10);
    BigDecimal high =
        low.multiply(BigDecimal.valueOf(101 + random.nextInt(1 << random.nextInt(30)), 2));
    int count = 2 + random.nextInt(200);
    ValueRange range = ValueRange.parse("x", "log:" + low + ":" + high + ":" + count);
    assertEquals(count, range.size());
    assertEquals(Rational.of(low), Rational.parse(range.value(0)));
    assertEquals(Rational.of(high), Rational.parse(range.value(count - 1)));
    double step = Math.log(high.doubleValue() / low.doubleValue()) / (count - 1);
    for (int i = 0; i < count; i++) {
      assertEquals(i, Math.log(range.coordinate(i) / low.doubleValue()) / step, 0.11);
    }
  }

  @Property(tries = 1500, seed = "15")
  void anyTextIsARangeOrIsRefused(@ForAll long seed) {
    Random random = new Random(seed);
    String[] pieces =
        "log list true false 0 1 2 7 30 - . / e e-300 e299 e999 0.001 1/3 x , \u0663 NaN"
            .split(" ");
    StringBuilder text = new StringBuilder(List.of("", "log:", "list:").get(random.nextInt(3)));
    for (int parts = 1 + random.nextInt(4); parts > 0; parts--) {
      text.append(random.nextInt(4) == 0 ? "" : random.nextInt(40));
      text.append(random.nextInt(3) == 0 ? pieces[random.nextInt(pieces.length)] : "");
      text.append(parts > 1 ? ":" : "");
    }
    ValueRange range;
    try {
      range = ValueRange.parse("x", text.toString()).forWholeNumbers();
    } catch (FragmcException e) {
      assertEquals(FragmcException.Kind.INPUT, e.kind());
      return;
    }
    for (int position : new int[] {0, range.size() / 2, range.size() - 1}) {
      assertEquals(range.value(position), values(range.value(position)));
    }
  }
}
