package dev.fragmc.internal.logic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Bounded operators on stiff and rare-event chains, against dense powers with 150 digits. */
class LongHorizonTest {
  private static final MathContext WIDE = new MathContext(150);
  private static final double ANY_WIDTH = Double.POSITIVE_INFINITY;
  private static final Rational NUDGE = Rational.parse("1e-40");
  private static final List<Query.Kind> KINDS =
      List.of(Query.Kind.UNTIL, Query.Kind.REWARD_AT, Query.Kind.REWARD_DURING);

  /** A measure up to a horizon; an {@code opening} other than 0 is not known to the reference. */
  private record Question(RandomChain chain, Query.Kind kind, int horizon, int opening) {
    Question(RandomChain chain, Query.Kind kind, int horizon) {
      this(chain, kind, horizon, Circuit.ZERO);
    }

    /** The nodes in the needed states, with the weights in another circuit. */
    int[] answer(Circuit circuit, IntUnaryOperator node, boolean slopes, BitSet needed) {
      Matrix matrix = chain.chain().matrix();
      LabelledChain model =
          new LabelledChain(
              circuit,
              new Chain(
                  matrix.withWeights(Arrays.stream(matrix.weights()).map(node).toArray()),
                  chain.chain().isContinuous()),
              States.of(0),
              List.of(
                  new Column.Subset(chain.stay()),
                  new Column.Subset(chain.goal()),
                  new Column.Table(Arrays.stream(chain.rewards()).map(node).toArray()),
                  new Column.Uniform(node.applyAsInt(horizon)),
                  new Column.Uniform(node.applyAsInt(opening))));
      Monitor monitor = Monitor.silent();
      Context context =
          new Context(
              model,
              ProblemSolver.direct(monitor),
              slopes ? chain.point() : null,
              Numerics.defaults(),
              monitor);
      List<Query> operands =
          kind == Query.Kind.UNTIL
              ? List.of(new Query.Atom(0), new Query.Atom(1))
              : List.of(new Query.Atom(2));
      Query.Bound bound =
          new Query.Bound(
              null,
              opening == Circuit.ZERO ? null : new Query.Atom(4),
              false,
              new Query.Atom(3),
              false);
      return new Evaluator(context)
          .values(new Query.Measure(kind, operands, List.of(bound)), needed);
    }

    List<Constant> values(BitSet needed) {
      Circuit numbers = new Circuit(List.of(), true);
      int[] nodes = answer(numbers, node -> numbers.constant(chain.valueOf(node)), false, needed);
      return needed.stream().mapToObj(state -> numbers.constantAt(nodes[state])).toList();
    }

    /** The derivative of the first state's value by the logarithm of a parameter. */
    double slope(int parameter) {
      Circuit circuit = chain.circuit().copy(Rounding.DOUBLE);
      int node = answer(circuit, same -> same, true, States.of(0))[0];
      return nudged(parameter)
          .chain
          .valueOf(circuit, node)
          .subtract(chain.valueOf(circuit, node))
          .divide(NUDGE)
          .doubleValue();
    }

    Question nudged(int parameter) {
      Rational[] point = chain.point().clone();
      point[parameter] = point[parameter].multiply(Rational.ONE.add(NUDGE));
      return new Question(at(chain, point), kind, horizon);
    }

    BigDecimal[] reference() {
      int last = chain.states();
      boolean continuous = chain.chain().isContinuous();
      Rational[][] weights = chain.dense();
      BigDecimal[][] step = diagonal(last + 1, continuous ? BigDecimal.ZERO : BigDecimal.ONE);
      BigDecimal[][] values = new BigDecimal[last + 1][];
      values[last] = new BigDecimal[] {BigDecimal.ONE};
      for (int s = 0; s < last; s++) {
        BigDecimal reward = chain.valueOf(chain.rewards()[s]).toDecimal(WIDE);
        BigDecimal goal = chain.goal().get(s) ? BigDecimal.ONE : BigDecimal.ZERO;
        BigDecimal first = kind == Query.Kind.REWARD_AT ? reward : BigDecimal.ZERO;
        values[s] = new BigDecimal[] {kind == Query.Kind.UNTIL ? goal : first};
        step[s][last] = kind == Query.Kind.REWARD_DURING ? reward : BigDecimal.ZERO;
        boolean moves = kind != Query.Kind.UNTIL || (chain.stay().get(s) && !chain.goal().get(s));
        for (int t = 0; moves && t < last; t++) {
          if (t != s) {
            step[s][t] = weights[s][t].toDecimal(WIDE);
            step[s][s] = step[s][s].subtract(step[s][t]);
          }
        }
      }
      Rational length = chain.valueOf(horizon);
      BigInteger count = continuous ? BigInteger.TWO.pow(64) : length.floor();
      if (continuous) {
        step = exponential(step, length.divide(Rational.of(count)).toDecimal(WIDE));
      }
      for (int bit = 0; bit < count.bitLength(); bit++) {
        step = bit == 0 ? step : product(step, step);
        values = count.testBit(bit) ? product(step, values) : values;
      }
      return Arrays.stream(values).map(row -> row[0]).toArray(BigDecimal[]::new);
    }
  }

  private static BigDecimal[][] diagonal(int size, BigDecimal entry) {
    BigDecimal[][] matrix = new BigDecimal[size][size];
    for (int i = 0; i < size; i++) {
      Arrays.fill(matrix[i], BigDecimal.ZERO);
      matrix[i][i] = entry;
    }
    return matrix;
  }

  /** Taylor's series, for a time so short that it leaves out less than 1e-100. */
  private static BigDecimal[][] exponential(BigDecimal[][] generator, BigDecimal time) {
    BigDecimal[][] sum = diagonal(generator.length, BigDecimal.ONE);
    for (int k = 20; k > 0; k--) {
      BigDecimal factor = time.divide(BigDecimal.valueOf(k), WIDE);
      sum = product(diagonal(sum.length, factor), product(generator, sum));
      for (int i = 0; i < sum.length; i++) {
        sum[i][i] = sum[i][i].add(BigDecimal.ONE, WIDE);
      }
    }
    return sum;
  }

  private static BigDecimal[][] product(BigDecimal[][] a, BigDecimal[][] b) {
    BigDecimal[][] product = new BigDecimal[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b[0].length; j++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int k = 0; k < b.length; k++) {
          if (a[i][k].signum() != 0 && b[k][j].signum() != 0) {
            sum = sum.add(a[i][k].multiply(b[k][j]), WIDE);
          }
        }
        product[i][j] = sum.precision() - sum.scale() < -6000 ? BigDecimal.ZERO : sum;
      }
    }
    return product;
  }

  private static RandomChain at(RandomChain chain, Rational[] point) {
    return new RandomChain(
        chain.circuit(), chain.chain(), chain.rewards(), chain.stay(), chain.goal(), point);
  }

  /** Weights from 1e-12 to 1, or rates to 1000, and a horizon of up to 1e11. */
  private static Question stiff(long seed, boolean continuous) {
    Random random = new Random(~seed);
    RandomChain chain = RandomChain.of(seed, 6, continuous);
    Rational[] point = chain.point().clone();
    for (int i = 0; i < 3; i++) {
      point[i] = point[i].multiply(Rational.of(10).pow(random.nextInt(continuous ? 16 : 13) - 12));
    }
    Circuit circuit = chain.circuit();
    int exponent = random.nextInt(6) == 0 ? 2 : 7 + random.nextInt(17);
    int horizon = circuit.constant(Rational.of(3).pow(exponent));
    return new Question(
        at(chain, point),
        KINDS.get(random.nextInt(3)),
        continuous ? circuit.multiply(horizon, circuit.parameter(3)) : horizon);
  }

  private static void assertEnclosed(BigDecimal expected, Constant found, double share) {
    BigDecimal distance = found.value().toDecimal(WIDE).subtract(expected, WIDE).abs();
    String message = found + " within " + found.absoluteError() + " of " + expected.doubleValue();
    double size = expected.doubleValue();
    assertTrue(distance.doubleValue() <= found.absoluteError() + 1e-80 * size, message);
    assertTrue(found.absoluteError() <= share * size + 1e-270 || share == ANY_WIDTH, message);
  }

  private static void assertSlope(Question question, BigDecimal value, int parameter) {
    double expected =
        question.nudged(parameter).reference()[0].subtract(value).doubleValue()
            / NUDGE.doubleValue();
    assertEquals(
        expected,
        question.slope(parameter),
        1e-8 * (Math.abs(expected) + value.doubleValue()) + 1e-250);
  }

  @Property(seed = "1", tries = 80)
  void theTrueValueIsWithinATightBound(@ForAll long seed, @ForAll boolean continuous) {
    Question question = stiff(seed, continuous);
    BigDecimal[] expected = question.reference();
    assertEnclosed(expected[0], question.values(States.of(0)).get(0), 2e-9);
    List<Constant> all = question.values(States.all(question.chain.states()));
    for (int s = 0; s < all.size(); s++) {
      // With several states asked for, uniformisation is only as tight as the greatest needs.
      assertEnclosed(expected[s], all.get(s), continuous ? ANY_WIDTH : 2e-9);
    }
  }

  @Property(seed = "2", tries = 40)
  void soIsTheGradient(@ForAll long seed, @ForAll boolean continuous) {
    Question question = stiff(seed, continuous);
    assertSlope(question, question.reference()[0], Math.floorMod(seed, 4));
  }

  /** States in a row, each left for the next with weight p, or else for {@code otherwise}. */
  private static RandomChain counter(int length, String p, IntUnaryOperator otherwise) {
    Circuit circuit = new Circuit(List.of("p"), false);
    Matrix.Builder matrix = new Matrix.Builder(circuit);
    for (int s = 0; s <= length + 1; s++) {
      matrix.add(s < length ? s + 1 : s, circuit.parameter(0));
      matrix.add(
          s < length ? otherwise.applyAsInt(s) : s,
          circuit.subtract(Circuit.ONE, circuit.parameter(0)));
      matrix.endRow();
    }
    return new RandomChain(
        circuit,
        new Chain(matrix.build(), false),
        States.indicator(States.all(length), length + 2),
        States.all(length + 2),
        States.of(length),
        new Rational[] {Rational.parse(p)});
  }

  private static Question after(long steps, Query.Kind kind, RandomChain chain) {
    return new Question(chain, kind, chain.circuit().constant(Rational.of(steps)));
  }

  @Test
  void aLongCounterFollowsTheGeometricLaw() {
    int length = 30_000;
    int steps = length - 7;
    RandomChain chain = counter(length, "0.9999", s -> length);
    BigDecimal survives = new BigDecimal("0.9999").pow(steps, WIDE);
    BigDecimal fails = BigDecimal.ONE.subtract(survives);
    Question failing = after(steps, Query.Kind.UNTIL, chain);
    assertEnclosed(fails, failing.values(States.of(0)).get(0), 1e-10);
    Question lasting = after(steps, Query.Kind.REWARD_DURING, chain);
    assertEnclosed(fails.scaleByPowerOfTen(4), lasting.values(States.of(0)).get(0), 1e-10);
    assertEquals(-steps * survives.doubleValue(), failing.slope(0), 1e-6);
    Circuit circuit = chain.circuit().copy(Rounding.DOUBLE);
    int formula = failing.answer(circuit, same -> same, false, States.of(0))[0];
    assertTrue(
        circuit.sameValue(
            formula, circuit.subtract(Circuit.ONE, circuit.power(circuit.parameter(0), steps))));
  }

  /**
   * The chance of at least so many successes, which is how a counter that waits gets to its end.
   */
  private static BigDecimal binomialTail(long trials, String chance, int successes) {
    BigDecimal p = new BigDecimal(chance);
    BigDecimal q = BigDecimal.ONE.subtract(p);
    BigDecimal term = q.pow((int) trials, WIDE);
    BigDecimal tail = BigDecimal.ONE;
    for (int k = 0; k < successes; k++) {
      tail = tail.subtract(term, WIDE);
      term =
          term.multiply(p.multiply(BigDecimal.valueOf(trials - k)))
              .divide(q.multiply(BigDecimal.valueOf(k + 1L)), WIDE);
    }
    return tail;
  }

  @Test
  void aLateIntervalCountsOnlyItsOwnSteps() {
    RandomChain chain = counter(5_000, "0.999", s -> 5_001);
    BigDecimal p = new BigDecimal("0.999");
    int opening = chain.circuit().constant(Rational.of(3_000));
    int sooner = chain.circuit().constant(Rational.of(4_000));
    int end = chain.circuit().constant(Rational.of(5_000));
    BitSet first = States.of(0);
    assertEnclosed(
        p.pow(5_000, WIDE),
        new Question(chain, Query.Kind.UNTIL, end, opening).values(first).get(0),
        1e-11);
    assertEquals(
        Constant.ZERO, new Question(chain, Query.Kind.UNTIL, sooner, opening).values(first).get(0));
    assertEnclosed(
        p.pow(3_000, WIDE).subtract(p.pow(4_000, WIDE)).scaleByPowerOfTen(3),
        new Question(chain, Query.Kind.REWARD_DURING, sooner, opening).values(first).get(0),
        1e-11);
  }

  @Test
  void aCounterThatWaitsFollowsTheBinomialLaw() {
    Question narrowBand = after(4_000, Query.Kind.UNTIL, counter(2_000, "0.45", s -> s));
    assertEnclosed(
        binomialTail(4_000, "0.45", 2_000), narrowBand.values(States.of(0)).get(0), 1e-11);
    Question squared = after(900_000_000, Query.Kind.UNTIL, counter(90, "1e-8", s -> s));
    assertEnclosed(
        binomialTail(900_000_000, "1e-8", 90), squared.values(States.of(0)).get(0), 1e-15);
  }

  @Test
  void aPeriodicChainIsCertainAfterAnyNumberOfSteps() {
    Circuit circuit = new Circuit(List.of(), false);
    Matrix.Builder ring = new Matrix.Builder(circuit);
    for (int s = 0; s < 7; s++) {
      ring.add((s + 1) % 7, Circuit.ONE);
      ring.endRow();
    }
    BitSet all = States.all(7);
    int[] rewards = States.indicator(States.of(0), 7);
    RandomChain chain =
        new RandomChain(
            circuit, new Chain(ring.build(), false), rewards, all, all, new Rational[0]);
    long steps = 1_000_000_000_000_003L;
    List<Constant> values = after(steps, Query.Kind.REWARD_AT, chain).values(all);
    for (int s = 0; s < 7; s++) {
      assertEquals((s + steps) % 7 == 0 ? Rational.ONE : Rational.ZERO, values.get(s).value());
      assertFalse(values.get(s).isRounded());
    }
  }
}
