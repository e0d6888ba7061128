package dev.fragmc.internal.analysis.line;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.enclosure.CoreEnclosures;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Enclosures of cores, and searches by them, agree with the closed forms of random chains. */
class CoreAgreementTest {
  private static final List<Operator> RELATIONS =
      Stream.of("<", "<=", ">", ">=", "=").map(Operator::relation).toList();
  private static final Numerics NUMERICS = Numerics.defaults();

  /** One property of a chain along p, as a core and as a closed form. */
  private record Case(Document cored, Document closed, Point fixed) {
    static Optional<Case> of(long seed) {
      Random random = new Random(seed);
      RandomChain chain = RandomChain.of(seed, 14, random.nextBoolean());
      Map<String, String> values = new HashMap<>();
      for (String name : List.of("q", "r", "c")) {
        values.put(name, List.of("0.3", "2/3", "1e-7", "0.999999").get(random.nextInt(4)));
      }
      Point fixed = Point.of(chain.circuit().parameters(), values);
      if (random.nextInt(3) == 0) {
        return average(chain, fixed);
      }
      Slice slice = new Slice(document(chain), fixed, 0, Rounding.NONE);
      Entry entry = new Entry("", "P", false, new Entry.Deferred(""), query(random), List.of());
      Document cored = slice.cored(entry, NUMERICS, Monitor.silent()).orElseThrow();
      return cored.entries().get(0).finding() instanceof Entry.Cored
          ? slice.rederived(entry, Monitor.silent()).map(closed -> new Case(cored, closed, fixed))
          : Optional.empty();
    }

    /** A slice would eliminate so small an average, so its core is made here. */
    private static Optional<Case> average(RandomChain chain, Point fixed) {
      Circuit circuit = chain.circuit().copy();
      Core core = Core.of(chain.chain().recurrent(circuit, 0, chain.rewards()));
      if (core.states() < 2 || new Components(core.pattern()).count() > 1) {
        return Optional.empty();
      }
      int node = circuit.unknown("average");
      CoredForm.Stage stage = new CoredForm.Stage(core, new int[] {circuit.left(node)});
      CoredForm form =
          new CoredForm(circuit, circuit.declaredParameters(), node, List.of(stage), new Naming());
      Query query =
          new Query.Measure(Query.Kind.REWARD_RATE, List.of(new Query.Atom(2)), List.of());
      Entry entry = new Entry("", "R", false, new Entry.Cored(form, null, ""), query, List.of());
      Document cored = document(chain).withEntries(List.of(entry));
      return new Slice(cored, fixed, 0, Rounding.NONE)
          .rederived(entry, Monitor.silent())
          .map(closed -> new Case(cored, closed, fixed));
    }

    CoredForm form() {
      return ((Entry.Cored) cored.entries().get(0).finding()).form();
    }

    Search byEnclosures(Span range, Monitor monitor) {
      Line line = new Line(cored, cored.entries().get(0), fixed, 0, monitor);
      return new CoreSearch(line, form(), range, NUMERICS);
    }

    Search exactly(Span range) {
      return Search.of(
          closed, closed.entries().get(0), fixed, 0, range, NUMERICS, Monitor.silent());
    }

    Rational valueAt(Rational p) {
      Program program = Line.formOf(closed.entries().get(0)).program();
      return ExactEvaluation.of(program, fixed.with(0, p.toString()).exact()).get(0);
    }
  }

  private static Document document(RandomChain random) {
    Circuit circuit = random.circuit();
    List<Column> columns =
        List.of(
            new Column.Subset(random.stay()),
            new Column.Subset(random.goal()),
            new Column.Table(random.rewards()));
    List<Requirement> requirements =
        IntStream.range(0, 3)
            .flatMap(
                i ->
                    IntStream.of(
                        circuit.parameter(i), circuit.subtract(Circuit.ONE, circuit.parameter(i))))
            .mapToObj(node -> new Requirement(Requirement.Kind.PROBABILITY, node, "", () -> ""))
            .toList();
    LabelledChain chain = new LabelledChain(circuit, random.chain(), States.of(0), columns);
    return new Document(Lines.SIZE, circuit, requirements, chain, List.of());
  }

  private static Query query(Random random) {
    Query stay = new Query.Atom(0);
    Query goal = new Query.Atom(1);
    Query rewards = new Query.Atom(2);
    return switch (random.nextInt(4)) {
      case 0 -> new Query.Measure(Query.Kind.UNTIL, List.of(stay, goal), List.of());
      case 1 -> new Query.Measure(Query.Kind.REWARD_UNTIL, List.of(rewards, goal), List.of());
      case 2 -> new Query.Measure(Query.Kind.STEADY, List.of(stay), List.of());
      default -> new Query.Measure(Query.Kind.REWARD_RATE, List.of(rewards), List.of());
    };
  }

  /** The first case from a seed on whose value depends on p. */
  private static Case varying(long seed) {
    return LongStream.iterate(seed, next -> next + 1)
        .mapToObj(Case::of)
        .flatMap(Optional::stream)
        .filter(
            found ->
                !found.valueAt(Rational.parse("1/3")).equals(found.valueAt(Rational.parse("4/7"))))
        .findFirst()
        .orElseThrow();
  }

  @Property(seed = "1", tries = 60)
  void theExactValueLiesInEachEnclosure(@ForAll long seed) {
    Case found = varying(seed);
    Random random = new Random(seed);
    double centre = Math.pow(10, -0.31 - 6 * Math.pow(random.nextDouble(), 3));
    double radius = centre * Math.pow(10, -8 * Math.pow(random.nextDouble(), 3));
    CoreEnclosures.Expansion expansion =
        new CoreEnclosures(found.form(), found.fixed, States.of(0), 1, Monitor.silent())
            .over(unused -> TaylorModel.of(centre, radius), 1e-16);
    Map<Double, Rational> exact = new HashMap<>();
    for (double t : new double[] {-1, 0, 1, 2 * random.nextDouble() - 1}) {
      Rational offset = Rational.ofBinary(radius).multiply(Rational.ofBinary(t));
      exact.put(t, found.valueAt(Rational.ofBinary(centre).add(offset)));
    }
    TaylorModel last = TaylorModel.ZERO;
    for (int degree = 0; degree <= 8; degree++) {
      TaylorModel model = expansion.raise();
      exact.forEach(
          (t, value) -> {
            assertTrue(contains(model.within(Enclosure.of(t)).values(), value));
            assertTrue(contains(expansion.bounds(), value));
          });
      last = model;
    }
    assertTrue(
        radius > centre / 1000 || last.remainder() < 1e-9 * last.norm(),
        last.remainder() + " of " + last.norm());
  }

  @Property(seed = "2", tries = 20)
  void searchesAgreeWithTheExactOnes(@ForAll long seed, @ForAll boolean pastTheEdges) {
    Case found = varying(seed);
    Random random = new Random(seed);
    Span range =
        pastTheEdges
            ? new Span(Rational.of(-1), Rational.of(2))
            : new Span(Rational.parse("0.01"), Rational.parse("0.9"));
    Search search = found.byEnclosures(range, Monitor.silent());
    Search exact = found.exactly(range);
    Rational threshold = found.valueAt(Rational.of(2 + random.nextInt(85), 101));
    Entry.Comparison comparison =
        new Entry.Comparison(
            RELATIONS.get(random.nextInt(RELATIONS.size())), Constant.of(threshold));
    List<Extreme> extremes = exact.extremes(List.of(Extreme.Kind.values()));
    // Where the value hardly changes, a crossing may be too vague to be an end.
    boolean steep = extremes.get(1).value().toDouble() > 1.01 * extremes.get(0).value().toDouble();
    Ranges ranges = search.ranges(comparison);
    checkRanges(ranges, exact.ranges(comparison));
    assertTrue(pastTheEdges || !steep || ranges.undecided().isEmpty(), ranges::toString);
    for (Extreme expected : extremes) {
      Extreme extreme = search.extremes(List.of(expected.kind())).get(0);
      assertTrue(pastTheEdges || extreme.undecided().isEmpty(), extreme::toString);
      checkExtreme(found, extreme, expected);
    }
  }

  @Property(seed = "3", tries = 10)
  void aSearchThatIsStoppedKeepsWhatItProved(@ForAll long seed) {
    Case found = varying(seed);
    Span range = new Span(Rational.parse("0.01"), Rational.parse("0.9"));
    Monitor monitor = Monitor.silent();
    Search search = found.byEnclosures(range, monitor);
    int[] checksLeft = {Math.floorMod(seed, 60)};
    monitor.pauseAtChecks(
        () -> {
          if (checksLeft[0]-- == 0) {
            monitor.stop();
          }
        });
    Entry.Comparison comparison = Lines.comparison("<", found.valueAt(Rational.parse("1/3")));
    Ranges ranges = search.ranges(comparison);
    assertEquals(monitor.isStopped(), search.limit().isPresent());
    assertTrue(!monitor.isStopped() || !ranges.undecided().isEmpty());
    checkRanges(ranges, found.exactly(range).ranges(comparison));
  }

  private static void checkRanges(Ranges ranges, Ranges exact) {
    BigDecimal error = BigDecimal.valueOf(ranges.errorBound()).add(new BigDecimal("1e-16"));
    List<BigDecimal> ends = ends(ranges.holding());
    List<BigDecimal> probes = new ArrayList<>(List.of(BigDecimal.ZERO, BigDecimal.ONE));
    for (BigDecimal end : Stream.concat(ends.stream(), ends(exact.holding()).stream()).toList()) {
      BigDecimal step = error.multiply(new BigDecimal("1.01"));
      probes.addAll(List.of(end, end.subtract(step), end.add(step)));
    }
    IntStream.range(-1, 52).forEach(i -> probes.add(BigDecimal.valueOf(2 * i, 2)));
    for (BigDecimal x : probes) {
      boolean atEdge = x.signum() == 0 || x.compareTo(BigDecimal.ONE) == 0;
      if (!contains(ranges.undecided(), x)
          && (atEdge
              || ends.stream().allMatch(end -> end.subtract(x).abs().compareTo(error) > 0))) {
        assertEquals(
            contains(exact.holding(), x),
            contains(ranges.holding(), x),
            () -> x + " in " + ranges + " and " + exact);
      }
    }
  }

  private static void checkExtreme(Case found, Extreme extreme, Extreme expected) {
    double value = extreme.value().toDouble();
    double error = extreme.errorBound() + 2 * Math.ulp(value);
    Supplier<String> both = () -> extreme + " and " + expected;
    if (!touches(extreme.undecided(), expected.at())) {
      assertEquals(expected.value().toDouble(), value, Double.isFinite(value) ? error : 0, both);
    }
    if (extreme.at().signum() > 0 && extreme.at().compareTo(BigDecimal.ONE) < 0) {
      assertEquals(found.valueAt(Rational.of(extreme.at())).doubleValue(), value, error, both);
      assertTrue(!extreme.undecided().isEmpty() || extreme.errorBound() <= 1e-8 * value, both);
    }
  }

  private static List<BigDecimal> ends(List<Range> ranges) {
    return ranges.stream().flatMap(range -> Stream.of(range.low(), range.high())).toList();
  }

  private static boolean touches(List<Range> ranges, BigDecimal x) {
    return ranges.stream()
        .anyMatch(range -> range.low().compareTo(x) <= 0 && x.compareTo(range.high()) <= 0);
  }

  private static boolean contains(List<Range> ranges, BigDecimal x) {
    return ranges.stream()
        .anyMatch(
            range ->
                x.compareTo(range.low()) >= (range.lowClosed() ? 0 : 1)
                    && range.high().compareTo(x) >= (range.highClosed() ? 0 : 1));
  }

  private static boolean contains(Enclosure values, Rational x) {
    return (Double.isInfinite(values.low()) || Rational.ofBinary(values.low()).compareTo(x) <= 0)
        && (Double.isInfinite(values.high()) || x.compareTo(Rational.ofBinary(values.high())) <= 0);
  }
}
