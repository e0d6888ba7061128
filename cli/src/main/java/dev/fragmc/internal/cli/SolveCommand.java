package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.line.Extreme;
import dev.fragmc.internal.analysis.line.Search;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.analysis.roots.Span;
import dev.fragmc.internal.checker.Turns;
import dev.fragmc.internal.cli.report.SearchReport;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc solve}. */
@Command(
    name = "solve",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Find where along one parameter a requirement holds, or a value is least and greatest. A"
            + " property with a threshold is its own requirement.",
    footer = {
      "",
      "Example:",
      "  fragmc check models/bus.pm models/bus.props --out bus.json",
      "  fragmc solve bus.json --for T --in 1000:60000 --at ps=0.8 --require '<10000'"
    })
final class SolveCommand extends Subcommand {
  @Mixin private ResultOptions result = new ResultOptions("solve");

  @Option(
      names = "--for",
      required = true,
      paramLabel = "NAME",
      description = "The parameter that varies.")
  private String variable = "";

  @Option(
      names = "--in",
      required = true,
      paramLabel = "LOW:HIGH",
      description = "Its range. Points outside the valid region are left out.")
  private String range = "";

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description = "The other parameters. The name * stands for all that are not named.")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;

  @Option(
      names = "--require",
      paramLabel = "THRESHOLD",
      description = "What the value must satisfy, such as '>=0.99'.")
  private @Nullable String requirement;

  @Option(names = "--min", description = "Find the least value.")
  private boolean least;

  @Option(names = "--max", description = "Find the greatest value.")
  private boolean greatest;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "The relative error aimed at where there is no closed form (default: 1e-9).")
  private @Nullable Double epsilon;

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "What to print (default: text).")
  private CheckCommand.Format format = CheckCommand.Format.TEXT;

  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    Monitor monitor = resources.watch(terminal);
    List<Rational> ends = range();
    Numerics numerics =
        NumericOptions.numerics(epsilon, Runtime.getRuntime().availableProcessors());
    Entry.Comparison required =
        requirement == null ? null : Demands.comparison("--require", requirement);
    GivenPoint given = atFile.read(at, List.of(result.file()), terminal);
    Document document = result.load(terminal, given);
    ResultOptions.require(document, "--for", variable);
    int index = Point.indexOf(variable, Point.indices(document.parameters()));
    Point fixed = given.point(document.parameters(), Set.of());
    document.requireWhole(fixed);
    Span span = new Span(ends.get(0), ends.get(1));
    LastWords lastWords = new LastWords(terminal, monitor::stop);
    try (lastWords) {
      int code =
          answer(
              document,
              entry -> Search.of(document, entry, fixed, index, span, numerics, monitor),
              required,
              monitor,
              terminal);
      terminal.out().flush();
      return code;
    }
  }

  private int answer(
      Document document,
      Function<Entry, Search> searches,
      Entry.@Nullable Comparison required,
      Monitor monitor,
      Terminal terminal) {
    List<Entry> entries = result.entries(document);
    List<SearchReport> reports =
        entries.stream().map(entry -> new SearchReport(entry, variable, monitor::warn)).toList();
    List<Reading> outcomes =
        Turns.map(
            reports,
            monitor,
            report -> {
              try {
                monitor.phase("searching");
                search(document, searches.apply(report.entry()), required, report);
                return Reading.NONE;
              } catch (FragmcException e) {
                return Reading.failed(e);
              }
            },
            (report, failure) -> Reading.failed(failure));
    for (int i = 0; i < reports.size(); i++) {
      Optional.ofNullable(outcomes.get(i).failure()).ifPresent(reports.get(i)::fail);
    }
    if (format == CheckCommand.Format.JSON) {
      List<?> results = reports.stream().map(SearchReport::json).toList();
      terminal.json(Json.object("parameter", variable, "results", results), true);
    } else {
      reports.forEach(report -> terminal.out().print(report.text()));
    }
    return Outcome.of(entries, outcomes, terminal);
  }

  private void search(
      Document document, Search search, Entry.@Nullable Comparison required, SearchReport report) {
    Entry.Comparison comparison =
        required != null || least || greatest
            ? required
            : Search.requirementOf(document, report.entry());
    if (comparison != null) {
      report.ranges(comparison, search.ranges(comparison), search.doubt());
    }
    if (comparison == null || least || greatest) {
      search
          .extremes(
              least == greatest
                  ? List.of(Extreme.Kind.values())
                  : List.of(least ? Extreme.Kind.LEAST : Extreme.Kind.GREATEST))
          .forEach(extreme -> report.extreme(extreme, search.doubt()));
    }
    Optional<FragmcException> limit = search.limit();
    if (limit.isPresent()) {
      throw limit.get();
    }
  }

  private List<Rational> range() {
    List<Rational> ends =
        Stream.of(range.split(":", -1)).map(text -> number("--in", text)).toList();
    if (ends.size() != 2
        || ends.get(0).compareTo(ends.get(1)) >= 0
        || !Double.isFinite(ends.get(1).doubleValue() - ends.get(0).doubleValue())) {
      throw Failures.input("--in must be LOW:HIGH with LOW below HIGH, not '" + range + "'");
    }
    return ends;
  }

  private static Rational number(String option, String text) {
    try {
      return Rational.parse(text);
    } catch (NumberFormatException e) {
      throw Failures.input(option + ": " + e.getMessage());
    }
  }
}
