package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Small chains written as text, in the parameters p, q and r. */
final class Chains {
  static final List<String> PARAMETERS = List.of("p", "q", "r");

  private final Document document;
  private final Circuit circuit = new Circuit(PARAMETERS, false);

  /**
   * Each row is a state's reward and then its weights, as in "1; 0:p, 2:1-p". The two states after
   * the last row are the goal and a trap.
   */
  Chains(String... rows) {
    Matrix.Builder matrix = new Matrix.Builder(circuit);
    List<Requirement> requirements = new ArrayList<>();
    int[] rewards = new int[rows.length + 2];
    for (int state = 0; state < rows.length; state++) {
      String[] parts = rows[state].split("; |, ");
      rewards[state] = read(parts[0]);
      int sum = Circuit.ZERO;
      for (int k = 1; k < parts.length; k++) {
        int weight = read(parts[k].substring(2));
        matrix.add(parts[k].charAt(0) - '0', weight);
        requirements.add(new Requirement(Requirement.Kind.PROBABILITY, weight, "", () -> ""));
        sum = circuit.add(sum, weight);
      }
      if (sum != Circuit.ONE) {
        requirements.add(new Requirement(Requirement.Kind.SUM, sum, "", () -> ""));
      }
      matrix.endRow();
    }
    for (int state = rows.length; state < rewards.length; state++) {
      matrix.add(state, Circuit.ONE);
      matrix.endRow();
    }
    List<Column> columns =
        List.of(
            new Column.Uniform(Circuit.ONE),
            new Column.Subset(States.of(rows.length)),
            new Column.Table(rewards));
    document =
        new Document(
            new Document.ModelSize(false, rewards.length, 1, true, rewards.length),
            circuit,
            requirements,
            new LabelledChain(circuit, new Chain(matrix.build(), false), States.of(0), columns),
            List.of());
  }

  private int read(String text) {
    return new ExpressionReader(circuit).read(text);
  }

  private static Query measure(Query.Kind kind, int column) {
    return new Query.Measure(kind, List.of(new Query.Atom(column), new Query.Atom(1)), List.of());
  }

  Entry success() {
    return solved(measure(Query.Kind.UNTIL, 0), false);
  }

  Entry cost() {
    return solved(measure(Query.Kind.REWARD_UNTIL, 2), false);
  }

  /** The cost of a whole run, which has no formula if that may be infinite. */
  Entry total() {
    return solved(
        new Query.Measure(Query.Kind.REWARD_TOTAL, List.of(new Query.Atom(2)), List.of()), false);
  }

  /** 1 over the cost. */
  Entry thrift() {
    return solved(
        new Query.Apply(Operator.RECIPROCAL, List.of(measure(Query.Kind.REWARD_UNTIL, 2))), false);
  }

  /** The cost as an objective over ranges. */
  Part costOver(String... ranges) throws Placement.Unsolved {
    Placement placement = Placement.of(document, domain(ranges), Monitor.silent()).orElseThrow();
    return new Part(
        placement,
        Subject.of(document, cost()),
        false,
        List.of(),
        Numerics.defaults(),
        Monitor.silent());
  }

  /** P>=1 [ F goal ]. */
  Entry surely() {
    Query one = new Query.Atom(0);
    return solved(
        new Query.Apply(Operator.AT_LEAST, List.of(measure(Query.Kind.UNTIL, 0), one)), true);
  }

  /** That the chance of success is above 1/2 and below 1. */
  Entry conjunction() {
    Query one = new Query.Atom(0);
    Query chance = measure(Query.Kind.UNTIL, 0);
    Query twice = new Query.Apply(Operator.SUM, List.of(chance, chance));
    List<Query> parts =
        List.of(
            new Query.Apply(Operator.GREATER, List.of(twice, one)),
            new Query.Apply(Operator.LESS, List.of(chance, one)));
    return new Entry(
        "", "both", true, new Entry.Deferred(""), new Query.Apply(Operator.AND, parts), List.of());
  }

  private Entry solved(Query query, boolean truthValued) {
    Entry asked = new Entry("", "it", truthValued, new Entry.Deferred(""), query, List.of());
    return new Slice(document, Point.of(PARAMETERS, Map.of()), -1, Rounding.NONE)
        .rederived(asked, Monitor.silent())
        .orElseThrow()
        .entries()
        .get(0);
  }

  /** Over ranges such as "0:1", or "" for none, for as many parameters as are given. */
  Inquiry over(String... ranges) {
    return over(Monitor.silent(), ranges);
  }

  Inquiry over(Monitor monitor, String... ranges) {
    return new Inquiry(
        document,
        domain(ranges),
        new Allowance(1e-6, Allowance.DEFAULT_TIME, Numerics.defaults()),
        monitor);
  }

  private static Domain domain(String... ranges) {
    List<Optional<Domain.Range>> all = new ArrayList<>(Collections.nCopies(3, Optional.empty()));
    for (int i = 0; i < ranges.length; i++) {
      String[] ends = ranges[i].split(":");
      if (!ranges[i].isEmpty()) {
        all.set(
            i,
            Optional.of(
                new Domain.Range(Rational.parse(ends[0]), Rational.parse(ends[ends.length - 1]))));
      }
    }
    return new Domain(PARAMETERS, all);
  }

  static Demand demand(Entry entry, String relation, String threshold) {
    return new Demand(
        entry,
        new Entry.Comparison(Operator.relation(relation), Constant.of(Rational.parse(threshold))));
  }
}
