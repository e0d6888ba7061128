package dev.fragmc.internal.analysis.line;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.analysis.roots.Work;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Finds where a line meets the edges of the valid region: the roots and poles of its weights. */
final class Edges {
  private static final double BUDGET = 5e8;

  private Edges() {}

  /** A chart whose holes are the edges. Those that are fractions are known as such. */
  static Chart of(Document document, Formula along, Span range) {
    Circuit circuit = document.circuit();
    boolean hasSums = false;
    for (Requirement requirement : document.requirements()) {
      if (requirement.kind() == Requirement.Kind.SUM) {
        hasSums = true;
        if (new Program(circuit, requirement.node()).usedParameters().get(along.variable())) {
          throw Failures.input(
              document.parameters().get(along.variable())
                  + " cannot vary alone, as "
                  + EquationWriter.describe(circuit, requirement.node())
                  + " must stay 1");
        }
      }
    }
    List<Chart> charts = new ArrayList<>();
    for (int factor : factors(document).stream().toArray()) {
      chart(new Program(circuit, factor), Constant.ZERO, along, range).ifPresent(charts::add);
    }
    // Where a row's sum is exactly 1, a weight passes 1 only if another is negative.
    for (Requirement requirement : hasSums ? document.requirements() : List.<Requirement>of()) {
      if (requirement.kind() == Requirement.Kind.PROBABILITY) {
        chart(new Program(circuit, requirement.node()), Constant.ONE, along, range)
            .ifPresent(charts::add);
      }
    }
    List<Place> edges = new ArrayList<>();
    List<Chart.Gap> gaps = new ArrayList<>();
    for (Chart chart : charts) {
      edges.addAll(chart.roots());
      edges.addAll(chart.holes());
      chart.gaps().forEach(gap -> gaps.add(new Chart.Gap(gap.span(), Enclosure.ALL)));
    }
    edges.forEach(Place::recognise);
    return new Chart(List.of(), edges, gaps, false);
  }

  /** The nodes of which the weights are products and quotients. A high power has a small one. */
  private static BitSet factors(Document document) {
    Circuit circuit = document.circuit();
    BitSet nodes = new BitSet();
    document.requirements().forEach(requirement -> nodes.set(requirement.node()));
    for (int node = nodes.length() - 1; node >= 0; node = nodes.previousSetBit(node - 1)) {
      if (circuit.isOperation(node) && !circuit.op(node).isAdditive()) {
        nodes.clear(node);
        nodes.set(circuit.left(node));
        nodes.set(circuit.right(node));
      }
    }
    return nodes;
  }

  /** The region takes an irrational constant's digits as they are, and so does the exact curve. */
  private static Optional<Chart> chart(Program weight, Constant level, Formula along, Span range) {
    Formula formula = new Formula(weight, along.fixed(), along.variable(), along.monitor());
    if (!formula.varies()) {
      return Optional.empty();
    }
    try {
      try {
        return Optional.of(
            new ExactCurve(formula, new Work(BUDGET, along.monitor())).crossings(level, range));
      } catch (Work.Exhausted e) {
        return Optional.of(new EnclosedCurve(formula).crossings(level, range));
      }
    } catch (ArithmeticException nowhereValid) {
      return Optional.empty();
    }
  }
}
