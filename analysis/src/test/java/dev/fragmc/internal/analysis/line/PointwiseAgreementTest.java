package dev.fragmc.internal.analysis.line;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** No point of a random CTMC contradicts a search, by the power series of its generator. */
class PointwiseAgreementTest {
  private static final int STAY = 0;
  private static final int GOAL = 1;
  private static final int REWARDS = 2;
  private static final int EARLY = 3;
  private static final int LATE = 4;
  private static final int SAMPLES = 24;

  /** The times are q and q + c; c is a reward too, and q a rate. */
  private record Case(RandomChain random, int shape, int variable) {
    Search search(Monitor monitor) {
      Circuit circuit = random.circuit();
      int early = circuit.parameter(1);
      List<Column> columns =
          List.of(
              new Column.Subset(random.stay()),
              new Column.Subset(random.goal()),
              new Column.Table(random.rewards()),
              new Column.Uniform(early),
              new Column.Uniform(circuit.add(early, circuit.parameter(3))));
      List<Requirement> rates =
          IntStream.range(0, 3)
              .mapToObj(
                  i -> new Requirement(Requirement.Kind.RATE, circuit.parameter(i), "", () -> ""))
              .toList();
      Document document =
          new Document(
              Lines.SIZE,
              circuit,
              rates,
              new LabelledChain(circuit, random.chain(), States.of(0), columns),
              List.of());
      Entry entry = new Entry("", "", false, new Entry.Deferred(""), query(), List.of());
      Point fixed =
          Point.of(
              circuit.parameters(),
              Arrays.stream(random.point()).map(Rational::toString).toArray(String[]::new));
      return Search.of(
          document,
          entry,
          fixed,
          variable,
          new Span(Rational.ZERO, Rational.of(3)),
          Numerics.defaults(),
          monitor);
    }

    private Query query() {
      Query late = new Query.Atom(LATE);
      Query.Bound bound =
          new Query.Bound(
              null,
              shape == 1 ? new Query.Atom(EARLY) : shape == 2 ? late : null,
              false,
              late,
              false);
      return shape < 2
          ? new Query.Measure(
              Query.Kind.UNTIL, List.of(new Query.Atom(STAY), new Query.Atom(GOAL)), List.of(bound))
          : new Query.Measure(
              shape == 2 ? Query.Kind.REWARD_AT : Query.Kind.REWARD_DURING,
              List.of(new Query.Atom(REWARDS)),
              List.of(bound));
    }

    double valueAt(double x) {
      double[] point = Arrays.stream(random.point()).mapToDouble(Rational::doubleValue).toArray();
      point[variable] = x;
      double[] rewards = numbers(random.rewards(), point);
      double[] none = new double[rewards.length];
      BitSet all = States.all(none.length);
      double late = point[1] + point[3];
      if (shape >= 2) {
        return flow(point, all, shape == 2 ? rewards : none, shape == 2 ? none : rewards, late)[0];
      }
      double[] goal = numbers(States.indicator(random.goal(), none.length), point);
      double[] values =
          flow(
              point,
              States.minus(random.stay(), random.goal()),
              goal,
              none,
              shape == 0 ? late : point[3]);
      if (shape == 0 || point[1] == 0) {
        return values[0];
      }
      States.minus(all, random.stay()).stream().forEach(state -> values[state] = 0);
      return flow(point, random.stay(), values, none, point[1])[0];
    }

    private double[] numbers(int[] nodes, double[] point) {
      Enclosures numbers = new Enclosures(new Program(random.circuit(), nodes));
      numbers.evaluate(point);
      return IntStream.range(0, nodes.length)
          .mapToDouble(i -> Course.middle(numbers.output(i)))
          .toArray();
    }

    /** Solves v' = Q v + source in the moving states. */
    private double[] flow(
        double[] point, BitSet moving, double[] start, double[] source, double time) {
      Matrix matrix = random.chain().matrix();
      double[] rates = numbers(matrix.weights(), point);
      double[] values = start.clone();
      int slices = 40;
      for (int slice = 0; slice < slices; slice++) {
        double[] term = values.clone();
        for (int k = 1; k < 22; k++) {
          double[] next = new double[values.length];
          for (int s = moving.nextSetBit(0); s >= 0; s = moving.nextSetBit(s + 1)) {
            double slope = k == 1 ? source[s] : 0;
            for (int e = matrix.start(s); e < matrix.end(s); e++) {
              slope += rates[e] * (term[matrix.target(e)] - term[s]);
            }
            next[s] = slope * time / slices / k;
            values[s] += next[s];
          }
          term = next;
        }
      }
      return values;
    }
  }

  /** The first case from a seed on whose value varies. */
  private static Case varying(long seed) {
    Random random = new Random(seed);
    while (true) {
      Case found =
          new Case(
              RandomChain.of(random.nextLong(), 6, true), random.nextInt(4), random.nextInt(4));
      if (Math.abs(found.valueAt(0.5) - found.valueAt(1.5)) > 1e-3) {
        return found;
      }
    }
  }

  @Property(seed = "1", tries = 16)
  void noPointContradictsARangeOrPassesAnExtreme(@ForAll long seed) {
    Case found = varying(seed);
    Search search = found.search(Monitor.silent());
    double threshold = found.valueAt(0.9);
    Ranges ranges = search.ranges(Lines.comparison("<", Rational.ofBinary(threshold)));
    assertEquals(List.of(), ranges.undecided());
    assertTrue(ranges.errorBound() < 1e-7);
    check(found, ranges, threshold);
    for (Extreme extreme : search.extremes(List.of(Extreme.Kind.values()))) {
      double value = extreme.value().toDouble();
      double error = extreme.errorBound() + 1e-13;
      int sign = extreme.kind() == Extreme.Kind.LEAST ? -1 : 1;
      assertEquals(List.of(), extreme.undecided());
      assertTrue(error < 1e-7);
      assertEquals(
          found.valueAt(Math.max(extreme.attained() ? 0 : 1e-20, extreme.at().doubleValue())),
          value,
          error);
      for (int i = 0; i <= SAMPLES; i++) {
        assertTrue(sign * (found.valueAt(3.0 * i / SAMPLES) - value) <= error, extreme::toString);
      }
    }
  }

  @Property(seed = "2", tries = 6)
  void aSearchThatIsStoppedKeepsWhatItProved(@ForAll long seed) {
    Case found = varying(seed);
    Entry.Comparison comparison = Lines.comparison("<", Rational.ofBinary(found.valueAt(0.9)));
    int[] checks = {0};
    Monitor counting = Monitor.silent();
    counting.pauseAtChecks(() -> checks[0]++);
    found.search(counting).ranges(comparison);
    Monitor monitor = Monitor.silent();
    int[] left = {checks[0] * 3 / 4};
    monitor.pauseAtChecks(
        () -> {
          if (left[0]-- == 0) {
            monitor.stop();
          }
        });
    Search search = found.search(monitor);
    Ranges ranges = search.ranges(comparison);
    assertTrue(search.limit().isPresent());
    assertFalse(ranges.holding().isEmpty() && ranges.undecided().isEmpty());
    check(found, ranges, found.valueAt(0.9));
  }

  private static void check(Case found, Ranges ranges, double threshold) {
    double near = 2 * ranges.errorBound() + 1e-9;
    for (double x :
        DoubleStream.concat(
                DoubleStream.of(0.9 - near, 0.9 + near),
                IntStream.rangeClosed(0, SAMPLES).mapToDouble(i -> 3.0 * i / SAMPLES))
            .toArray()) {
      if (!contains(ranges.undecided(), x)) {
        assertEquals(
            found.valueAt(x) < threshold, contains(ranges.holding(), x), () -> x + " in " + ranges);
      }
    }
  }

  private static boolean contains(List<Range> ranges, double x) {
    return ranges.stream()
        .anyMatch(
            range ->
                Double.compare(x, range.low().doubleValue()) >= (range.lowClosed() ? 0 : 1)
                    && Double.compare(range.high().doubleValue(), x)
                        >= (range.highClosed() ? 0 : 1));
  }
}
