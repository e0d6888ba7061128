package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Prints the formulae of the derivatives, as equations that end in one for each parameter. */
record DerivativeListing(Terminal terminal, Document document) {
  int print(List<Entry> entries, boolean json) {
    List<Object> results = new ArrayList<>();
    List<Reading> outcomes = new ArrayList<>();
    for (Entry entry : entries) {
      Map<String, Object> fields = ResultWriter.heading(entry);
      results.add(fields);
      if (entry.form().isEmpty()) {
        FragmcException failure =
            Failures.unsupported(
                "it has no closed form to differentiate; --gradient gives numbers at a point");
        fields.put("error", ResultWriter.error(failure));
        outcomes.add(Reading.failed(failure));
        continue;
      }
      outcomes.add(Reading.NONE);
      int[] used = entry.form().get().program().usedParameters().stream().toArray();
      List<String> names =
          Stream.concat(
                  Stream.of("result"),
                  Arrays.stream(used).mapToObj(i -> "d result / d " + document.parameters().get(i)))
              .toList();
      List<EquationSystem.Definition> equations =
          EquationWriter.definitions(Derivatives.by(entry.form().get().program(), used), names);
      int shared = equations.size() - names.size();
      if (json) {
        Map<String, Object> derivatives = new LinkedHashMap<>();
        for (int u = 0; u < used.length; u++) {
          derivatives.put(
              document.parameters().get(used[u]), equations.get(shared + 1 + u).expression());
        }
        fields.putAll(
            ResultWriter.equations(
                new EquationSystem(
                    equations.subList(0, shared), equations.get(shared).expression(), 0, true)));
        fields.put("derivatives", derivatives);
      } else {
        terminal.out().print(CheckReport.heading(entry) + "\n");
        equations.forEach(
            equation ->
                terminal
                    .out()
                    .print("  " + equation.name() + " = " + equation.expression() + "\n"));
      }
    }
    if (json) {
      terminal.json(Json.object("parameters", document.parameters(), "results", results), true);
    }
    return Outcome.of(entries, outcomes, terminal);
  }
}
