package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.Agenda;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Expansion;
import dev.fragmc.internal.cli.report.CheckReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Region;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc check}. */
@Command(
    name = "check",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Compute the equations for a model's properties.",
    footer = {
      "",
      "Examples:",
      "  fragmc check models/fx.pm models/fx.props --out fx.json",
      "  fragmc check models/retry.pm -p 'P=? [ F \"done\" ]' --at p=0.9,r=1/2"
    })
final class CheckCommand extends Subcommand {
  /** How results are printed. */
  enum Format {
    TEXT,
    JSON
  }

  @Mixin private ModelOptions model;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description = "Also give the values at this point.")
  private List<String> at = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "What to print (default: text).")
  private Format format = Format.TEXT;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Save the result as JSON, for eval, solve and export.")
  private @Nullable Path out;

  @Option(names = "--full", description = "Print every equation and fragment, however many.")
  private boolean full;

  @Option(
      names = "--expand",
      description = "Give each formula as one reduced fraction, unless that is huge.")
  private boolean expand;

  @Mixin private FragmentOptions fragments;
  @Mixin private BackendOptions backends;
  @Mixin private BuildFlags build;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    Arguments.requireWritable(out, model.files());
    Monitor monitor = resources.watch(terminal);
    BuildOptions options = build.options();
    Strategy strategy = fragments.strategy(backends);
    Specification specification = model.specification(terminal);
    Point point = at.isEmpty() ? null : Arguments.point(specification.model().parameters(), at);
    FragmentedSolver solver =
        new FragmentedSolver(strategy, backends.settings(options.threads(), monitor));
    BuiltModel built = new BuiltModel(specification, options, monitor);
    if (point != null) {
      new Region(built.chain().circuit(), built.requirements()).preservesGraph(point);
    }
    Document document = new Agenda(built, solver, monitor).document();
    List<Reading> readings =
        read(
            document,
            point,
            new PointReader(
                document,
                options.exact() ? PointReader.Precision.EXACT : PointReader.Precision.CAREFUL,
                options.numerics(),
                monitor),
            monitor);
    document = expand ? expanded(document, readings, monitor) : document;
    terminal.phase("writing the result");
    Map<String, Object> json =
        out != null || format == Format.JSON
            ? ResultWriter.document(document, point, readings)
            : Map.of();
    if (format == Format.JSON) {
      terminal.json(json, true);
    } else {
      new CheckReport(terminal.out(), full, options.exact())
          .print(model.modelName(), document, readings);
    }
    if (out != null) {
      ResultWriter.save(json, out);
    }
    return Outcome.of(document.entries(), readings, terminal);
  }

  /** A formula that cannot be expanded keeps its equations and its value, and gains an error. */
  private static Document expanded(Document document, List<Reading> readings, Monitor monitor) {
    List<Entry> entries = new ArrayList<>(document.entries());
    for (int i = 0; i < entries.size(); i++) {
      try {
        entries.set(i, Expansion.of(entries.get(i), monitor).orElseThrow(Expansion::tooLarge));
      } catch (FragmcException e) {
        readings.set(i, readings.get(i).withFailure(e));
      }
    }
    return new Document(
        document.size(), document.circuit(), document.requirements(), document.chain(), entries);
  }

  private List<Reading> read(
      Document document, @Nullable Point point, PointReader reader, Monitor monitor) {
    PointReader.At there = point == null ? null : reader.at(point);
    if (there != null && !there.preservesGraph()) {
      monitor.warn(
          "a transition vanishes at this point, so the values come from the chain there; the"
              + " formulae need not hold");
    }
    List<Reading> readings = new ArrayList<>();
    for (Entry entry : document.entries()) {
      Reading reading = there != null ? there.read(entry) : reader.anywhere(entry);
      if (reading.equals(Reading.NONE)
          && out == null
          && entry.finding() instanceof Entry.Deferred deferred) {
        reading =
            Reading.failed(
                Failures.unsupported(
                    "there is no closed form, because "
                        + deferred.reason()
                        + "; give a point with --at, or save the result with --out for fragmc"
                        + " eval"));
      }
      readings.add(reading);
    }
    return readings;
  }
}
