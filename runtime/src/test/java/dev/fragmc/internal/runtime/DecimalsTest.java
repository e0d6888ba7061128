package dev.fragmc.internal.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  @Test
  void onlyUnusualSizesGetAnExponent() {
    assertEquals(
        List.of("-2", "0.00001", "1e-6", "-1.25e-300", "100000000000000", "1e15", "Infinity"),
        DoubleStream.of(-2, 1e-5, 1e-6, -1.25e-300, 1e14, 1e15, Double.POSITIVE_INFINITY)
            .mapToObj(Decimals::text)
            .toList());
  }

  @Test
  void everyDoubleReadsBack() {
    new Random(12)
        .longs(20_000)
        .mapToDouble(Double::longBitsToDouble)
        .forEach(value -> assertEquals(value, Double.parseDouble(Decimals.text(value))));
  }
}
