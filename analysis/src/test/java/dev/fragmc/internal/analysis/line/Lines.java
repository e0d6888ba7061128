package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Searches along x, for formulae in x and a fixed a. */
final class Lines {
  static final List<String> PARAMETERS = List.of("x", "a");
  static final Document.ModelSize SIZE = new Document.ModelSize(false, 1, 1, true, 1);

  /** With this, the answers are those for a formula too large for exact arithmetic. */
  static final LineSearch.Budget INTERVALS_ONLY = new LineSearch.Budget(0, 0, 0);

  private Lines() {}

  /** A slash between spaces is a division as a user writes it, which may leave a hole. */
  static Program program(String text) {
    Circuit circuit = new Circuit(PARAMETERS, false);
    return new Program(
        circuit,
        Stream.of(text.split(" / "))
            .mapToInt(new ExpressionReader(circuit)::read)
            .reduce(circuit::quotient)
            .orElseThrow());
  }

  static LineSearch search(String formula, String a, String range, LineSearch.Budget budget) {
    return search(document(program(formula)), a, range, budget);
  }

  /** A result with no chain, which is valid where none of the rates is negative. */
  static Document document(Program formula, String... rates) {
    Circuit circuit = new Circuit(PARAMETERS, false);
    List<Requirement> requirements =
        Stream.of(rates)
            .map(new ExpressionReader(circuit)::read)
            .map(node -> new Requirement(Requirement.Kind.RATE, node, "", () -> ""))
            .toList();
    Entry.Solved solved = new Entry.Solved(new ClosedForm(formula, new Naming()), null);
    Entry entry = new Entry("", "f", false, solved, null, List.of());
    return new Document(SIZE, circuit, requirements, null, List.of(entry));
  }

  static LineSearch search(Document document, String a, String range, LineSearch.Budget budget) {
    String[] ends = range.split(":");
    return new LineSearch(
        document,
        document.entries().get(0),
        Point.of(PARAMETERS, Map.of("a", a)),
        0,
        new Span(Rational.parse(ends[0]), Rational.parse(ends[1])),
        budget,
        Monitor.silent());
  }

  static Entry.Comparison comparison(String relation, Rational threshold) {
    return new Entry.Comparison(Operator.relation(relation), Constant.of(threshold));
  }

  /** The ranges in interval notation, with those that are undecided after a question mark. */
  static String where(Search search, String relation, String threshold) {
    Ranges ranges = search.ranges(comparison(relation, Rational.parse(threshold)));
    return text(ranges.holding(), "") + text(ranges.undecided(), "?");
  }

  static String extreme(LineSearch search, Extreme.Kind kind) {
    Extreme extreme = search.extremes(List.of(kind)).get(0);
    return extreme.value().text()
        + (extreme.attained() ? " at " : " towards ")
        + Numbers.text(extreme.at())
        + text(extreme.undecided(), "?");
  }

  private static String text(List<Range> ranges, String prefix) {
    return ranges.stream()
        .map(
            range ->
                prefix
                    + (range.lowClosed() ? "[" : "(")
                    + Numbers.text(range.low())
                    + ", "
                    + Numbers.text(range.high())
                    + (range.highClosed() ? "]" : ")"))
        .collect(Collectors.joining());
  }
}
