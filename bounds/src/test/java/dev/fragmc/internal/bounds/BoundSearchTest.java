package dev.fragmc.internal.bounds;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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

class BoundSearchTest {
  private enum Way {
    ANYTIME,
    INFERRED,
    MANUAL
  }

  private static BoundSearch.Outcome search(
      RandomChain random, String property, Way way, long maxStates, long seed) {
    Monitor monitor = Monitor.silent();
    Specification specification =
        Specification.read(
            new Source("model", random.prismText()),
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
      assertSound(reward, search(random, "R=? [ F \"goal\" ]", way, size, seed), everything);
      assertSound(
          probability, search(random, "P=? [ \"stay\" U \"goal\" ]", way, size, seed), everything);
    }
  }
}
