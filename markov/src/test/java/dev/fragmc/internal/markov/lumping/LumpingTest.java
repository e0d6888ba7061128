package dev.fragmc.internal.markov.lumping;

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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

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
        keys);
  }

  @Property(seed = "1")
  void theQuotientIsTheCoarsestBisimulation(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 30) int states) {
    Chain chain = chain(seed, states);
    assertArrayEquals(
        coarsest(chain),
        Quotient.of(circuit, chain, List.of(s -> s == 0 ? 1 : 0), Monitor.silent()).blockOf());
  }

  /** Modulo 5 the rates 1 and 6 are the same. */
  @Property(seed = "2")
  void ratesThatOnePrimeConfusesAreKeptApart(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 30) int states) {
    Chain chain = chain(seed, states);
    assertArrayEquals(
        coarsest(chain),
        Refinement.blocks(
            chain.predecessors(),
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
