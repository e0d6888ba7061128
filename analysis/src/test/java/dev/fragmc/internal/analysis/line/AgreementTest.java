package dev.fragmc.internal.analysis.line;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Searches agree with exact arithmetic, at points of every scale. */
class AgreementTest {
  private static final List<String> RELATIONS = List.of("<", "<=", ">", ">=", "=");
  private static final Rational LAST_DIGIT = Rational.parse("1e-15");

  /** A function's exact value, where it has one. */
  private interface Truth extends Function<Rational, Optional<Rational>> {}

  /** A number from 1e-20 to 10^exponent. */
  private static Rational upTo(int exponent, Random random) {
    return Rational.of(1 + random.nextInt(9))
        .multiply(Rational.of(10).pow(random.nextInt(exponent + 20) - 20));
  }

  private static String factor(Random random, List<Rational> probes) {
    Rational root = upTo(12, random);
    probes.add(root);
    return switch (random.nextInt(6)) {
      case 0 -> "(x-%s)^2".formatted(root);
      case 1 -> "((x-%s)^2+%s)".formatted(root, upTo(0, random));
      case 2 -> "(x*x-%s)".formatted(root);
      case 3 -> "(1-(1-a)^20+x)";
      case 4 -> "(x-%s)*(x-%1$s-a)".formatted(root);
      default -> "(x-%s)".formatted(root);
    };
  }

  @Property(seed = "1", tries = 80)
  void forRationalFunctions(@ForAll long seed, @ForAll boolean byIntervals) {
    Random random = new Random(seed);
    List<Rational> probes = new ArrayList<>(List.of(Rational.ZERO, Rational.parse("1e12")));
    String formula =
        factor(random, probes) + "*" + factor(random, probes) + " / " + factor(random, probes);
    Rational a = upTo(12, random);
    Stream.generate(() -> upTo(12, random)).limit(20).forEach(probes::add);
    Program program = Lines.program(formula);
    Truth truth =
        x -> {
          try {
            return Optional.of(ExactEvaluation.of(program, new Rational[] {x, a}).get(0))
                .filter(value -> x.signum() >= 0 && x.compareTo(probes.get(1)) <= 0);
          } catch (ArithmeticException hole) {
            return Optional.empty();
          }
        };
    LineSearch.Budget budget = byIntervals ? Lines.INTERVALS_ONLY : LineSearch.Budget.DEFAULT;
    check(
        Lines.search(formula, a.toString(), "0:1e12", budget), truth, probes, !byIntervals, random);
  }

  /**
   * State 0 starts with probability x, else gives up with probability a, or waits. Each of the
   * stages after it fails with probability a.
   */
  private static Document pipeline(int stages, Point fixed) {
    Circuit circuit = new Circuit(Lines.PARAMETERS, false);
    int[] weights =
        Stream.of("x", "1-x", "a", "1-a").mapToInt(new ExpressionReader(circuit)::read).toArray();
    int goal = stages + 1;
    int lost = stages + 2;
    Matrix.Builder rows = new Matrix.Builder(circuit);
    rows.add(0, circuit.multiply(weights[1], weights[3]));
    rows.add(1, weights[0]);
    rows.add(lost, circuit.multiply(weights[1], weights[2]));
    rows.endRow();
    for (int state = 1; state <= lost; state++) {
      rows.add(state < goal ? state + 1 : state, state < goal ? weights[3] : Circuit.ONE);
      rows.add(lost, state < goal ? weights[2] : Circuit.ZERO);
      rows.endRow();
    }
    LabelledChain chain =
        new LabelledChain(
            circuit,
            new Chain(rows.build(), false),
            States.of(new int[] {0}),
            List.of(
                new Column.Uniform(Circuit.ONE), new Column.Subset(States.of(new int[] {goal}))));
    List<Requirement> requirements =
        Arrays.stream(weights)
            .mapToObj(node -> new Requirement(Requirement.Kind.PROBABILITY, node, "", () -> ""))
            .toList();
    Query query =
        new Query.Measure(
            Query.Kind.UNTIL, List.of(new Query.Atom(0), new Query.Atom(1)), List.of());
    Entry entry = new Entry("", "P", false, new Entry.Deferred(""), query, List.of());
    return new Slice(
            new Document(Lines.SIZE, circuit, requirements, chain, List.of()),
            fixed,
            0,
            Rounding.DOUBLE)
        .rederived(entry, Monitor.silent())
        .orElseThrow();
  }

  @Property(seed = "2", tries = 30)
  void forAChainUpToItsEdgesAndWithRoundedConstants(@ForAll long seed, @ForAll boolean folded) {
    Random random = new Random(seed);
    Rational a = random.nextInt(6) == 0 ? Rational.ZERO : upTo(0, random);
    int stages = 1 + random.nextInt(12);
    Document document =
        pipeline(stages, Point.of(Lines.PARAMETERS, folded ? Map.of("a", a.toString()) : Map.of()));
    List<Rational> probes = new ArrayList<>(List.of(Rational.ZERO, Rational.ONE, Rational.of(2)));
    for (int i = 0; i < 10; i++) {
      probes.addAll(List.of(upTo(0, random), Rational.ONE.subtract(upTo(0, random))));
    }
    Truth truth =
        x -> {
          if (x.signum() <= 0 || x.compareTo(Rational.ONE) > 0) {
            return Optional.of(x).filter(zero -> x.signum() == 0);
          }
          Rational starts = x.divide(x.add(Rational.ONE.subtract(x).multiply(a)));
          return Optional.of(starts.multiply(Rational.ONE.subtract(a).pow(stages)));
        };
    check(
        Lines.search(document, a.toString(), "-1:2", LineSearch.Budget.DEFAULT),
        truth,
        probes,
        true,
        random);
  }

  private static void check(
      LineSearch search, Truth truth, List<Rational> probes, boolean decides, Random random) {
    Rational threshold =
        random.nextInt(3) == 0
            ? Rational.ZERO
            : truth.apply(probes.get(random.nextInt(probes.size()))).orElse(Rational.ONE);
    Entry.Comparison comparison =
        Lines.comparison(RELATIONS.get(random.nextInt(RELATIONS.size())), threshold);
    Ranges ranges = search.ranges(comparison);
    assertTrue(!decides || ranges.undecided().isEmpty(), ranges::toString);
    List<Rational> points = new ArrayList<>(probes);
    List<Rational> ends =
        ranges.holding().stream()
            .flatMap(range -> Stream.of(range.low(), range.high()))
            .map(Rational::of)
            .toList();
    for (Rational end : ends) {
      Rational step = end.multiply(LAST_DIGIT).multiply(Rational.of(2));
      points.addAll(List.of(end.subtract(step), end.add(step)));
    }
    for (Rational x : points) {
      if (!contains(ranges.undecided(), x) && ends.stream().noneMatch(end -> isClose(x, end))) {
        assertEquals(
            truth
                .apply(x)
                .filter(v -> comparison.relation().holds(v.compareTo(threshold)))
                .isPresent(),
            contains(ranges.holding(), x),
            () -> x + " and " + comparison + " in " + ranges);
      }
    }
    for (Extreme extreme : search.extremes(List.of(Extreme.Kind.values()))) {
      assertTrue(!decides || extreme.undecided().isEmpty(), extreme::toString);
      if (decides) {
        points.add(Rational.of(extreme.at()));
      }
      checkNonePasses(extreme, truth, points);
    }
  }

  private static void checkNonePasses(Extreme extreme, Truth truth, List<Rational> points) {
    int sign = extreme.kind() == Extreme.Kind.LEAST ? -1 : 1;
    if (!(extreme.value() instanceof Value.Precise precise)) {
      assertEquals(sign * Double.POSITIVE_INFINITY, extreme.value().toDouble());
      return;
    }
    Rational best = precise.number().value();
    Rational slack = best.abs().multiply(Rational.ofBinary(2 * precise.number().error()));
    for (Rational x : points) {
      Optional<Rational> excess =
          truth.apply(x).map(value -> value.subtract(best).multiply(Rational.of(sign)));
      assertTrue(
          contains(extreme.undecided(), x) || excess.orElse(slack).compareTo(slack) <= 0,
          () -> x + " passes " + extreme);
    }
  }

  /** Whether a point may differ from an end only in digits that are not shown. */
  private static boolean isClose(Rational x, Rational end) {
    return x.subtract(end).abs().compareTo(end.abs().multiply(LAST_DIGIT)) < 0;
  }

  private static boolean contains(List<Range> ranges, Rational x) {
    return ranges.stream()
        .anyMatch(
            range ->
                x.compareTo(Rational.of(range.low())) >= (range.lowClosed() ? 0 : 1)
                    && Rational.of(range.high()).compareTo(x) >= (range.highClosed() ? 0 : 1));
  }
}
