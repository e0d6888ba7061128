package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.AbstractChain;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Partitioning;
import dev.fragmc.internal.checker.Turns;
import dev.fragmc.internal.cli.report.PartitionView;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.written.ChainFormat;
import dev.fragmc.internal.language.written.WrittenChain;
import dev.fragmc.internal.pictures.Diagram;
import dev.fragmc.internal.pictures.DotWriter;
import dev.fragmc.internal.pictures.SvgWriter;
import dev.fragmc.internal.solvers.Settings;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc fragments}. */
@Command(
    name = "fragments",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Show how the states that a property leaves to solve are partitioned. A picture shows the"
            + " first property.",
    footer = {
      "",
      "Examples:",
      "  fragmc fragments models/fx.pm models/fx.props --partitioner structural",
      "  fragmc fragments models/fx.pm -p 'P=? [ F \"success\" ]' --out fx.svg"
    })
final class FragmentsCommand extends Subcommand {
  /** Laying out more takes minutes, and nobody could read it. */
  private static final int MAX_DRAWN_STATES = 400;

  /** How the partition is shown. */
  enum Format {
    TABLE,
    TEXT,
    DOT,
    SVG,
    GRAPHML,
    DRN,
    PRISM
  }

  @Mixin private ModelOptions model;

  @Option(
      names = "--format",
      paramLabel = "table|dot|svg|graphml|drn|prism",
      description =
          "What to write; drn and prism are the abstract model (default: by the extension of --out,"
              + " else table).")
  private @Nullable Format format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to a file, not to standard output.")
  private @Nullable Path out;

  @Mixin private FragmentOptions fragments;
  @Mixin private BackendOptions backends;
  @Mixin private BuildFlags build;
  @Mixin private ResourceOptions resources;

  /** A property's partitions, or why there are none. */
  private record Shown(
      Question question, List<PartitionView> views, @Nullable FragmcException failure) {}

  @Override
  int run(Terminal terminal) {
    terminal.files().reserve(out, model.files());
    Format chosen = format();
    boolean table = chosen == Format.TABLE || chosen == Format.TEXT;
    Monitor monitor = resources.watch(terminal);
    Strategy strategy = fragments.strategy(backends);
    Specification specification = model.pinning(backends).specification(terminal);
    BuiltModel built =
        monitor.within(() -> new BuiltModel(specification, build.options(), monitor));
    Settings settings = backends.settings(build.options().threads(), monitor);
    Partitioning.Finder finder = new Partitioning.Finder(built, strategy, settings);
    if (chosen == Format.DRN || chosen == Format.PRISM) {
      return writeAbstractModel(
          built, finder, chosen == Format.DRN ? ChainFormat.DRN : ChainFormat.PRISM, terminal);
    }
    Function<Question, Shown> partition = question -> show(built, question, finder);
    // A picture needs only the first property that has a partition.
    Stream<Shown> all =
        table
            ? Turns.map(
                built.questions(),
                monitor,
                partition,
                (question, failure) -> new Shown(question, List.of(), failure))
                .stream()
            : built.questions().stream().map(partition);
    StringBuilder text = new StringBuilder();
    int code = 0;
    for (Iterator<Shown> each = all.iterator(); each.hasNext(); ) {
      Shown shown = each.next();
      String title = shown.question().text();
      List<PartitionView> views = shown.views();
      FragmcException failure = shown.failure();
      if (failure != null) {
        terminal.error(title + ": " + failure.getMessage());
        code = Math.max(code, Main.exitCode(failure));
      } else if (table) {
        text.append(text.isEmpty() ? "" : "\n")
            .append(title)
            .append(
                views.isEmpty() ? "\n  this leaves no reachability problem to fragment\n" : "\n");
        views.forEach(view -> text.append(view.table()));
      } else if (!views.isEmpty()) {
        monitor.announce("drawing");
        text.append(monitor.within(() -> picture(views.get(0), title, chosen, monitor)));
        break;
      }
    }
    if (code == 0) {
      finder.warnOfIdlePins();
    }
    if (!text.isEmpty()) {
      terminal.deliver(text.toString(), out);
    } else if (code == 0) {
      throw Failures.undefined(
          "there is nothing to show: no property leaves a reachability problem to fragment");
    }
    return code;
  }

  private int writeAbstractModel(
      BuiltModel built, Partitioning.Finder finder, ChainFormat chosen, Terminal terminal) {
    Monitor monitor = terminal.monitor();
    Question first = built.questions().get(0);
    WrittenChain chain;
    try {
      chain = monitor.within(() -> AbstractChain.of(built, first, finder, monitor));
    } catch (FragmcException e) {
      throw new FragmcException(e.kind(), first.text() + ": " + e.getMessage());
    }
    finder.warnOfIdlePins();
    BuildCommand.deliver(chain, chosen, out, terminal);
    return 0;
  }

  private static Shown show(BuiltModel built, Question question, Partitioning.Finder finder) {
    try {
      return new Shown(
          question,
          finder.of(question).stream().map(one -> new PartitionView(one, built)).toList(),
          null);
    } catch (FragmcException e) {
      return new Shown(question, List.of(), e);
    }
  }

  private Format format() {
    String name = out == null ? "" : out.toString().toLowerCase(Locale.ROOT);
    if (format == null && (name.endsWith(".png") || name.endsWith(".pdf"))) {
      throw Failures.input("a partition is drawn as .svg, .dot or .graphml, not as " + out);
    }
    if (format != null) {
      return format;
    }
    return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
      case ".svg" -> Format.SVG;
      case ".dot", ".gv" -> Format.DOT;
      case ".graphml" -> Format.GRAPHML;
      case ".drn" -> Format.DRN;
      case ".pm", ".prism" -> Format.PRISM;
      default -> Format.TABLE;
    };
  }

  private static String picture(PartitionView view, String title, Format format, Monitor monitor) {
    if (format == Format.GRAPHML) {
      return view.graphMl(monitor);
    }
    if (format == Format.SVG && view.states() > MAX_DRAWN_STATES) {
      throw Failures.limit(
          "an SVG holds at most "
              + MAX_DRAWN_STATES
              + " states, and this has "
              + Words.grouped(view.states())
              + "; use --format table, dot or graphml");
    }
    Diagram diagram = view.diagram(title);
    return format == Format.DOT ? DotWriter.text(diagram) : SvgWriter.text(diagram);
  }
}
