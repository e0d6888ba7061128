package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.analysis.subject.Subjects;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.runtime.Compared;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Questions about one property along one parameter. Not thread-safe. */
public interface Search {
  /** The maximal ranges in which the value satisfies a comparison. */
  Ranges ranges(Entry.Comparison comparison);

  /** One extreme for each of the kinds. */
  List<Extreme> extremes(List<Extreme.Kind> kinds);

  /** Why some of the answers so far are undecided, for a message. */
  default String doubt() {
    return "error bounds are too wide there, and exact arithmetic is out of reach";
  }

  /** The limit of the run that cut an answer short. What it left open is named as undecided. */
  default Optional<FragmcException> limit() {
    return Optional.empty();
  }

  /** A search over a range of one parameter, with the others as in {@code fixed}. */
  static Search of(
      Document document,
      Entry entry,
      Point fixed,
      int variable,
      Span range,
      Numerics numerics,
      Monitor monitor) {
    if (entry.finding() instanceof Entry.Deferred || document.isInteger(variable)) {
      Query query = compared(document, entry).quantity();
      Function<Query, Course> courses =
          number ->
              new Course(
                  document,
                  new Entry(
                      entry.name(), entry.property(), false, entry.finding(), number, List.of()),
                  fixed,
                  variable,
                  range,
                  numerics,
                  monitor);
      return document.isInteger(variable)
          ? new WholeSearch(courses.apply(query), range, numerics.tolerance())
          : new PointwiseSearch(courses, query, range, numerics.tolerance());
    }
    Document source = document;
    Entry asked = Line.quantity(document, entry);
    Entry quantity = asked;
    boolean numeric = entry.finding() instanceof Entry.Cored || entry.hasNumericPart();
    Monitor quiet = monitor.withoutProgress();
    if (numeric && Line.hasSmallChain(document)) {
      Optional<Entry> exact = eliminated(document, asked, fixed, variable, quiet);
      numeric = exact.isEmpty();
      quantity = exact.orElse(asked);
    } else if (numeric && new Slice(document, fixed, variable, Rounding.DOUBLE).losesTransition()) {
      Optional<Document> slice =
          Rounding.DOUBLE.escalate(
              rounding ->
                  new Slice(document, fixed, variable, rounding).cored(asked, numerics, quiet));
      source = slice.orElse(document);
      quantity = slice.isPresent() ? source.entries().get(0) : asked;
    }
    if (quantity.finding() instanceof Entry.Cored cored) {
      return new CoreSearch(
          new Line(source, quantity, fixed, variable, numerics, monitor),
          cored.form(),
          range,
          numerics);
    }
    Search search =
        new LineSearch(
            source, quantity, fixed, variable, range, LineSearch.Budget.DEFAULT, monitor);
    if (!numeric || Line.formOf(quantity).program().error() == 0) {
      return search;
    }
    Program formula = Line.formOf(quantity).program();
    Circuit circuit = new Circuit(formula.parameters(), false);
    CoredForm form =
        new CoredForm(
            circuit,
            circuit.declaredParameters(),
            formula.copyTo(circuit)[0],
            List.of(),
            new Naming());
    Line line = new Line(source, quantity, fixed, variable, numerics, monitor);
    return new BlurredSearch(
        search, new CoreSearch(line, form, range, numerics), numerics.tolerance());
  }

  /** The comparison that a property makes itself, if any. */
  static Entry.@Nullable Comparison requirementOf(Document document, Entry entry) {
    return entry.finding() instanceof Entry.Deferred
        ? compared(document, entry).comparison()
        : entry.comparison();
  }

  private static Compared compared(Document document, Entry entry) {
    if (entry.finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    LabelledChain chain = document.chain();
    Query query = entry.query();
    if (chain == null || query == null) {
      throw Failures.unsupported("the result holds no chain to solve it on");
    }
    if (!entry.truthValued()) {
      return new Compared(query, null);
    }
    Compared compared = Subjects.compared(chain, query);
    if (compared.comparison() == null) {
      throw Failures.unsupported(
          "it is no comparison of one number with a constant other than 0 and 1; ask for the number"
              + " with =?, and give --require");
    }
    return compared;
  }

  /** The same number with a closed form that holds on the line. */
  private static Optional<Entry> eliminated(
      Document document, Entry asked, Point fixed, int variable, Monitor monitor) {
    try {
      return Rounding.DOUBLE
          .escalate(
              rounding -> new Slice(document, fixed, variable, rounding).rederived(asked, monitor))
          .map(slice -> slice.entries().get(0).finding())
          .filter(finding -> !(finding instanceof Entry.Deferred))
          .map(
              finding ->
                  new Entry(
                      asked.name(), asked.property(), false, finding, asked.query(), List.of()));
    } catch (ArithmeticException outsideTheRegion) {
      return Optional.empty();
    }
  }
}
