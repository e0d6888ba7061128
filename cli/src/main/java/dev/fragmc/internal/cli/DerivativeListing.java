package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.checker.Turns;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.DerivativeForms;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints the formulae of the derivatives, as equations that end in one for each parameter. */
record DerivativeListing(Terminal terminal, Document document) {
  private record Listed(@Nullable DerivativeForms forms, Reading outcome) {}

  int print(List<Entry> entries, boolean json) {
    Monitor monitor = terminal.monitor();
    List<Listed> listed =
        Turns.map(
            entries,
            monitor,
            entry -> differentiate(entry, monitor),
            (entry, failure) -> new Listed(null, Reading.failed(failure)));
    List<Object> results = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      DerivativeForms forms = listed.get(i).forms();
      Map<String, Object> fields = ResultWriter.heading(entries.get(i));
      results.add(fields);
      if (forms == null) {
        fields.put("error", ResultWriter.error(requireNonNull(listed.get(i).outcome().failure())));
      } else if (json) {
        fields.putAll(ResultWriter.equations(forms.system()));
        fields.put("derivatives", forms.byParameter());
      } else {
        terminal.out().print(CheckReport.heading(entries.get(i)) + "\n");
        forms.system().equations().forEach(one -> line(one.name(), one.expression()));
        line("result", forms.system().formula());
        forms.byParameter().forEach((name, text) -> line(DerivativeForms.name(name), text));
      }
    }
    if (json) {
      terminal.json(Json.object("parameters", document.parameters(), "results", results), true);
    }
    return Outcome.of(entries, listed.stream().map(Listed::outcome).toList(), terminal);
  }

  private static Listed differentiate(Entry entry, Monitor monitor) {
    if (entry.form().isEmpty()) {
      return new Listed(
          null,
          Reading.failed(
              Failures.unsupported(
                  "it has no closed form to differentiate; --gradient gives numbers at a point")));
    }
    monitor.phase("differentiating");
    return new Listed(monitor.within(() -> DerivativeForms.of(entry.form().get())), Reading.NONE);
  }

  private void line(String name, String expression) {
    terminal.out().print("  " + name + " = " + expression + "\n");
  }
}
