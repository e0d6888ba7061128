package dev.fragmc.internal.analysis.lifting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LiftingTest {
  private static final List<String> NAMES = List.of("p", "q", "r", "s", "t", "u");
  private static final double[] ENDS = {0, 0, 0.1, 0.25, 0.3, 0.5, 0.7, 0.9, 1, 1};

  /** Rows in the parameters a, b and c. The first five are multi-affine in the first two. */
  private static final List<String> ROWS =
      List.of(
          "a 1-a",
          "a*b 1-a*b",
          "a (1-a)*b (1-a)*(1-b)",
          "a/1000000000000 3*b",
          "1/3 2/3",
          "a b 1-a-b",
          "a b",
          "a*a 2*a*(1-a) (1-a)*(1-a)",
          "a/(a+b) b/(a+b)",
          "a-b b-c c 1-a",
          "p/4 q/4+r/4 s/4+t/4 1-p/4-q/4-r/4-s/4-t/4");

  private static final List<String> REWARDS = List.of("0", "0", "1", "a", "2*b-1", "0-3");

  private enum Kind {
    PROBABILITY,
    REWARD,
    AVERAGE
  }

  /** A form that is one core's result. */
  private record Case(CoredForm form) {
    /** From rows such as {@code "1:p 2:1-p +q"}; the exits follow the states. */
    static Case of(Kind kind, String... rows) {
      Circuit circuit = new Circuit(NAMES, false);
      Problem problem = problem(circuit, kind, rows);
      int node = circuit.unknown("x");
      return new Case(LiftingTest.form(circuit, node, stage(problem, node)));
    }

    Lifting lifting(int sign) {
      return new Lifting(form, sign < 0, 1, Monitor.silent());
    }

    /** The exact value, or nothing if the point is not valid. */
    OptionalDouble at(double[] point) {
      Core core = form.stages().get(0).core();
      Rational[] exact = new Rational[form.names().size()];
      Arrays.setAll(
          exact, i -> i < point.length ? Rational.parse(Double.toString(point[i])) : Rational.ZERO);
      List<Rational> labels;
      try {
        labels = ExactEvaluation.of(form.labels(0), exact);
      } catch (ArithmeticException pole) {
        return OptionalDouble.empty();
      }
      if (Arrays.stream(core.weights()).anyMatch(label -> labels.get(label).signum() < 0)
          || !core.isSolvable(label -> labels.get(label).signum() > 0)) {
        return OptionalDouble.empty();
      }
      return solve(core, labels);
    }
  }

  private static Problem problem(Circuit circuit, Kind kind, String... rows) {
    ExpressionReader reader = new ExpressionReader(circuit);
    Problem.Builder builder = new Problem.Builder(circuit);
    for (int state = 0; state < rows.length; state++) {
      int reward = Circuit.ZERO;
      for (String word : rows[state].split(" ", -1)) {
        String[] parts = word.split(":", -1);
        if (parts.length == 1) {
          reward = reader.read(word);
        } else {
          builder.add(Integer.parseInt(parts[0]), reader.read(parts[1]));
        }
      }
      builder.endState(state, reward, true);
    }
    boolean probability = kind == Kind.PROBABILITY;
    return builder.build(kind == Kind.AVERAGE ? 0 : 2, probability ? 1 : 0, !probability);
  }

  private static CoredForm.Stage stage(Problem problem, int node) {
    return new CoredForm.Stage(Core.of(problem), new int[] {problem.circuit().left(node)});
  }

  private static CoredForm form(Circuit circuit, int node, CoredForm.Stage... stages) {
    return new CoredForm(circuit, NAMES.size(), node, List.of(stages), new Naming());
  }

  /** An average is the reward until state 0 is entered again, over the time until then. */
  private static OptionalDouble solve(Core core, List<Rational> labels) {
    int states = core.states();
    Rational[][] weights = new Rational[states + 2][states + 2];
    Rational[] rewards = new Rational[states + 2];
    Arrays.stream(weights).forEach(row -> Arrays.fill(row, Rational.ZERO));
    for (int state = 0; state < states; state++) {
      rewards[state] = core.rewards() == null ? Rational.ZERO : labels.get(core.rewards()[state]);
      for (int e = core.pattern().start(state); e < core.pattern().end(state); e++) {
        int target = core.pattern().target(e);
        weights[state][core.isAverage() && target == 0 ? states : target] =
            labels.get(core.weights()[e]);
      }
    }
    if (core.rewards() == null) {
      return OptionalDouble.of(
          DenseSolver.until(weights, States.all(states), States.of(states))[0].doubleValue());
    }
    BitSet exits = States.complement(States.all(states), states + 2);
    Optional<Rational> value = DenseSolver.reward(weights, rewards, exits);
    if (core.isAverage()) {
      Arrays.fill(rewards, Rational.ONE);
      value = value.map(sum -> sum.divide(DenseSolver.reward(weights, rewards, exits).get()));
    }
    return value.stream().mapToDouble(Rational::doubleValue).findAny();
  }

  /** Each state leads to the next. Unshared, it has two parameters of its own. */
  private static Case random(Random random, boolean shared) {
    Kind kind = Kind.values()[random.nextInt(3)];
    String[] rows = new String[shared ? 2 + random.nextInt(4) : 3];
    int targets = rows.length + (kind == Kind.AVERAGE ? 0 : 2);
    for (int state = 0; state < rows.length; state++) {
      String[] weights = ROWS.get(random.nextInt(shared ? ROWS.size() : 5)).split(" ", -1);
      StringBuilder row = new StringBuilder(REWARDS.get(random.nextInt(REWARDS.size())));
      int onward = random.nextInt(weights.length);
      for (int i = 0; i < weights.length; i++) {
        int target = i == onward ? (state + 1) % targets : random.nextInt(targets);
        row.append(' ').append(target).append(':').append(weights[i]);
      }
      int first = shared ? random.nextInt(3) : 2 * state;
      rows[state] =
          row.toString()
              .replace("a", NAMES.get(first))
              .replace("b", NAMES.get(shared ? (first + 1) % 3 : first + 1))
              .replace("c", NAMES.get((first + 2) % 3));
    }
    return Case.of(kind, rows);
  }

  private static Box box(Random random, int margin) {
    Box box = new Box(new double[NAMES.size()], new double[NAMES.size()]);
    for (int i = 0; i < box.size(); i++) {
      double a = ENDS[margin + random.nextInt(ENDS.length - 2 * margin)];
      double b = ENDS[margin + random.nextInt(ENDS.length - 2 * margin)];
      box = box.with(i, Math.min(a, b), Math.max(a, b));
    }
    return box;
  }

  private static Box all(double low, double high) {
    return new Box(
        NAMES.stream().mapToDouble(name -> low).toArray(),
        NAMES.stream().mapToDouble(name -> high).toArray());
  }

  @Property(tries = 150, seed = "1")
  void noValidPointPassesTheBound(@ForAll long seed) {
    Random random = new Random(seed);
    Case chain = random(random, true);
    int sign = random.nextBoolean() ? 1 : -1;
    Lifting lifting = chain.lifting(sign);
    for (int round = 0; round < 3; round++) {
      Box box = box(random, 0);
      Lifted lifted = lifting.upper(box);
      double[] point = lifted.corner();
      for (int sample = 0; sample < 4; sample++) {
        chain.at(point).ifPresent(value -> assertTrue(sign * value <= lifted.bound()));
        Arrays.setAll(
            point,
            i -> new double[] {box.lows()[i], box.middle(i), box.highs()[i]}[random.nextInt(3)]);
      }
    }
  }

  @Property(tries = 30, seed = "2")
  void withNothingSharedItIsTheBestVertex(@ForAll long seed) {
    Random random = new Random(seed);
    Case chain = random(random, false);
    int sign = random.nextBoolean() ? 1 : -1;
    Lifting lifting = chain.lifting(sign);
    lifting.upper(box(random, 0));
    Box box = box(random, 2);
    double best = Double.NEGATIVE_INFINITY;
    for (int vertex = 0; vertex < 1 << box.size(); vertex++) {
      double[] point = box.lows().clone();
      for (int i = 0; i < point.length; i++) {
        point[i] = (vertex >> i & 1) == 0 ? point[i] : box.highs()[i];
      }
      best = Math.max(best, sign * chain.at(point).orElseThrow());
    }
    Lifted lifted = lifting.upper(box);
    assertTight(best, lifted.bound());
    assertTight(sign * chain.at(lifted.corner()).orElseThrow(), lifted.bound());
    assertEquals(0, Arrays.stream(lifted.disagreement()).sum());
  }

  @Property(tries = 100, seed = "3")
  void aBoxOfOnePointGivesItsValue(@ForAll long seed) {
    Random random = new Random(seed);
    Case chain = random(random, true);
    int sign = random.nextBoolean() ? 1 : -1;
    Lifting lifting = chain.lifting(sign);
    lifting.upper(box(random, 0));
    double[] point = random.doubles(NAMES.size(), 0.01, 0.49).toArray();
    chain
        .at(point)
        .ifPresent(
            value ->
                assertEquals(
                    sign * value,
                    lifting.upper(Box.at(point)).bound(),
                    1e-9 * Math.max(1, Math.abs(value))));
  }

  private static void assertTight(double expected, double bound) {
    assertTrue(bound >= expected, bound + " < " + expected);
    assertEquals(expected, bound, expected == 0 ? 1e-30 : 1e-9 * Math.abs(expected));
  }

  @Test
  void negativeWeightsAreLeftOut() {
    // The best is p=0.8 and q=0.2, where q leads to the goal half of the time.
    Case simplex = Case.of(Kind.PROBABILITY, "2:p 1:q 3:1-p-q", "2:1/2 3:1/2");
    Lifted lifted = simplex.lifting(1).upper(all(0.1, 0.8));
    assertTight(0.9, lifted.bound());
    assertEquals(0.2, lifted.corner()[1], 1e-12);
    assertEquals(Double.NEGATIVE_INFINITY, simplex.lifting(1).upper(all(0.6, 0.8)).bound());
    // All at 0.1 leaves 0.4, of which p takes 0.3 and then q the rest.
    Case guarded = Case.of(Kind.PROBABILITY, "2:p+q/2 3:q/2+r+s+t+u 1:1-p-q-r-s-t-u", "3:1");
    assertTight(0.5, guarded.lifting(1).upper(all(0.1, 0.4)).bound());
  }

  @Test
  void severalWeightsAreKeptFromBelowZeroAtOnce() {
    // Under p+q<=1 and p<=q, the most for 2p+q is at p=q=1/2.
    Case chain = Case.of(Kind.REWARD, "2*p+q 1:1-p-q 2:q-p 3:2*p", "2:1");
    Lifted lifted = chain.lifting(1).upper(all(0.1, 0.9));
    assertTight(1.5, lifted.bound());
    assertEquals(0.5, lifted.corner()[0], 1e-12);
  }

  @Test
  void aLongWalkAgainstTheDriftIsExact() {
    String[] rows = new String[60];
    Arrays.setAll(rows, i -> (i + 1) + ":p " + (i == 0 ? rows.length + 1 : i - 1) + ":1-p");
    Case ruin = Case.of(Kind.PROBABILITY, rows);
    // With the odds r against it, a gambler wins with (r-1)/(r^61-1).
    Lifting lifting = ruin.lifting(1);
    assertTight(1.0 / 61, lifting.upper(all(0.1, 0.5)).bound());
    assertTight(8 / (Math.pow(9, 61) - 1), lifting.upper(all(0.05, 0.1)).bound());
    assertTight(-8 / (Math.pow(9, 61) - 1), ruin.lifting(-1).upper(all(0.1, 0.25)).bound());
  }

  @Test
  void cyclesThatNeedNotEndAreBoundedByTheirWaysOut() {
    String[] rows = {"1:1-p 3:p/4 4:3*p/4", "0:(1-q)/3 2:2*(1-q)/3 3:q/2 4:q/2", "0:r 1:1-r"};
    assertTight(0.5, Case.of(Kind.PROBABILITY, rows).lifting(1).upper(all(0, 1)).bound());
    assertTight(-0.25, Case.of(Kind.PROBABILITY, rows).lifting(-1).upper(all(0, 1)).bound());
    Case retries = Case.of(Kind.REWARD, "1 1:1-p 2:p", "1 0:1");
    assertEquals(Double.POSITIVE_INFINITY, retries.lifting(1).upper(all(0, 0.5)).bound());
    assertTight(-3, retries.lifting(-1).upper(all(0, 0.5)).bound());
  }

  @Test
  void rareEventsKeepTheirDigits() {
    Case rare = Case.of(Kind.PROBABILITY, "1:1 2:p", "0:1 3:q");
    // p(1+q) / (p+q+pq)
    assertTight(0.75, rare.lifting(1).upper(all(1e-14, 3e-14)).bound() + 1e-13);
    Case outage = Case.of(Kind.AVERAGE, "1:p", "0:1 2:q", "1 1:1");
    // pq / (1+p+pq)
    assertTight(1e-20 / (1 + 1e-10), outage.lifting(1).upper(all(1e-11, 1e-10)).bound());
    // The second way to fail can be shut, which leaves p / (1+p).
    Case twoWays = Case.of(Kind.AVERAGE, "1:p 2:r", "1 0:1", "1 0:1");
    Box shut = all(0, 1).with(0, 1e-20, 1e-10);
    assertTight(-1e-20, twoWays.lifting(-1).upper(shut).bound());
  }

  @Test
  void statesDisagreeOnlyOnWhatTheyWantApart() {
    Case chain = Case.of(Kind.PROBABILITY, "1:p*q 3:1-p*q", "2:(1-p)*q 3:1-(1-p)*q");
    Lifted lifted = chain.lifting(1).upper(all(0.25, 0.5));
    assertTight(0.5 * 0.5 * 0.75 * 0.5, lifted.bound());
    assertTrue(lifted.disagreement()[0] > 0.01);
    assertEquals(0, lifted.disagreement()[1]);
    assertEquals(0.5, lifted.corner()[1]);
  }

  @Test
  void laterStagesAndTheFormulaUseEarlierResults() {
    Circuit circuit = new Circuit(NAMES, false);
    Problem first = problem(circuit, Kind.PROBABILITY, "1:p 2:q");
    int x = circuit.unknown("x");
    Problem.Builder second = new Problem.Builder(circuit);
    second.add(1, x);
    second.endState(0, circuit.parameter(2), true);
    int y = circuit.unknown("y");
    int node = circuit.subtract(circuit.parameter(3), y);
    CoredForm form = form(circuit, node, stage(first, x), stage(second.build(1, 0, true), y));
    // s - r(p+q)/p
    Lifted lifted = new Lifting(form, false, 1, Monitor.silent()).upper(all(1, 2));
    assertTight(0.5, lifted.bound());
    assertEquals("[2.0, 1.0, 1.0, 2.0, 1.5, 1.5]", Arrays.toString(lifted.corner()));
    assertTight(5, new Lifting(form, true, 1, Monitor.silent()).upper(all(1, 2)).bound());
  }
}
