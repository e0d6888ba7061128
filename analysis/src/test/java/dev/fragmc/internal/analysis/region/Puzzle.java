package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.region.Domain.Range;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A property of a random chain, as a closed form or a core, over a random region that may touch the
 * boundary, pass it, hold a pole, or be cut by a wall or an equation. Its true values come from
 * textbook elimination at each point.
 */
final class Puzzle {
  private static final List<String> ENDS =
      List.of("-0.25", "0", "0", "0.001", "0.1", "1/3", "0.5", "0.7", "0.9", "1", "1", "1.25");
  private static final Rational HALF = Rational.of(1, 2);

  private enum Extra {
    NONE,
    WALL,
    SUM,
    POLE
  }

  /** What is asked of the until's probability, or of the reward. */
  private enum Twist {
    NONE,
    /** The probability that it fails, or 1/(1+reward). */
    OPPOSITE,
    /** The probability less its square, or the reward less the probability. */
    DIFFERENCE
  }

  private final Random random;
  private final RandomChain chain;
  private final Extra extra;
  private final boolean reward;
  private final Twist twist;
  final Document document;
  final Entry entry;
  final Domain domain;

  Puzzle(long seed) {
    random = new Random(seed);
    chain = RandomChain.of(random.nextLong(), 9, random.nextBoolean());
    extra = Extra.values()[random.nextInt(4)];
    reward = extra == Extra.POLE || random.nextBoolean();
    Circuit circuit = chain.circuit();
    if (extra == Extra.POLE) {
      int offset = random.nextBoolean() ? circuit.constant(HALF) : Circuit.ZERO;
      chain.rewards()[random.nextInt(chain.states())] =
          circuit.quotient(Circuit.ONE, circuit.subtract(circuit.parameter(0), offset));
    }
    twist = Twist.values()[Math.max(0, random.nextInt(4) - 1)];
    Query query = query();
    Slice slice = new Slice(bare(), Point.of(circuit.parameters(), Map.of()), -1, Rounding.NONE);
    Entry asked = new Entry("", "it", false, new Entry.Deferred(""), query, List.of());
    document =
        (random.nextInt(3) == 0
                ? slice.cored(asked, Numerics.defaults(), Monitor.silent())
                : slice.rederived(asked, Monitor.silent()))
            .orElseThrow();
    entry = document.entries().get(0);
    domain =
        new Domain(
            circuit.parameters(), Stream.generate(this::range).limit(4).map(Optional::of).toList());
  }

  private Query query() {
    Query chance = measure(Query.Kind.UNTIL, 0);
    Query plain = reward ? measure(Query.Kind.REWARD_UNTIL, 2) : chance;
    return switch (twist) {
      case NONE -> plain;
      case OPPOSITE ->
          reward
              ? apply(Operator.RECIPROCAL, apply(Operator.SUM, new Query.Atom(3), plain))
              : measure(Query.Kind.NOT_UNTIL, 0);
      case DIFFERENCE ->
          apply(
              Operator.SUM,
              plain,
              apply(Operator.NEGATE, reward ? chance : apply(Operator.PRODUCT, chance, chance)));
    };
  }

  private static Query measure(Query.Kind kind, int column) {
    return new Query.Measure(kind, List.of(new Query.Atom(column), new Query.Atom(1)), List.of());
  }

  private static Query apply(Operator operator, Query... operands) {
    return new Query.Apply(operator, List.of(operands));
  }

  private Document bare() {
    Circuit circuit = chain.circuit();
    List<Requirement> requirements = new ArrayList<>();
    BiConsumer<Requirement.Kind, Integer> require =
        (kind, node) -> requirements.add(new Requirement(kind, node, "", () -> ""));
    for (int i = 0; i < 3; i++) {
      require.accept(Requirement.Kind.PROBABILITY, circuit.parameter(i));
      require.accept(
          Requirement.Kind.PROBABILITY, circuit.subtract(Circuit.ONE, circuit.parameter(i)));
    }
    int sum = circuit.add(circuit.parameter(0), circuit.parameter(1));
    if (extra == Extra.WALL) {
      require.accept(Requirement.Kind.PROBABILITY, circuit.subtract(Circuit.ONE, sum));
    } else if (extra == Extra.SUM) {
      require.accept(Requirement.Kind.SUM, sum);
    }
    List<Column> columns =
        List.of(
            new Column.Subset(chain.stay()),
            new Column.Subset(chain.goal()),
            new Column.Table(chain.rewards()),
            new Column.Uniform(Circuit.ONE));
    return new Document(
        new Document.ModelSize(chain.chain().isContinuous(), 1, 1, true, 1),
        circuit,
        requirements,
        new LabelledChain(circuit, chain.chain(), States.of(0), columns),
        List.of());
  }

  private Range range() {
    int low = random.nextInt(ENDS.size() - 3);
    int high = random.nextInt(8) == 0 ? low : low + 1 + random.nextInt(ENDS.size() - low - 1);
    return new Range(Rational.parse(ENDS.get(low)), Rational.parse(ENDS.get(high)));
  }

  Inquiry inquiry(Duration time) {
    return new Inquiry(
        document, domain, new Allowance(1e-4, time, Numerics.defaults()), Monitor.silent());
  }

  /** Valid points of the region, many of them on its rim, the boundary or a wall. */
  List<Rational[]> samples(int count) {
    List<Rational[]> points = new ArrayList<>();
    for (int tries = 0; tries < 20 * count && points.size() < count; tries++) {
      Rational[] point =
          domain.ranges().stream().map(range -> sample(range.get())).toArray(Rational[]::new);
      if (extra == Extra.SUM || (extra == Extra.WALL && random.nextInt(4) == 0)) {
        point[1] = Rational.ONE.subtract(point[0]);
      }
      if (admits(point)) {
        points.add(point);
      }
    }
    return points;
  }

  private Rational sample(Range range) {
    return switch (random.nextInt(4)) {
      case 0 -> range.nearest(Rational.of(random.nextInt(2)));
      case 1 ->
          range.nearest(
              Rational.of(1 + 499_999L * random.nextInt(3) + random.nextInt(2), 1_000_001));
      default ->
          range
              .low()
              .add(
                  range.high().subtract(range.low()).multiply(Rational.of(random.nextInt(13), 12)));
    };
  }

  /** Whether a point is valid and lies in the region. */
  boolean admits(Rational[] point) {
    int order = point[0].add(point[1]).compareTo(Rational.ONE);
    return IntStream.range(0, 4)
            .allMatch(i -> domain.ranges().get(i).get().nearest(point[i]).equals(point[i]))
        && IntStream.range(0, 3)
            .allMatch(i -> point[i].signum() >= 0 && point[i].compareTo(Rational.ONE) <= 0)
        && (extra == Extra.SUM ? order == 0 : extra != Extra.WALL || order <= 0);
  }

  /** The true value, which is empty if it is infinite; nothing at a pole. */
  Optional<Optional<Rational>> exactly(Rational[] point) {
    RandomChain there =
        new RandomChain(
            chain.circuit(), chain.chain(), chain.rewards(), chain.stay(), chain.goal(), point);
    try {
      Rational chance = DenseSolver.until(there.dense(), chain.stay(), chain.goal())[0];
      Optional<Rational> plain =
          reward
              ? DenseSolver.reward(there.dense(), there.rewardValues(), chain.goal())
              : Optional.of(chance);
      return Optional.of(
          switch (twist) {
            case NONE -> plain;
            case OPPOSITE ->
                Optional.of(
                    reward
                        ? plain
                            .map(cost -> Rational.ONE.divide(Rational.ONE.add(cost)))
                            .orElse(Rational.ZERO)
                        : Rational.ONE.subtract(chance));
            case DIFFERENCE ->
                plain.map(value -> value.subtract(reward ? chance : chance.multiply(chance)));
          });
    } catch (ArithmeticException pole) {
      return Optional.empty();
    }
  }

  /** The nearest double to the true value, or NaN at a pole. */
  double valueAt(Rational[] point) {
    return exactly(point)
        .map(value -> value.map(Rational::doubleValue).orElse(Double.POSITIVE_INFINITY))
        .orElse(Double.NaN);
  }

  /** Whether the true value meets a comparison; empty at a pole. */
  Optional<Boolean> meets(Rational[] point, Entry.Comparison comparison) {
    return exactly(point)
        .map(
            value ->
                value.map(number -> number.compareTo(comparison.threshold().value())).orElse(1))
        .map(comparison.relation()::holds);
  }

  /** A comparison with one of these points' values, or with a number near that. */
  Entry.Comparison comparison(List<Rational[]> points) {
    List<Rational> values =
        points.stream()
            .flatMap(point -> exactly(point).flatMap(value -> value).stream())
            .sorted()
            .toList();
    boolean floor = random.nextBoolean();
    int rank = random.nextBoolean() || values.isEmpty() ? 0 : random.nextInt(values.size());
    Rational value = values.isEmpty() ? HALF : values.get(floor ? rank : values.size() - 1 - rank);
    Rational margin = Rational.of((floor ? -1 : 1) * random.nextInt(3), 50);
    return new Entry.Comparison(
        Operator.relation((floor ? ">" : "<") + (random.nextBoolean() ? "=" : "")),
        Constant.of(value.add(margin)));
  }
}
