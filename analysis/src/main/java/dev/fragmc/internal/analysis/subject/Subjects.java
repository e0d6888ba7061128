package dev.fragmc.internal.analysis.subject;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.runtime.Compared;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Goes from a comparison to the number that it compares, and back. */
public final class Subjects {
  private Subjects() {}

  /** The number that an entry gives, or whose formula it compares. */
  public static Entry quantity(Document document, Entry entry) {
    if (entry.comparison() == null) {
      return entry;
    }
    Query query = entry.query();
    if (query instanceof Query.Apply apply && document.chain() != null) {
      query = Compared.quantityOf(apply, document.chain());
    }
    return new Entry(
        entry.name(), entry.property(), false, with(entry, null), query, entry.reports());
  }

  private static Entry.Finding with(Entry entry, Entry.@Nullable Comparison comparison) {
    if (entry.finding() instanceof Entry.Cored cored) {
      return new Entry.Cored(cored.form(), comparison, cored.reason());
    }
    if (entry.finding() instanceof Entry.Solved solved) {
      return new Entry.Solved(solved.form(), comparison);
    }
    return entry.finding() instanceof Entry.Fixed
        ? new Entry.Deferred("the chain decides it")
        : entry.finding();
  }

  /** A query as a number and, if it is true or false by that number, the threshold. */
  public static Compared compared(LabelledChain chain, Query query) {
    return Compared.of(query, chain, evaluator(chain));
  }

  /** Whether a comparison sets a probability against 0 or 1. */
  public static boolean isQualitative(LabelledChain chain, Query.Apply comparison) {
    return evaluator(chain).isQualitative(comparison);
  }

  private static Evaluator evaluator(LabelledChain chain) {
    Monitor silent = Monitor.silent();
    return new Evaluator(new Context(chain, ProblemSolver.direct(silent), silent));
  }

  /** A document whose one entry compares a number, on the chain too, as finely as it needs. */
  public static Document comparing(Document document, Entry number, Entry.Comparison comparison) {
    LabelledChain chain = number.query() == null ? null : document.chain();
    Query query = null;
    if (chain != null) {
      Circuit circuit = chain.circuit().copy();
      List<Column> columns = new ArrayList<>(chain.columns());
      columns.add(new Column.Uniform(circuit.constant(comparison.threshold())));
      query =
          new Query.Apply(
              comparison.relation(),
              List.of(requireNonNull(number.query()), new Query.Atom(columns.size() - 1)));
      chain = new LabelledChain(circuit, chain.chain(), chain.initial(), columns);
    }
    Entry requirement =
        new Entry(
            number.name(), number.property(), true, with(number, comparison), query, List.of());
    return new Document(
        document.size(),
        chain == null ? document.circuit() : chain.circuit(),
        document.requirements(),
        chain,
        List.of(requirement));
  }
}
