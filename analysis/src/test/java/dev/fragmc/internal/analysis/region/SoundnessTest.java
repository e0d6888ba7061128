package dev.fragmc.internal.analysis.region;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.runtime.Entry;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/**
 * No sampled point passes a bound or contradicts a verdict. That must hold however early a search
 * is stopped, so the time given here only bounds the test's own.
 */
class SoundnessTest {
  private static final Duration TIME = Duration.ofMillis(Long.getLong("region.millis", 60));

  /** The first puzzle from a seed on that has a valid point with a value. */
  private static Puzzle puzzle(long seed) {
    return LongStream.iterate(seed, next -> next + 1)
        .filter(
            next -> {
              Puzzle trial = new Puzzle(next);
              return trial.samples(3).stream()
                  .anyMatch(point -> !Double.isNaN(trial.valueAt(point)));
            })
        .mapToObj(Puzzle::new)
        .findFirst()
        .orElseThrow();
  }

  private static void checkWitness(Puzzle puzzle, Witness witness) {
    assertTrue(puzzle.admits(witness.point().exact()));
    double value = puzzle.valueAt(witness.point().exact());
    if (!Double.isNaN(value)) {
      assertEquals(
          value,
          witness.value().toDouble(),
          Double.isFinite(value) ? 1e-8 * Math.abs(value) + witness.errorBound() : 0);
    }
  }

  @Property(seed = "1", tries = 60, shrinking = ShrinkingMode.OFF)
  void noPointPassesTheBound(@ForAll long seed, @ForAll boolean greatest, @ForAll boolean limited) {
    Puzzle puzzle = puzzle(seed);
    List<Rational[]> points = puzzle.samples(30);
    Entry.Comparison limit = puzzle.comparison(points);
    List<Demand> demands = limited ? List.of(new Demand(puzzle.entry, limit)) : List.of();
    Optimum optimum = puzzle.inquiry(TIME).optimise(new Aim(puzzle.entry, greatest), demands);
    int sign = greatest ? 1 : -1;
    for (Rational[] point : points) {
      if (!limited || puzzle.meets(point, limit).orElse(false)) {
        assertFalse(
            sign * puzzle.valueAt(point) > sign * optimum.bound(),
            () -> Arrays.toString(point) + " gives " + puzzle.valueAt(point) + ": " + optimum);
      }
    }
    Witness best = optimum.best();
    if (best != null) {
      checkWitness(puzzle, best);
      assertTrue(!limited || puzzle.meets(best.point().exact(), limit).orElse(true));
      double value = best.value().toDouble();
      assertTrue(
          !optimum.converged()
              || value == optimum.bound()
              || Math.abs(optimum.bound() - value) <= 1e-4 * Math.abs(value));
    }
  }

  @Property(seed = "2", tries = 60, shrinking = ShrinkingMode.OFF)
  void noPointContradictsAVerdict(@ForAll long seed) {
    Puzzle puzzle = puzzle(seed);
    List<Rational[]> points = puzzle.samples(30);
    Entry.Comparison limit = puzzle.comparison(points.subList(0, (points.size() + 1) / 2));
    Verdict verdict = puzzle.inquiry(TIME).verify(new Demand(puzzle.entry, limit));
    int sign = limit.relation().holds(1) ? -1 : 1;
    for (Rational[] point : points) {
      assertFalse(sign * puzzle.valueAt(point) > sign * verdict.bound(), verdict::toString);
      assertTrue(verdict.kind() != Verdict.Kind.HOLDS || puzzle.meets(point, limit).orElse(true));
    }
    if (verdict.kind() == Verdict.Kind.VIOLATED) {
      checkWitness(puzzle, verdict.worst());
      assertFalse(puzzle.meets(verdict.worst().point().exact(), limit).orElse(false));
    }
  }

  @Property(seed = "3", tries = 30, shrinking = ShrinkingMode.OFF)
  void noPointContradictsItsBox(@ForAll long seed) {
    Puzzle puzzle = puzzle(seed);
    List<Rational[]> points = puzzle.samples(30);
    Entry.Comparison limit = puzzle.comparison(points);
    Coverage map = puzzle.inquiry(TIME).cover(new Demand(puzzle.entry, limit), 0.9);
    assertEquals(1, Stream.of(Coverage.Kind.values()).mapToDouble(map::share).sum(), 1e-9);
    for (Rational[] point : points) {
      Set<Coverage.Kind> kinds =
          map.cells().stream()
              .filter(cell -> Arrays.stream(map.axes()).allMatch(i -> holds(cell.box(), i, point)))
              .map(Coverage.Cell::kind)
              .collect(Collectors.toSet());
      assertTrue(kinds.stream().anyMatch(kind -> kind != Coverage.Kind.INVALID));
      puzzle
          .meets(point, limit)
          .ifPresent(
              met -> assertFalse(kinds.contains(met ? Coverage.Kind.UNSAFE : Coverage.Kind.SAFE)));
    }
  }

  private static boolean holds(Box box, int axis, Rational[] point) {
    double value = point[axis].doubleValue();
    return box.lows()[axis] <= value && value <= box.highs()[axis];
  }
}
