package dev.fragmc.internal.analysis.confidence;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.List;
import java.util.stream.Stream;

/** Results with no chain, in the parameters p, q and r. */
public final class Formulae {
  public static final Allowance ALLOWANCE =
      new Allowance(Allowance.DEFAULT_PRECISION, Allowance.DEFAULT_TIME, Numerics.defaults());
  private static final List<String> PARAMETERS = List.of("p", "q", "r");

  private Formulae() {}

  /** A requirement is its kind and a formula, as in "SUM p+q". */
  public static Document of(List<String> formulae, String... requirements) {
    Circuit circuit = new Circuit(PARAMETERS, false);
    ExpressionReader reader = new ExpressionReader(circuit);
    return new Document(
        new Document.ModelSize(false, 1, 1, true, 1),
        circuit,
        Stream.of(requirements)
            .map(text -> text.split(" "))
            .map(
                words ->
                    new Requirement(
                        Requirement.Kind.valueOf(words[0]), reader.read(words[1]), "", () -> ""))
            .toList(),
        null,
        formulae.stream()
            .map(text -> new ClosedForm(new Program(circuit, reader.read(text)), new Naming()))
            .map(form -> new Entry("", "f", false, new Entry.Solved(form, null), null, List.of()))
            .toList());
  }

  public static Domain domain(Document document, String... ranges) {
    return GivenRanges.parse(List.of(ranges)).domain(document);
  }
}
