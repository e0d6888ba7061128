package dev.fragmc.internal.checker;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Listing;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Remarks;
import dev.fragmc.internal.runtime.StateReader;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Adds to a reading what needs the model's own states: listings, and where a target is lost. */
final class Remarking {
  private final BuiltModel model;
  private final PointReader reader;
  private final @Nullable Point point;
  private final Monitor monitor;

  Remarking(BuiltModel model, PointReader reader, @Nullable Point point, Monitor monitor) {
    this.model = model;
    this.reader = reader;
    List<String> parameters = model.chain().circuit().parameters();
    this.point = point == null && parameters.isEmpty() ? Point.of(parameters, Map.of()) : point;
    this.monitor = monitor;
  }

  Reading remarked(Question question, Reading reading) {
    String why = reading.remarks().whyInfinite();
    if (reading.failure() != null || (why == null && question.listings().isEmpty())) {
      return reading;
    }
    List<List<Remarks.Row>> listings = new ArrayList<>();
    for (Listing listing : question.listings()) {
      try {
        listings.add(point == null ? formulae(listing) : values(listing, point));
      } catch (PointNeeded | TooClose e) {
        monitor.warn(
            "filter(print, ...) lists no states, as their values have no closed form; give a point"
                + " with --at");
      } catch (FragmcException e) {
        monitor.warn("filter(print, ...) lists no states: " + e.getMessage());
      }
    }
    return reading.with(
        new Remarks(why == null ? null : why + witness(question.boundQuery()), listings));
  }

  private List<Remarks.Row> values(Listing listing, Point there) {
    BuildOptions options = model.options();
    @Nullable Value[] values =
        new StateReader(model.chain(), there, options.exact(), options.numerics(), monitor)
            .of(listing.values(), listing.states(), listing.truthValued())
            .values();
    return rows(
        block ->
            values[block] != null
                && (listing.withZeros() || !isZero(requireNonNull(values[block]))),
        (state, block) -> new Remarks.Row(state, values[block], null));
  }

  private static boolean isZero(Value value) {
    return value instanceof Value.Precise precise
        ? precise.number().value().signum() == 0
        : value.toDouble() == 0;
  }

  private List<Remarks.Row> formulae(Listing listing) {
    LabelledChain chain = model.chain().inCopy();
    Circuit circuit = chain.circuit();
    Context context = new Context(chain, ProblemSolver.direct(monitor), monitor);
    Evaluator evaluator = new Evaluator(context);
    BitSet selected = evaluator.satisfying(listing.states(), States.all(chain.states()));
    int[] nodes = context.settle(evaluator.values(listing.values(), selected));
    return rows(
        block -> selected.get(block) && (listing.withZeros() || nodes[block] != Circuit.ZERO),
        (state, block) ->
            Infinities.isInfinite(nodes[block]) || circuit.isConstant(nodes[block])
                ? new Remarks.Row(
                    state, Value.of(circuit, nodes[block], listing.truthValued()), null)
                : new Remarks.Row(state, null, EquationWriter.describe(circuit, nodes[block])));
  }

  /** A row for each state of the model whose state in the lumped chain is listed. */
  private List<Remarks.Row> rows(
      IntPredicate listed, BiFunction<String, Integer, Remarks.Row> row) {
    List<Remarks.Row> rows = new ArrayList<>();
    for (int state :
        model.inOrder(
            IntStream.range(0, (int) model.size().states())
                .filter(s -> listed.test(model.blockOf(s)))
                .toArray())) {
      monitor.check();
      rows.add(row.apply(model.describe(state), model.blockOf(state)));
    }
    return rows;
  }

  /** A state in which the target is lost, if the graph of the model shows one. */
  private String witness(Query query) {
    LabelledChain chain = model.chain();
    if (!(query instanceof Query.Measure measure)
        || measure.kind() != Query.Kind.REWARD_UNTIL
        || !(measure.operands().get(1) instanceof Query.Atom target)
        || !(chain.columns().get(target.column()) instanceof Column.Subset goal)) {
      return "";
    }
    if (point != null && !reader.at(point).preservesGraph()) {
      return "; a transition vanishes at this point";
    }
    if (goal.members().isEmpty()) {
      return "; no reachable state is a target";
    }
    BitSet lost =
        States.both(
            chain.chain().never(States.all(chain.states()), goal.members()),
            chain
                .chain()
                .matrix()
                .reachable(chain.initial(), States.complement(goal.members(), chain.states())));
    return lost.isEmpty()
        ? ""
        : "; it cannot be reached from the state "
            + model.describe(model.representative(lost.nextSetBit(0)));
  }
}
