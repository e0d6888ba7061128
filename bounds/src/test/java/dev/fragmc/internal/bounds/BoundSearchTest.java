package dev.fragmc.internal.bounds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.Point;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BoundSearchTest {
  private enum Way {
    ANYTIME,
    INFERRED,
    MANUAL
  }

  private static BoundSearch.Outcome search(
      String text, String property, Way way, long maxStates, long seed) {
    Monitor monitor = Monitor.silent();
    Specification specification =
        Specification.read(
            new Source("model", text),
            List.of(new Source("properties", property + "; s<=" + maxStates)),
            GivenValues.NONE,
            monitor);
    Explorable model =
        new Explorable(
            specification.model(),
            Target.of(specification, specification.questions().get(0)),
            Point.of(List.of(), Map.of()),
            monitor);
    Invariant invariant =
        switch (way) {
          case ANYTIME -> Invariant.NONE;
          case INFERRED -> InvariantInference.infer(model, maxStates, maxStates, seed, monitor);
          case MANUAL -> Invariant.of(model, specification, specification.questions().get(1));
        };
    return new BoundSearch(model, invariant)
        .run(way == Way.ANYTIME ? maxStates : Long.MAX_VALUE, monitor, step -> {});
  }

  private static void assertSound(
      Optional<Rational> exact, BoundSearch.Outcome outcome, boolean everything) {
    for (BoundSearch.Step step : outcome.steps()) {
      Bound bound = step.bound();
      assertTrue(exact.isEmpty() || Rational.of(bound.lower()).compareTo(exact.get()) <= 0);
      assertTrue(
          bound.upper() == null || Rational.of(bound.upper()).compareTo(exact.orElseThrow()) >= 0);
    }
    assertTrue(!everything || outcome.end() == BoundSearch.End.EXACT);
    if (outcome.end() == BoundSearch.End.EXACT) {
      double expected = exact.map(Rational::doubleValue).orElse(Double.POSITIVE_INFINITY);
      assertEquals(
          expected,
          Double.parseDouble(Bound.text(outcome.best().lower())),
          exact.isEmpty() ? 0 : 1e-10 * expected);
    }
  }

  @Test
  void roundedRowsAreScaledAndARewardIsNeededOnlyWhereItIsEarned() {
    String model =
        "dtmc module m s:[0..9] init 2; [] s>0 -> 0.333333:(s'=s-1) + 0.666666:true; endmodule"
            + " rewards true : 2/s - 1/9; endrewards";
    // Three visits each to s=2 and s=1.
    assertSound(
        Optional.of(Rational.of(25, 3)), search(model, "R=? [ F s=0 ]", Way.ANYTIME, 99, 0), true);
    FragmcException failure =
        assertThrows(
            FragmcException.class, () -> search(model, "P=? [ F 1/s>1 ]", Way.ANYTIME, 99, 0));
    assertTrue(failure.getMessage().contains("division by zero in state (s=0)"));
  }

  @Property(seed = "1", tries = 150)
  void aBoundNeverPassesTheValueAndReachesItInTheEnd(
      @ForAll long seed, @ForAll boolean continuous, @ForAll Way way) {
    RandomChain random = RandomChain.of(seed, 30, continuous);
    Optional<Rational> reward =
        DenseSolver.reward(random.dense(), random.rewardValues(), random.goal());
    Optional<Rational> probability =
        Optional.of(DenseSolver.until(random.dense(), random.stay(), random.goal())[0]);
    for (long size : new long[] {1, 3, 9, 200}) {
      // Simulation may miss a rare state however long it runs.
      boolean everything = size == 200 && way != Way.INFERRED;
      assertSound(
          reward, search(random.prismText(), "R=? [ F \"goal\" ]", way, size, seed), everything);
      assertSound(
          probability,
          search(random.prismText(), "P=? [ \"stay\" U \"goal\" ]", way, size, seed),
          everything);
    }
  }
}
