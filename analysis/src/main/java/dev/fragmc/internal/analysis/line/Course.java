package dev.fragmc.internal.analysis.line;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.enclosure.Slopes;
import dev.fragmc.internal.analysis.enclosure.Trace;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.numerics.varying.VaryingChain;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Region;
import dev.fragmc.internal.runtime.Slice;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number that is solved at each point, on the chain that is left once all parameters but one are
 * fixed. The line also has an edge wherever a bound, or a reward that is bounded, is 0.
 */
final class Course {
  /** Points are solved this much more finely than an answer is to be. */
  private static final double FINER = 1e-3;

  private static final double FINEST = 1e-13;

  /** A reward in a DTMC is too fine to count if it is this share of its bound and of its range. */
  private static final double LEAST_REWARD = 1e-3;

  private final LabelledChain model;
  private final Query query;
  private final int variable;
  private final Numerics numerics;
  private final Monitor monitor;
  private final int[] limits;
  private final Slopes slopes;
  private final Line line;
  private final List<Counted> counted = new ArrayList<>();
  private final Map<Rational, Optional<Value>> values = new HashMap<>();
  private @Nullable FragmcException limit;

  /** The rewards of a bound in a DTMC that vary, and the ends of that bound. */
  private record Counted(int[] rewards, int[] ends) {}

  Course(
      Document whole,
      Entry quantity,
      Point fixed,
      int variable,
      Span range,
      Numerics aim,
      Monitor monitor) {
    this.variable = variable;
    this.monitor = monitor;
    numerics =
        new Numerics(
            Math.max(FINEST, FINER * aim.tolerance()),
            aim.method(),
            aim.resolution(),
            aim.threads());
    Document slice = sliced(whole, quantity, fixed, variable, range);
    model = requireNonNull(slice.chain());
    Entry entry = slice.entries().get(0);
    query = requireNonNull(entry.query());
    Circuit circuit = model.circuit();
    if (slice.requirements().stream().anyMatch(requirement -> isBroken(circuit, requirement))) {
      // Only the whole model can name the parameters that are at fault.
      requireValid(whole, fixed.with(variable, range.middle().toString()));
    }
    limits = limits();
    fixed.with(variable, "0").require(new Program(circuit, read()).usedParameters());
    List<Requirement> requirements = new ArrayList<>(slice.requirements());
    for (int node : limits) {
      // A square makes an edge and rules nothing out: the evaluator says where there is a value.
      requirements.add(
          new Requirement(Requirement.Kind.REWARD, circuit.multiply(node, node), "", () -> ""));
    }
    slopes = new Slopes(circuit, variable, around(range));
    if (!model.chain().isContinuous()) {
      Queries.visit(query, part -> part.bounds().forEach(this::noteRewards));
    }
    Document document = new Document(slice.size(), circuit, requirements, model, slice.entries());
    line = new Line(document, entry, fixed, variable, numerics, monitor);
  }

  private static boolean isBroken(Circuit circuit, Requirement requirement) {
    if (!circuit.isConstant(requirement.node())) {
      return false;
    }
    double value = circuit.doubleAt(requirement.node());
    return requirement.kind() == Requirement.Kind.SUM
        ? Math.abs(value - 1) > Region.SUM_TOLERANCE
        : value < 0 || (value > 1 && requirement.kind() == Requirement.Kind.PROBABILITY);
  }

  private static void requireValid(Document whole, Point point) {
    new Region(whole.circuit(), whole.requirements()).preservesGraph(point);
  }

  private static Enclosure around(Span range) {
    return new Enclosure(
        Enclosure.around(range.low()).low(), Enclosure.around(range.high()).high());
  }

  private static Document sliced(
      Document whole, Entry quantity, Point fixed, int variable, Span range) {
    try {
      return new Slice(whole, fixed, variable, Rounding.DOUBLE)
          .pointwise(quantity)
          .orElseThrow(
              () ->
                  Failures.unsupported(
                      "it has no formula, and the result holds no chain to search"));
    } catch (ArithmeticException e) {
      requireValid(whole, fixed.with(variable, range.middle().toString()));
      throw Failures.undefined("the property divides by zero all along the line");
    }
  }

  /** The nodes of the columns, among which only those that the query reads are not blank. */
  private int[] read() {
    return model.columns().stream().flatMapToInt(this::nodesOf).distinct().toArray();
  }

  private IntStream nodesOf(Column column) {
    Outcomes outcomes = column.outcomes();
    IntStream nodes = IntStream.range(0, model.states()).map(column::at);
    return (outcomes == null
            ? nodes
            : IntStream.concat(
                nodes,
                IntStream.concat(Arrays.stream(outcomes.own()), Arrays.stream(outcomes.rewards()))))
        .filter(Column::isNode)
        .distinct();
  }

  private int[] nodesOf(@Nullable Query part) {
    return part instanceof Query.Atom atom
        ? nodesOf(model.columns().get(atom.column())).toArray()
        : new int[0];
  }

  /** The nodes that vary, and must not be negative for the bounds to have a meaning. */
  private int[] limits() {
    Circuit circuit = model.circuit();
    BitSet nodes = new BitSet();
    Queries.visit(
        query,
        part -> {
          for (Query.Bound bound : part.bounds()) {
            int[] low = nodesOf(bound.low());
            int[] high = nodesOf(bound.high());
            Stream.of(low, high, nodesOf(bound.rewards()))
                .forEach(some -> nodes.or(States.of(some)));
            if (low.length == 1 && high.length == 1) {
              nodes.set(circuit.subtract(high[0], low[0]));
            }
          }
        });
    return nodes.stream().filter(node -> !circuit.isConstant(node)).toArray();
  }

  private void noteRewards(Query.Bound bound) {
    int[] rewards = Arrays.stream(nodesOf(bound.rewards())).filter(slopes::varies).toArray();
    if (rewards.length > 0) {
      counted.add(new Counted(rewards, nodesOf(bound.high() != null ? bound.high() : bound.low())));
    }
  }

  /** As a reward nears 0, the sums within its bound grow in number without end. */
  private boolean hasTooManySums(Rational x) {
    if (counted.isEmpty()) {
      return false;
    }
    Slopes there = new Slopes(model.circuit(), variable, Enclosure.around(x));
    for (Counted bound : counted) {
      double end =
          Arrays.stream(bound.ends)
              .mapToDouble(node -> there.values(node).high())
              .max()
              .orElse(Double.POSITIVE_INFINITY);
      for (int node : bound.rewards) {
        Enclosure reward = there.values(node);
        if (reward.low() > 0
            && reward.high() < LEAST_REWARD * Math.min(end, slopes.values(node).high())) {
          return true;
        }
      }
    }
    return false;
  }

  LabelledChain model() {
    return model;
  }

  Query query() {
    return query;
  }

  Line line() {
    return line;
  }

  Slopes slopes() {
    return slopes;
  }

  Monitor monitor() {
    return monitor;
  }

  /** What the value cannot leave. */
  Enclosure bounds() {
    return query instanceof Query.Measure measure && measure.kind().isProbability()
        ? new Enclosure(0, 1)
        : Enclosure.ALL;
  }

  /** Whether the form of the query shows that its value has no jump inside a stretch. */
  boolean isContinuous() {
    boolean[] smooth = {true};
    Queries.visit(
        query,
        part -> {
          boolean varies = part instanceof Query.Apply || !part.bounds().isEmpty();
          if (varies && Trend.of(part, model, slopes, false) != Trend.LEVEL) {
            smooth[0] &=
                part instanceof Query.Apply apply
                    ? isContinuous(apply)
                    : (model.chain().isContinuous() && part.bounds().size() == 1)
                        || Trend.apartFromTheChain(part, model, slopes) == Trend.LEVEL;
          }
        });
    return smooth[0];
  }

  private boolean isContinuous(Query.Apply apply) {
    Operator operator = apply.operator();
    boolean[] measures = {false};
    Queries.visit(apply, part -> measures[0] |= part instanceof Query.Measure);
    return operator.isRational()
        || operator == Operator.MIN
        || operator == Operator.MAX
        || (!measures[0] && Trend.apartFromTheChain(apply, model, slopes) == Trend.LEVEL);
  }

  /** An evaluation over a part of a stretch. */
  Trace trace(Cover.Stretch stretch, TaylorModel span, VaryingChain.Detail detail) {
    return new Trace(model, variable, span, signs(stretch), detail, monitor.withoutProgress());
  }

  Numerics numerics() {
    return numerics;
  }

  /** The signs of the bounds, which change only at the marks. */
  private Map<Integer, Integer> signs(Cover.Stretch stretch) {
    Slopes there = new Slopes(model.circuit(), variable, Enclosure.of(middle(stretch.range())));
    Map<Integer, Integer> signs = new HashMap<>();
    for (int node : limits) {
      if (!there.values(node).containsZero() && !Cover.isTiny(stretch.range())) {
        signs.put(node, there.values(node).low() > 0 ? 1 : -1);
      }
    }
    return signs;
  }

  /** The stretches, without those in which a bound has no meaning. */
  List<Cover.Stretch> stretches(Outline outline) {
    List<Cover.Stretch> stretches =
        outline.stretches().stream()
            .filter(
                stretch ->
                    !signs(stretch).containsValue(-1)
                        || hasValue(Rational.ofBinary(middle(stretch.range()))))
            .toList();
    if (stretches.isEmpty() && !outline.stretches().isEmpty()) {
      line.requireValue(Rational.ofBinary(middle(outline.stretches().get(0).range())));
    }
    for (Cover.Stretch stretch : outline.stretches()) {
      if (!stretches.contains(stretch)) {
        outline.leaveOut(stretch);
      }
    }
    return stretches;
  }

  boolean hasSeenAValue() {
    return values.values().stream().anyMatch(Optional::isPresent);
  }

  /** False if a point is known to have no value. */
  boolean hasValue(Rational x) {
    try {
      return value(x).isPresent();
    } catch (TooClose e) {
      return true;
    }
  }

  static double middle(Enclosure range) {
    return range.low() / 2 + range.high() / 2;
  }

  /**
   * The value at a point, if it has one.
   *
   * @throws TooClose if it cannot be found
   */
  Optional<Value> value(Rational x) {
    Optional<Value> value = values.get(x);
    if (value == null) {
      monitor.progress(values.size(), 0);
      if (hasTooManySums(x)) {
        throw new TooClose();
      }
      value = line.standing(x) == Line.Standing.OUTSIDE ? Optional.empty() : line.value(x);
      values.put(x, value);
    }
    return value;
  }

  /** The value at a point, or everything if it is no known number. */
  Enclosure at(Rational x) {
    try {
      return value(x).orElse(null) instanceof Value.Precise precise
          ? Enclosure.around(precise.number()).intersect(bounds())
          : Enclosure.ALL;
    } catch (TooClose e) {
      return Enclosure.ALL;
    }
  }

  /** Does some work, unless a limit of the run has been reached. False if it did not finish. */
  boolean attempt(Runnable work) {
    try {
      if (limit == null) {
        work.run();
      }
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.LIMIT) {
        throw e;
      }
      limit = e;
    }
    return limit == null;
  }

  Optional<FragmcException> limit() {
    return Optional.ofNullable(limit);
  }

  /** Shows a goal the value at a mark that is inside the region, give or take a distance. */
  void showEnd(Outline outline, int mark, double distance, Cover.Goal goal) {
    if (outline.standing(mark) == Line.Standing.INSIDE) {
      Enclosure value = outline.fraction(mark).map(this::at).orElse(Enclosure.ALL);
      if (value.isBounded()) {
        goal.learnEnd(
            mark, distance == 0 ? value : value.apply(Op.ADD, new Enclosure(-distance, distance)));
      }
    }
  }

  /** Where to cut an interval: the decades are halved while there are many. */
  static double split(Enclosure range) {
    if (range.high() <= 0 && range.low() < 0) {
      return -split(new Enclosure(-range.high(), -range.low()));
    }
    if (range.low() < -Double.MIN_NORMAL) {
      return 0;
    }
    if (range.low() < Double.MIN_NORMAL) {
      return range.high() / 4;
    }
    return range.high() > 2 * range.low()
        ? Math.sqrt(range.low()) * Math.sqrt(range.high())
        : middle(range);
  }
}
