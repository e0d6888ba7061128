package dev.fragmc.internal.analysis.region;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.subject.Subjects;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Compared;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number that a search is about. A property that is true or false, and compares no one number,
 * counts as 1 or 0.
 */
record Subject(Document document, Entry number) {
  /** What is true of 1, and false of 0. */
  private static final Entry.Comparison TRUE =
      new Entry.Comparison(Operator.AT_LEAST, Constant.ONE);

  /** A number that must be on one side of a threshold. */
  record Limit(Subject subject, Operator relation, Constant threshold) {
    /** Whether greater numbers are the ones that meet it. */
    boolean isFloor() {
      return relation.holds(1);
    }

    /** The threshold, negated if the number is. */
    Enclosure level(boolean negated) {
      Enclosure level = Intervals.around(threshold);
      return negated ? new Enclosure(-level.high(), -level.low()) : level;
    }

    Limit opposite() {
      return new Limit(subject, relation.negated(), threshold);
    }

    /** Whether it is met by all numbers that, negated for a floor, are at most a bound. */
    boolean isProvedBy(double bound) {
      double level = level(isFloor()).low();
      return bound < level || (bound == level && relation.holds(0));
    }
  }

  static Subject of(Document document, Entry entry) {
    if (entry.finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    Compared compared = comparedOnChain(document, entry);
    if (compared == null) {
      return new Subject(document, Subjects.quantity(document, entry));
    }
    Entry.Finding finding =
        entry.finding() instanceof Entry.Deferred own
            ? own
            : new Entry.Deferred("only its truth was worked out");
    return new Subject(
        document,
        new Entry(entry.name(), entry.property(), false, finding, compared.quantity(), List.of()));
  }

  /** The comparison of a property that has no formula, if it makes one. */
  static @Nullable Compared comparedOnChain(Document document, Entry entry) {
    if (!entry.truthValued()
        || entry.comparison() != null
        || document.chain() == null
        || entry.query() == null) {
      return null;
    }
    Compared compared = Subjects.compared(document.chain(), entry.query());
    return compared.comparison() == null ? null : compared;
  }

  /** A formula in the parameters that knows nothing of the chain. */
  static Subject of(Document document, String name, ToIntFunction<Circuit> formula) {
    Circuit circuit = new Circuit(document.parameters(), Rounding.FINE);
    ClosedForm form =
        new ClosedForm(new Program(circuit, formula.applyAsInt(circuit)), new Naming());
    Entry entry = new Entry("", name, false, new Entry.Solved(form, null), null, List.of());
    return new Subject(
        new Document(document.size(), circuit, List.of(), null, List.of(entry)), entry);
  }

  /** A demand as one limit; as two for an equation, and as those of its parts for a conjunction. */
  static List<Limit> limits(Document document, Demand demand) {
    Entry entry = demand.entry();
    if (demand.comparison() == null
        && entry.finding() instanceof Entry.Deferred
        && entry.query() instanceof Query.Apply all
        && all.operator() == Operator.AND) {
      return all.operands().stream()
          .map(
              part ->
                  new Entry(entry.name(), entry.property(), true, entry.finding(), part, List.of()))
          .flatMap(part -> limits(document, new Demand(part, null)).stream())
          .toList();
    }
    Subject subject = of(document, entry);
    Entry.Comparison asked = demand.comparison();
    if (asked != null) {
      subject.requireNumber();
    } else if (!entry.truthValued()) {
      throw Failures.input(
          "it is a number, with no threshold; write one into the property, as in P>=0.99 [ ... ],"
              + " or give --require");
    } else {
      Compared compared = comparedOnChain(document, entry);
      asked = compared != null ? compared.comparison() : entry.comparison();
    }
    Entry.Comparison comparison = asked != null ? asked : TRUE;
    if (comparison.relation() == Operator.UNEQUAL) {
      throw Failures.unsupported("!= is no limit on a number; ask for < or for >");
    }
    return (comparison.relation() == Operator.EQUAL
            ? Stream.of(Operator.AT_LEAST, Operator.AT_MOST)
            : Stream.of(comparison.relation()))
        .map(relation -> new Limit(subject, relation, comparison.threshold()))
        .toList();
  }

  void requireNumber() {
    if (number.truthValued()) {
      throw Failures.input(
          "it is true or false, and compares no one number with a constant other than 0 and 1; ask"
              + " for the number with =?");
    }
  }

  /** What any value lies within, by its kind, where the parameters lie in a box. */
  Enclosure range(Box box) {
    if (number.truthValued() || measures(Query.Kind::isProbability)) {
      return new Enclosure(0, 1);
    }
    if (!measures(kind -> true) || !hasAtomsOnly()) {
      return Enclosure.ALL;
    }
    Program columns = columns();
    Intervals rewards = new Intervals(columns);
    rewards.evaluate(box);
    return IntStream.range(0, columns.outputCount()).allMatch(k -> rewards.output(k).low() >= 0)
        ? new Enclosure(0, Double.POSITIVE_INFINITY)
        : Enclosure.ALL;
  }

  /** Whether the whole property is one measure of such a kind. */
  boolean measures(Predicate<Query.Kind> kind) {
    return number.query() != null
        && Queries.withoutPrecomputed(number.query()) instanceof Query.Measure measure
        && kind.test(measure.kind());
  }

  /** Whether nothing is nested in the property, and it has no bound. */
  boolean hasAtomsOnly() {
    Query query = Queries.withoutPrecomputed(requireNonNull(number.query()));
    return query.bounds().isEmpty()
        && query.operands().stream().allMatch(Query.Atom.class::isInstance);
  }

  /** The parameters of its formula or, with none, of its labels, rewards and bounds. */
  BitSet parameters() {
    if (number.finding() instanceof Entry.Cored cored) {
      return cored.form().usedParameters();
    }
    return number.finding() instanceof Entry.Deferred
        ? columns().usedParameters()
        : number.form().map(form -> form.program().usedParameters()).orElseGet(BitSet::new);
  }

  /** A program of all nodes in the columns that the property reads. */
  Program columns() {
    LabelledChain chain = document.chain();
    BitSet nodes = new BitSet();
    if (chain != null && number.query() != null) {
      Queries.visit(
          number.query(),
          part -> {
            if (part instanceof Query.Atom atom) {
              IntStream.range(0, chain.states())
                  .map(chain.columns().get(atom.column())::at)
                  .filter(Column::isNode)
                  .forEach(nodes::set);
            }
          });
    }
    return new Program(document.circuit(), nodes.stream().toArray());
  }
}
