package dev.fragmc.internal.pictures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ScaleTest {
  private static List<String> labels(double... values) {
    return Scale.of(Arrays.stream(values), false).ticks().stream().map(Scale.Tick::label).toList();
  }

  @Test
  void ticksAreRoundAndOfOneStyle() {
    assertEquals(List.of("0", "0.2", "0.4", "0.6", "0.8", "1"), labels(0, 0.5, 1));
    assertEquals(List.of("1", "2", "3"), labels(1, 2, 3));
    assertEquals(List.of("1", "2", "5", "10", "20", "50", "100"), labels(1, 10, 100));
    assertEquals(List.of("1e-6", "1e-5", "1e-4", "1e-3"), labels(1e-6, 1e-3));
    assertEquals(List.of("1e-300", "2e-300", "3e-300", "4e-300", "5e-300"), labels(1e-300, 5e-300));
    assertEquals(List.of("0.999999999", "0.9999999995", "1"), labels(1 - 1.2e-9, 1));
  }

  @Test
  void onlyValuesThatCrowdGoByFactors() {
    assertFalse(Scale.of(IntStream.rangeClosed(1, 10_000).asDoubleStream(), false).logarithmic());
    assertTrue(
        Scale.of(IntStream.range(0, 9).mapToDouble(i -> Math.pow(10, -i)), false).logarithmic());
    assertTrue(Scale.of(DoubleStream.of(0, 1e-9, 1e-6, 1), false).logarithmic());
    assertFalse(Scale.ofPositions(DoubleStream.of(0, 1e-9, 1e-6, 1), false).logarithmic());
    double[] rare = {1e-9, 1e-6, 1};
    assertTrue(Scale.ofCompared(rare, new double[] {1e-3}, true).logarithmic());
    assertFalse(Scale.ofCompared(rare, new double[] {0.99}, true).logarithmic());
    assertFalse(Scale.of(DoubleStream.of(-1, 1e-9, 1e-6, 1), false).logarithmic());
  }

  @Property(tries = 1000, seed = "16")
  void anyValuesLieOnTheirScaleWithTicksThatReadTrue(@ForAll long seed) {
    Random random = new Random(seed);
    double first = awkward(random);
    double second =
        random.nextBoolean() ? awkward(random) : first * (1 - Math.pow(10, -random.nextInt(18)));
    Scale scale =
        Scale.ofPositions(DoubleStream.of(first, second), random.nextBoolean()).widened(0.05, 0.05);
    for (double value : new double[] {first, second}) {
      assertTrue(scale.share(value) >= 0 && scale.share(value) <= 1, value + " on " + scale);
    }
    List<Scale.Tick> ticks = scale.ticks();
    assertTrue(ticks.size() >= 2 && ticks.size() <= 10, scale + " has " + ticks);
    double before = 0;
    for (Scale.Tick tick : ticks) {
      assertEquals(Double.parseDouble(tick.label()), tick.value());
      assertTrue(
          scale.share(tick.value()) >= before && scale.share(tick.value()) <= 1,
          scale + " has " + ticks);
      before = scale.share(tick.value());
    }
  }

  private static double awkward(Random random) {
    double[] edges = {0, 1, Double.MAX_VALUE, Double.MIN_VALUE, 1e-300, 3};
    double size =
        random.nextBoolean()
            ? edges[random.nextInt(edges.length)]
            : Math.pow(10, random.nextDouble(-320, 308));
    return random.nextInt(4) == 0 ? -size : size;
  }
}
