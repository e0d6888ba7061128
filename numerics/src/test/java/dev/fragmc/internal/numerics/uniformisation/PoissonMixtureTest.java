package dev.fragmc.internal.numerics.uniformisation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.BitSet;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PoissonMixtureTest {
  /** A unit that fails at one rate and is repaired at another; the value is 1 while it is down. */
  private static PoissonMixture unavailability(
      double failure, double repair, double time, boolean integral, double epsilon) {
    BitSet both = BitSet.valueOf(new long[] {3});
    Generator generator =
        new Generator(
            new SparsePattern(2, new int[] {0, 1, 2}, new int[] {1, 0}),
            both,
            new double[][] {{failure, repair}},
            new double[][] {{0, 1}});
    return PoissonMixture.of(
        new Iterates(generator, BitSet.valueOf(new long[] {1})),
        1,
        1,
        new PoissonMixture.Request(time, integral, epsilon, 0, 1),
        Monitor.silent());
  }

  @Property(seed = "1")
  void theTrueValueLiesWithinTheBound(
      @ForAll @IntRange(min = -20, max = 2) int failures,
      @ForAll @IntRange(min = -3, max = 2) int repairs,
      @ForAll @IntRange(min = -3, max = 3) int times,
      @ForAll @IntRange(min = 2, max = 13) int digits) {
    double failure = 3 * Math.pow(10, failures);
    double repair = 7 * Math.pow(10, repairs);
    double time = Math.pow(10, times);
    double epsilon = digits == 13 ? 0 : Math.pow(10, -digits);
    double truth = -Math.expm1(-(failure + repair) * time) * failure / (failure + repair);
    PoissonMixture mixture = unavailability(failure, repair, time, false, epsilon);
    assertEquals(truth, mixture.sums()[0], mixture.errors()[0] + 4 * Math.ulp(truth));
    assertTrue(mixture.errors()[0] <= (1.1 * epsilon + 1e-9) * truth);
  }

  @Property(seed = "2", tries = 30)
  void soDoesItsIntegral(@ForAll @IntRange(min = 1, max = 200) int time) {
    double truth = 0.25 * (time + Math.expm1(-4.0 * time) / 4);
    PoissonMixture mixture = unavailability(1, 3, time, true, 1e-6);
    assertEquals(truth, mixture.sums()[0], mixture.errors()[0] + 4 * Math.ulp(truth));
    assertTrue(mixture.errors()[0] <= 2e-6 * truth);
  }

  @Property(seed = "3", tries = 30)
  void poissonProbabilitiesHaveTheirMeanAndTails(
      @ForAll @IntRange(min = 1, max = 50_000) int tenths) {
    double mean = tenths / 10.0;
    Poisson poisson = new Poisson(mean);
    assertEquals(
        mean, LongStream.range(0, 8000).mapToDouble(k -> k * poisson.mass(k)).sum(), 1e-11 * mean);
    assertEquals(-Math.expm1(-mean), poisson.tail(0), 1e-12);
    assertEquals(mean, poisson.tail(0) + poisson.tailSum(0), 1e-11 * mean);
  }
}
