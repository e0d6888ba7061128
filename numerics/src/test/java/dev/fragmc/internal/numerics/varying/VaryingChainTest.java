package dev.fragmc.internal.numerics.varying;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A state that is left at a, entered again at b, and counted while it is away. */
class VaryingChainTest {
  private static final SparsePattern PAIR =
      new SparsePattern(2, new int[] {0, 1, 2}, new int[] {1, 0});
  private static final TaylorModel[] AWAY = {TaylorModel.ZERO, TaylorModel.of(1)};

  @Property(seed = "1", tries = 150)
  void enclosesTwoStatesOfAnyStiffness(
      @ForAll long seed, @ForAll VaryingChain.Detail detail, @ForAll boolean total) {
    Random random = new Random(seed);
    boolean crude = detail == VaryingChain.Detail.CRUDE;
    double a = Math.pow(10, -12 + (crude ? 14 : 24) * random.nextDouble());
    double b = Math.pow(10, (crude ? 2 : 12) * random.nextDouble()) * 2;
    double share = 0.6 * Math.pow(random.nextDouble(), 3);
    TaylorModel[] rates = {
      TaylorModel.of(a, -a * share), TaylorModel.of(b, 0, b * share, b * share / 2)
    };
    TaylorModel found =
        VaryingChain.ofUnitTime(PAIR, 2, rates, detail, Monitor.silent())
            .values(AWAY, total, new int[] {0})[0];
    check(
        found,
        t -> {
          double sum = rates[0].estimate(t) + rates[1].estimate(t);
          double mixed = -Math.expm1(-sum);
          return rates[0].estimate(t) / sum * (total ? 1 - mixed / sum : mixed);
        },
        share < 0.01 && !crude && detail != VaryingChain.Detail.CONSTANT);
  }

  @Property(seed = "2", tries = 100)
  void enclosesAnyNumberOfSteps(@ForAll long seed, @ForAll boolean total) {
    Random random = new Random(seed);
    long steps = (long) Math.pow(10, 1.5 + 11 * Math.pow(random.nextDouble(), 2));
    double a = Math.pow(10, -1 - 12 * random.nextDouble());
    double share = 0.6 * Math.pow(random.nextDouble(), 3);
    TaylorModel[] chances = {TaylorModel.of(a, a * share), TaylorModel.of(0.3, -0.3 * share)};
    TaylorModel found =
        VaryingChain.ofSteps(PAIR, 2, chances, steps, VaryingChain.Detail.FINE, Monitor.silent())
            .values(AWAY, total, new int[] {0})[0];
    check(
        found,
        t -> {
          double sum = chances[0].estimate(t) + chances[1].estimate(t);
          double mixed = -Math.expm1((double) steps * Math.log1p(-sum));
          return chances[0].estimate(t) / sum * (total ? (double) steps - mixed / sum : mixed);
        },
        share < 0.01);
  }

  private static void check(TaylorModel found, DoubleUnaryOperator exact, boolean sharp) {
    for (double t = -1; t <= 1; t += 0.25) {
      double value = exact.applyAsDouble(t);
      assertTrue(
          Math.abs(found.estimate(t) - value) <= found.remainder() + 1e-14 * value, "at " + t);
      assertTrue(!sharp || found.remainder() < 1e-9 * value, found.remainder() + " of " + value);
    }
  }
}
