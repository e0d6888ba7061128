package dev.fragmc.internal.markov.lumping;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.TestChains;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LumpingTest {
  private final Circuit circuit = new Circuit(List.of(), false);

  private Chain chain(long seed, int states) {
    Random random = new Random(seed);
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int s = 0; s < states; s++) {
      // Most states move alike, so that there is something to lump.
      rows.add(random.nextInt(3), circuit.constant(Rational.of(1 + 5 * random.nextInt(2))));
      rows.add(random.nextInt(states), random.nextInt(4) == 0 ? Circuit.ONE : Circuit.ZERO);
      rows.endRow();
    }
    return new Chain(rows.build(), true);
  }

  /** Splits by exact weights into blocks until nothing changes. State 0 is labelled apart. */
  private int[] coarsest(Chain chain) {
    Matrix matrix = chain.matrix();
    int[] blocks = IntStream.range(0, chain.states()).map(s -> Math.min(s, 1)).toArray();
    for (int round = 0; round < chain.states(); round++) {
      Map<Object, Integer> numbers = new HashMap<>();
      int[] before = blocks.clone();
      for (int s = 0; s < blocks.length; s++) {
        Map<Integer, Rational> into = new HashMap<>();
        for (int e = matrix.start(s); e < matrix.end(s); e++) {
          into.merge(
              before[matrix.target(e)],
              circuit.constantAt(matrix.weight(e)).value(),
              Rational::add);
        }
        blocks[s] = numbers.computeIfAbsent(List.of(before[s], into), key -> numbers.size());
      }
    }
    return blocks;
  }

  private Signatures signatures(PrimeField field, Chain chain) {
    long[] keys = new long[chain.states()];
    keys[0] = field.one();
    return new Signatures(
        field,
        IntStream.range(0, circuit.size())
            .mapToLong(node -> field.of(circuit.constantAt(node).value()))
            .toArray(),
        keys,
        null);
  }

  @Property(seed = "1")
  void theQuotientIsTheCoarsestBisimulation(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 30) int states) {
    Chain chain = chain(seed, states);
    assertArrayEquals(
        coarsest(chain),
        Quotient.of(circuit, chain, List.of(s -> s == 0 ? 1 : 0), Monitor.silent()).blockOf());
  }

  /** States lead only to themselves and to earlier ones of a hidden order, often at like rates. */
  private Chain acyclicChain(long seed, int states) {
    Random random = new Random(seed);
    List<Integer> order = new ArrayList<>(IntStream.range(0, states).boxed().toList());
    Collections.shuffle(order, random);
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int s = 0; s < states; s++) {
      for (int edge = random.nextInt(8) == 0 ? 1 : 0; edge < 2; edge++) {
        rows.add(order.get(random.nextInt(order.indexOf(s) + 1)), Circuit.ONE);
      }
      rows.endRow();
    }
    return new Chain(rows.build(), true);
  }

  @Property(seed = "4")
  void oneSweepFindsTheCoarsestBisimulationOfAnAcyclicChain(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 30) int states) {
    Chain chain = acyclicChain(seed, states);
    Signatures signatures = signatures(PrimeField.FIRST, chain);
    long[] marks = requireNonNull(AcyclicMarks.of(chain.matrix(), signatures, Monitor.silent()));
    Map<Long, Integer> numbers = new HashMap<>();
    assertArrayEquals(
        coarsest(chain),
        Arrays.stream(marks)
            .mapToInt(mark -> numbers.computeIfAbsent(mark, key -> numbers.size()))
            .toArray());
  }

  /**
   * Two walks side by side. Only their distance from the end tells states apart, which is too slow
   * for the sieve.
   */
  private Chain ladder(int rungs, int fasterBy) {
    Matrix.Builder rows = new Matrix.Builder(circuit);
    rows.endRow();
    for (int s = 1; s <= 2 * rungs; s++) {
      int speed = s % 2 == 0 ? fasterBy : 1;
      rows.add(Math.max(0, s - 2), circuit.constant(Rational.of(speed)));
      rows.add(s + 2 > 2 * rungs ? s : s + 2, circuit.constant(Rational.of(2L * speed)));
      rows.endRow();
    }
    return new Chain(rows.build(), true);
  }

  @Test
  void aLongLadderLumpsIntoItsRungs() {
    assertArrayEquals(
        IntStream.rangeClosed(0, 400).map(s -> (s + 1) / 2).toArray(),
        Quotient.of(circuit, ladder(200, 1), List.of(s -> s == 0 ? 1 : 0), Monitor.silent())
            .blockOf());
  }

  @Test
  void weakLumpingJoinsWalksThatDifferOnlyInSpeed() {
    int rungs = 200;
    Matrix walks = ladder(rungs, 3).matrix();
    // State 0 starts either walk, and the ladder's end is the exit.
    Problem.Builder builder = new Problem.Builder(circuit);
    builder.add(1, Circuit.ONE);
    builder.add(2, Circuit.ONE);
    builder.endState(0, Circuit.ONE, true);
    for (int s = 1; s < walks.rows(); s++) {
      for (int e = walks.start(s); e < walks.end(s); e++) {
        builder.add(walks.target(e) == 0 ? walks.rows() : walks.target(e), walks.weight(e));
      }
      builder.endState(s, circuit.constant(Rational.of(s % 2 == 0 ? 3 : 1)), true);
    }
    assertEquals(
        1 + rungs, WeakLumping.reduce(builder.build(1, 0, true), Monitor.silent()).states());
  }

  /** Modulo 5 the rates 1 and 6 are the same. */
  @Property(seed = "2")
  void ratesThatOnePrimeConfusesAreKeptApart(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 30) int states) {
    Chain chain = chain(seed, states);
    assertArrayEquals(
        coarsest(chain),
        Refinement.blocks(
            chain.matrix(),
            signatures(new PrimeField(5), chain),
            () -> signatures(PrimeField.SECOND, chain),
            Monitor.silent()));
  }

  @Property(seed = "3")
  void weakLumpingKeepsTheResult(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 25) int states) {
    Problem problem =
        TestChains.ending(
            circuit,
            TestChains.random(
                circuit, seed, states, 1, random -> Rational.of(1 + random.nextInt(2))));
    Program whole = Elimination.solve(problem, Monitor.silent());
    Program reduced =
        Elimination.solve(WeakLumping.reduce(problem, Monitor.silent()), Monitor.silent());
    assertEquals(whole.constant(whole.output(0)), reduced.constant(reduced.output(0)));
  }
}
