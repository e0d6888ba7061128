package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.pareto.Front;
import dev.fragmc.internal.analysis.pareto.Pareto;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.cli.report.FrontReport;
import dev.fragmc.internal.cli.report.OptimumReport;
import dev.fragmc.internal.cli.report.SweepRows;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc optimise}. */
@Command(
    name = "optimise",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Find the best point of a region, and prove a bound that no point passes. MODEL may be a"
            + " saved result.",
    footer = {
      "",
      "Examples:",
      "  fragmc check models/retry.pm models/retry.props --out retry.json",
      "  fragmc optimise retry.json -p success --max --region '*=0.1:0.9'",
      "  fragmc optimise retry.json -p requests --min --subject-to 'success>=0.99' \\",
      "      --region r=0:1 --at p=0.9",
      "  fragmc optimise retry.json -p dependable --nearest p=0.9,r=0.5 \\",
      "      --region '*=0.1:0.99'",
      "  fragmc optimise retry.json -p success -p requests --pareto max,min \\",
      "      --region r=0:1 --at p=0.8"
    })
final class OptimiseCommand extends Subcommand {
  private static final String SUBJECT_TO = "--subject-to";

  @Option(names = "--max", description = "Find the greatest value.")
  private boolean greatest;

  @Option(names = "--min", description = "Find the least value.")
  private boolean least;

  @Option(
      names = "--nearest",
      paramLabel = "POINT",
      description =
          "Find the least change that meets the requirements, from NAME=VALUE,... or a file as for"
              + " --at-file.")
  private @Nullable String nearest;

  @Option(
      names = "--pareto",
      paramLabel = "max|min,max|min",
      description = "Find the Pareto front of two properties, each with its direction.")
  private @Nullable String directions;

  @Option(
      names = SUBJECT_TO,
      paramLabel = "REQUIREMENT",
      description =
          "Only points that meet this: a property, or the name of one, perhaps with a threshold as"
              + " in 'time<=20'. May be repeated.")
  private List<String> requirements = new ArrayList<>();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "The most points of a front (default: 11).")
  private @Nullable Integer steps;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the front, as .svg or .png.")
  private @Nullable Path plot;

  @Option(
      names = "--format",
      paramLabel = "text|json|csv",
      description = "What to print (default: text). CSV is for a front.")
  private SweepRows.Format format = SweepRows.Format.TEXT;

  @Option(
      names = "--out-point",
      paramLabel = "FILE",
      description = "Save the best point, for --at-file.")
  private @Nullable Path pointFile;

  @Mixin private InquiryOptions options;

  @Override
  int run(Terminal terminal) {
    requireOneQuestion();
    Path start =
        nearest == null || nearest.contains("=") ? null : Arguments.path("--nearest", nearest);
    List<Path> inputs = Stream.concat(options.files().stream(), Stream.ofNullable(start)).toList();
    terminal.files().reserve(pointFile, inputs);
    terminal.files().reservePlot(plot, inputs);
    List<Demands.Named> named =
        requirements.stream().map(text -> Demands.named(SUBJECT_TO, text)).toList();
    Interview interview =
        options.open(
            terminal, named.stream().map(one -> new Source(SUBJECT_TO, one.property())).toList());
    List<Entry> further = interview.subject().further();
    List<Demand> demands = new ArrayList<>();
    for (Entry entry : further) {
      demands.add(
          Demands.of(
              entry, named.get(demands.size()).bound(), "put a bound after it, as in 'NAME<=20'"));
    }
    if (nearest != null) {
      GivenPoint from =
          PointFileOption.read(
              "--nearest",
              start == null ? List.of(nearest) : List.of(),
              start,
              options.files(),
              terminal);
      return repair(interview, from, demands);
    }
    List<Entry> objectives = objectives(interview.subject());
    return directions == null
        ? optimise(interview, objectives, demands)
        : trade(interview, objectives, directions, demands);
  }

  private void requireOneQuestion() {
    if (Stream.of(greatest, least, nearest != null, directions != null)
            .filter(given -> given)
            .count()
        != 1) {
      throw Failures.input("give one of --max, --min, --nearest and --pareto");
    }
    if (directions == null && (steps != null || plot != null || format == SweepRows.Format.CSV)) {
      throw Failures.input(
          "--steps, --plot and --format csv are for a front; ask for one with --pareto");
    }
    if (directions != null && !directions.matches("(max|min), ?(max|min)")) {
      throw Failures.input(
          "--pareto takes a direction for each of two properties, such as max,min, not '"
              + Words.abridged(directions, 40)
              + "'");
    }
    if (directions != null && (pointFile != null || options.required() != null)) {
      throw Failures.input(
          "--out-point and --require are for one objective; a front takes --format csv and"
              + " --subject-to");
    }
    Arguments.atLeast(2, "--steps", steps == null ? 2 : steps);
  }

  /** Unless some are chosen, the properties that are numbers and no requirements. */
  private List<Entry> objectives(Subject subject) {
    List<String> required = subject.further().stream().map(Entry::property).toList();
    List<Entry> entries =
        subject.entries().stream()
            .filter(entry -> options.hasChoice() || !required.contains(entry.property()))
            .toList();
    if (entries.isEmpty()) {
      throw Failures.input("there is no property to optimise; give one with -p");
    }
    return options.hasChoice() ? entries : Subject.preferring(entries, false);
  }

  private int optimise(Interview interview, List<Entry> objectives, List<Demand> demands) {
    interview.requireOne(objectives, "--out-point", pointFile);
    return interview.run(
        objectives,
        format == SweepRows.Format.JSON,
        report -> {
          List<Demand> all = new ArrayList<>(demands);
          if (options.required() != null) {
            all.add(options.demand(report.entry()));
          }
          Optimum optimum = interview.inquiry().optimise(new Aim(report.entry(), greatest), all);
          OptimumReport.best(report, optimum, greatest, all);
          interview.save(optimum.best(), pointFile, report);
        });
  }

  private int repair(Interview interview, GivenPoint given, List<Demand> further) {
    List<Demand> demands = new ArrayList<>();
    if (options.hasChoice() || further.isEmpty()) {
      options
          .requirements(interview.subject())
          .forEach(entry -> demands.add(options.demand(entry)));
    }
    demands.addAll(further);
    Document document = interview.document();
    Point from = given.point(document.parameters(), options.pinned());
    Domain domain = interview.domain();
    return interview.run(
        List.of(demands.get(0).entry()),
        format == SweepRows.Format.JSON,
        report -> {
          Optimum optimum = interview.inquiry().nearest(from, demands);
          OptimumReport.nearest(report, optimum, from, domain, demands);
          interview.save(optimum.best(), pointFile, report);
        });
  }

  private int trade(
      Interview interview, List<Entry> objectives, String ways, List<Demand> demands) {
    if (objectives.size() != 2) {
      throw Failures.input(
          "--pareto takes two properties, not " + objectives.size() + "; give -p twice");
    }
    Aim first = new Aim(objectives.get(0), ways.startsWith("max"));
    Aim second = new Aim(objectives.get(1), ways.endsWith("max"));
    PlotFile.prepare(plot);
    return interview.run(
        List.of(first.entry()),
        format == SweepRows.Format.JSON,
        report -> {
          Front front =
              Pareto.of(
                      interview.document(),
                      interview.domain(),
                      interview.allowance(),
                      interview.terminal().monitor())
                  .front(first, second, demands, steps == null ? Pareto.DEFAULT_POINTS : steps);
          FrontReport table = new FrontReport(front, first, second, demands, interview.domain());
          table.addTo(report);
          if (format == SweepRows.Format.CSV) {
            report.replaceText(out -> out.write(table.csv()));
          }
          report.afterwards(
              () -> interview.draw(() -> table.figure(options.constants(interview)), plot));
        });
  }
}
