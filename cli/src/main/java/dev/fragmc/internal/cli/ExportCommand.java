package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.code.Export;
import dev.fragmc.internal.runtime.code.Identifiers;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc export}. */
@Command(
    name = "export",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Write a saved result's formulae as code.",
    footer = {
      "",
      "Example:",
      "  fragmc check models/retry.pm models/retry.props --out retry.json",
      "  fragmc export retry.json --lang c --gradient --out retry.c"
    })
final class ExportCommand extends Subcommand {
  @Mixin private ResultOptions result = new ResultOptions("export");

  @Option(
      names = "--lang",
      required = true,
      paramLabel = "LANGUAGE",
      description = "c, java, python, matlab or latex.")
  private Export.Language language = Export.Language.C;

  @Mixin private DerivativeOptions slopes;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "The Java class, the MATLAB function or the prefix in C (default: that of --out, else"
              + " Model or model).")
  private @Nullable String name;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to a file, not to standard output.")
  private @Nullable Path out;

  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    terminal.files().reserve(out, List.of(result.file()));
    Monitor monitor = resources.watch(terminal);
    Document document = result.load(terminal);
    List<Entry> entries = result.entries(document);
    List<Entry> written = entries.stream().filter(language::canWrite).toList();
    if (!written.isEmpty()) {
      Export export =
          new Export(
              identifier(),
              document,
              written,
              slopes.wanted().hasGradient(),
              slopes.fixedAmong(document.parameters()));
      terminal.deliver(monitor.within(() -> export.text(language, monitor)), out);
    }
    return Outcome.of(entries, entries.stream().map(this::outcome).toList(), terminal);
  }

  private Reading outcome(Entry entry) {
    if (entry.finding() instanceof Entry.Cored && !language.canWrite(entry)) {
      return Reading.failed(
          Failures.unsupported(
              "it has a numeric core, which only c, java and python can solve; for a closed form,"
                  + " check it with --solver elimination"));
    }
    if (entry.finding() instanceof Entry.Cored && slopes.wanted().hasHessian()) {
      return Reading.failed(
          Failures.unsupported(
              "it has a numeric core, so it is exported without second derivatives; fragmc eval"
                  + " gives them, and fragmc check --solver elimination a closed form"));
    }
    if (entry.finding() instanceof Entry.Fixed fixed) {
      return Reading.failed(
          Failures.unsupported(
              "it is "
                  + fixed.value().text()
                  + " at all graph-preserving points, so there is no formula to export"));
    }
    if (entry.finding() instanceof Entry.Deferred deferred) {
      return Reading.failed(
          Failures.unsupported("there is no formula to export, because " + deferred.reason()));
    }
    return entry.finding() instanceof Entry.Failed failed
        ? Reading.failed(failed.failure())
        : Reading.NONE;
  }

  private String identifier() {
    String wanted =
        name != null
            ? name
            : out != null
                ? String.valueOf(out.getFileName()).replaceFirst("\\.[^.]*$", "")
                : language == Export.Language.JAVA ? "Model" : "model";
    String legal = new Identifiers().claim(wanted);
    if (!legal.equals(wanted)
        && (name != null
            || language == Export.Language.JAVA
            || language == Export.Language.MATLAB)) {
      throw Failures.input("'" + wanted + "' is no legal name in the exported code; try " + legal);
    }
    return legal;
  }
}
