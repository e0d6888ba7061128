package dev.fragmc.internal.logic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class TimeAndRewardTest {
  /** Stands for the end of an interval that has none. */
  private static final double NO_END = Double.POSITIVE_INFINITY;

  private static final int PATHS = 400;

  private record Range(double low, boolean lowOpen, double high, boolean highOpen) {
    static Range closed(double low, double high) {
      return new Range(low, false, high, false);
    }

    /** Its ends are small powers of 2, or their sums, so that ties with the levels are common. */
    static Range random(Random random) {
      double low = new double[] {0, 0, 0.5, 1, 2}[random.nextInt(5)];
      double high = low + new double[] {0, 0.5, 1, 2, NO_END}[random.nextInt(5)];
      return new Range(
          low,
          low < high && random.nextInt(3) == 0,
          high,
          low < high && high < NO_END && random.nextInt(3) == 0);
    }

    Range within(Range other) {
      return new Range(
          Math.max(low, other.low),
          (low >= other.low && lowOpen) || (other.low >= low && other.lowOpen),
          Math.min(high, other.high),
          (high <= other.high && highOpen) || (other.high <= high && other.highOpen));
    }

    boolean isEmpty() {
      return low > high || (low == high && (lowOpen || highOpen));
    }
  }

  /** A chain whose numbers are all exact in binary. */
  private record Model(double[][] rates, double[] rewards, BitSet stay, BitSet goal) {
    static Model random(Random random, double... levels) {
      int size = 2 + random.nextInt(4);
      Model model = new Model(new double[size][size], new double[size], new BitSet(), new BitSet());
      for (int s = 0; s < size; s++) {
        for (int edges = random.nextInt(4); edges > 0; edges--) {
          model.rates[s][random.nextInt(size)] = (1 + random.nextInt(4)) / 4.0;
        }
        model.rewards[s] = levels[random.nextInt(levels.length)];
        model.stay.set(s, random.nextInt(6) > 0);
        model.goal.set(s, random.nextInt(5) < 2);
      }
      return model;
    }

    Model dual() {
      double[][] paced = new double[rates.length][];
      Arrays.setAll(paced, s -> Arrays.stream(rates[s]).map(rate -> rate / rewards[s]).toArray());
      return new Model(paced, Arrays.stream(rewards).map(r -> 1 / r).toArray(), stay, goal);
    }

    /** The probability from each state, or from the first {@code starts}. */
    Constant[] values(Query.Kind kind, Range time, Range reward, int starts) {
      Circuit circuit = new Circuit(List.of(), true);
      DoubleToIntFunction node = number -> circuit.constant(Rational.ofBinary(number));
      Matrix.Builder rows = new Matrix.Builder(circuit);
      for (int s = 0; s < rates.length; s++) {
        for (int t = 0; t < rates.length; t++) {
          rows.add(t, s == t ? Circuit.ONE : node.applyAsInt(rates[s][t]));
        }
        rows.endRow();
      }
      List<Column> columns =
          new ArrayList<>(
              List.of(
                  new Column.Subset(stay),
                  new Column.Subset(goal),
                  new Column.Table(Arrays.stream(rewards).mapToInt(node).toArray())));
      DoubleFunction<Query> end =
          number -> {
            columns.add(new Column.Uniform(node.applyAsInt(number)));
            return new Query.Atom(columns.size() - 1);
          };
      BiFunction<Query, Range, Query.Bound> bound =
          (measured, range) ->
              new Query.Bound(
                  measured,
                  end.apply(range.low),
                  range.lowOpen,
                  range.high == NO_END ? null : end.apply(range.high),
                  range.highOpen);
      Query query =
          new Query.Measure(
              kind,
              List.of(new Query.Atom(0), new Query.Atom(1)),
              List.of(bound.apply(null, time), bound.apply(new Query.Atom(2), reward)));
      Context context =
          new Context(
              new LabelledChain(circuit, new Chain(rows.build(), true), States.of(0), columns),
              ProblemSolver.direct(Monitor.silent()),
              null,
              new Numerics(1e-13, Numerics.Method.OCCUPATION, 1, 1),
              Monitor.silent());
      return Arrays.stream(new Evaluator(context).values(query, States.all(starts)), 0, starts)
          .mapToObj(circuit::constantAt)
          .toArray(Constant[]::new);
    }

    Constant until(Range time, Range reward) {
      return values(Query.Kind.UNTIL, time, reward, 1)[0];
    }

    /** Draws a path, and asks of each stay in a state whether the until is met during it. */
    boolean holdsOnAPath(int start, Range time, Range reward, Random random) {
      double now = 0;
      double earned = 0;
      // While a path keeps to one level, its reward is a product, so that ties are exact.
      double since = 0;
      int state = start;
      for (int jumps = 0; jumps < 100 && now <= time.high; jumps++) {
        double exit = Arrays.stream(rates[state]).sum();
        double leaves = exit == 0 ? NO_END : now - Math.log(1 - random.nextDouble()) / exit;
        double level = rewards[state];
        Range affordable =
            level > 0
                ? new Range(
                    since + (reward.low - earned) / level,
                    reward.lowOpen,
                    since + (reward.high - earned) / level,
                    reward.highOpen)
                : Range.closed(
                    0, reward.within(Range.closed(earned, earned)).isEmpty() ? -1 : NO_END);
        Range here = stay.get(state) ? new Range(now, false, leaves, true) : Range.closed(now, now);
        if (goal.get(state) && !here.within(time).within(affordable).isEmpty()) {
          return true;
        }
        if (!stay.get(state) || exit == 0) {
          return false;
        }
        int next = 0;
        for (double left = random.nextDouble() * exit - rates[state][0]; left >= 0; ) {
          left -= rates[state][++next];
        }
        if (rewards[next] != level) {
          earned += level * (leaves - since);
          since = leaves;
        }
        state = next;
        now = leaves;
      }
      return false;
    }
  }

  private static double number(Constant value) {
    return value.value().doubleValue();
  }

  /** The bound holds, give or take the rounding of the expected value, and is small beside it. */
  private static void assertEncloses(double expected, Constant value) {
    assertEquals(expected, number(value), value.absoluteError() + 1e-15 * expected);
    assertTrue(value.absoluteError() <= 1e-10 * expected, value.absoluteError() + " is too wide");
  }

  private static void assertSame(Constant a, Constant b) {
    assertEquals(number(a), number(b), a.absoluteError() + b.absoluteError());
    assertTrue(a.absoluteError() + b.absoluteError() < 1e-10);
  }

  @Property(seed = "1", tries = 70)
  void itAgreesWithSimulationAndWithItsNegation(@ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Model model = Model.random(random, 0, 0, 0.5, 1, 2, 4);
    Range time = Range.random(random);
    Range reward = Range.random(random);
    int states = model.rates.length;
    Constant[] holds = model.values(Query.Kind.UNTIL, time, reward, states);
    Constant[] fails = model.values(Query.Kind.NOT_UNTIL, time, reward, states);
    for (int s = 0; s < states; s++) {
      assertSame(holds[s], Constant.ONE.apply(Op.SUBTRACT, fails[s]));
      // What is not exactly 0 or 1 must be proved to be neither.
      assertTrue(!holds[s].isSignUnknown() && !fails[s].isSignUnknown());
      int start = s;
      long hits =
          IntStream.range(0, PATHS)
              .filter(path -> model.holdsOnAPath(start, time, reward, random))
              .count();
      double p = number(holds[s]);
      double margin = p == 0 || p == 1 ? 0 : 5 * Math.sqrt(p * (1 - p) / PATHS) + 4.0 / PATHS;
      assertEquals(p, (double) hits / PATHS, margin);
    }
  }

  /** The dual swaps the edges by which paths enter, and the methods for the missing ends. */
  @Property(seed = "2", tries = 30)
  void timeAndRewardAreDual(@ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Model model = Model.random(random, 0.5, 1, 2, 4);
    Range first = Range.random(random);
    Range second = Range.random(random);
    int states = model.rates.length;
    Constant[] values = model.values(Query.Kind.UNTIL, first, second, states);
    Constant[] dual = model.dual().values(Query.Kind.UNTIL, second, first, states);
    for (int s = 0; s < states; s++) {
      assertSame(values[s], dual[s]);
      assertEquals(values[s].isRounded(), dual[s].isRounded());
    }
  }

  @Property(seed = "3", tries = 20)
  void atOneTimeTheRewardIntervalsAddUp(@ForAll("seeds") long seed) {
    Random random = new Random(seed);
    Model model = Model.random(random, 0, 0.5, 1, 2);
    Range time = Range.closed(2, 2);
    double split = 1 << random.nextInt(3);
    assertSame(
        model.until(time, Range.closed(0, NO_END)),
        Stream.of(
                Range.closed(0, 0),
                new Range(0, true, split, true),
                Range.closed(split, split),
                new Range(split, true, NO_END, false))
            .map(reward -> model.until(time, reward))
            .reduce(Constant.ZERO, (a, b) -> a.apply(Op.ADD, b)));
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  /** One jump at a rate, from a state that earns {@code before} to one that earns {@code after}. */
  private static Model oneJump(double rate, double before, double after, int... goal) {
    return new Model(
        new double[][] {{0, rate}, {0, 0}},
        new double[] {before, after},
        States.all(2),
        States.of(goal));
  }

  @Test
  void anAtomCountsOnlyAtAClosedEnd() {
    Model model = oneJump(0.5, 2, 1, 0, 1);
    Range three = Range.closed(3, 3);
    assertEncloses(1, model.until(three, Range.closed(0, 6)));
    assertEncloses(-Math.expm1(-1.5), model.until(three, new Range(0, false, 6, true)));
    assertEncloses(Math.exp(-1.5), model.until(three, Range.closed(6, 6)));
    assertEncloses(0, model.until(three, new Range(6, true, NO_END, false)));
    assertEncloses(
        -Math.expm1(-1.5), model.until(new Range(3, true, 4, false), Range.closed(0, 6)));
  }

  @Test
  void theRectangleIsEnteredByTimeOrByReward() {
    // After a jump at T the reward is t + T. It is at most 5 at time 3 if T <= 2, and it comes to 4
    // by time 3.5 if T >= 0.5.
    Range time = Range.closed(3, 3.5);
    assertEncloses(
        Math.exp(-0.5) - Math.exp(-2), oneJump(1, 2, 1, 1).until(time, Range.closed(4, 5)));
    // A goal that earns nothing keeps the reward 2T.
    assertEncloses(
        Math.exp(-2) - Math.exp(-2.5),
        oneJump(1, 2, 0, 1).until(Range.closed(3, NO_END), Range.closed(4, 5)));
  }

  @Test
  void anIntervalThatIsOpenAtZeroIsEnteredBeforeAnyJump() {
    Model model =
        new Model(new double[][] {{0, 1}, {0, 0}}, new double[2], States.of(0), States.of(0));
    Constant value = model.until(new Range(0, true, NO_END, false), Range.closed(0, 1));
    assertEquals(Constant.ONE, value);
  }

  @Test
  void rareEventsKeepTheirDigits() {
    Model model = oneJump(24, 2, 1, 0, 1);
    Range three = Range.closed(3, 3);
    assertEncloses(Math.exp(-24) - Math.exp(-48), model.until(three, Range.closed(4, 5)));
    assertEncloses(
        Math.exp(-48), model.values(Query.Kind.NOT_UNTIL, three, Range.closed(0, 5), 1)[0]);
    double slow = 0x1p-100;
    assertEncloses(slow, oneJump(slow, 2, 1, 1).until(three, Range.closed(4, 5)));
  }

  @Test
  void levelsThatAreCloseLoseNoDigits() {
    double gap = 0x1p-48;
    assertEncloses(
        Math.exp(-0.5) - Math.exp(-1.5),
        oneJump(1, 1 + gap, 1, 1)
            .until(Range.closed(2, 2), Range.closed(2 + gap / 2, 2 + 1.5 * gap)));
  }
}
