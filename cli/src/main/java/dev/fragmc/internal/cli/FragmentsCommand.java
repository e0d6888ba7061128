package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Partitioning;
import dev.fragmc.internal.cli.report.PartitionView;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.pictures.Diagram;
import dev.fragmc.internal.pictures.DotWriter;
import dev.fragmc.internal.pictures.SvgWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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
      "  fragmc fragments models/fx.pm models/fx.props --alpha 5",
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
    SVG
  }

  @Mixin private ModelOptions model;

  @Option(
      names = "--format",
      paramLabel = "table|dot|svg",
      description = "What to write (default: by the extension of --out, else table).")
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

  @Override
  int run(Terminal terminal) {
    Arguments.requireWritable(out, model.files());
    Format chosen = format();
    Monitor monitor = resources.watch(terminal);
    Strategy strategy = fragments.strategy(backends);
    BuiltModel built = new BuiltModel(model.specification(terminal), build.options(), monitor);
    StringBuilder text = new StringBuilder();
    int code = 0;
    for (Question question : built.questions()) {
      List<PartitionView> views;
      try {
        views =
            Partitioning.of(
                    built,
                    question,
                    strategy,
                    backends.settings(build.options().threads(), monitor))
                .stream()
                .map(one -> new PartitionView(one, built))
                .toList();
      } catch (FragmcException e) {
        terminal.error(question.text() + ": " + e.getMessage());
        code = Math.max(code, Main.exitCode(e));
        continue;
      }
      if (chosen == Format.TABLE || chosen == Format.TEXT) {
        text.append(text.isEmpty() ? "" : "\n")
            .append(question.text())
            .append(
                views.isEmpty() ? "\n  this leaves no reachability problem to fragment\n" : "\n");
        views.forEach(view -> text.append(view.table()));
      } else if (!views.isEmpty()) {
        text.append(picture(views.get(0), question.text(), chosen));
        break;
      }
    }
    if (text.isEmpty()) {
      throw Failures.undefined(
          "there is nothing to show: no property leaves a reachability problem to fragment");
    }
    terminal.deliver(text.toString(), out);
    return code;
  }

  private Format format() {
    String name = out == null ? "" : out.toString().toLowerCase(Locale.ROOT);
    if (format == null && (name.endsWith(".png") || name.endsWith(".pdf"))) {
      throw Failures.input("a partition is drawn as .svg or .dot, not as " + out);
    }
    return format != null
        ? format
        : name.endsWith(".svg")
            ? Format.SVG
            : name.endsWith(".dot") || name.endsWith(".gv") ? Format.DOT : Format.TABLE;
  }

  private static String picture(PartitionView view, String title, Format format) {
    if (format == Format.SVG && view.states() > MAX_DRAWN_STATES) {
      throw Failures.limit(
          "an SVG holds at most "
              + MAX_DRAWN_STATES
              + " states, and this has "
              + Words.grouped(view.states())
              + "; use --format table or dot");
    }
    Diagram diagram = view.diagram(Words.abridged(title, 100));
    return format == Format.DOT ? DotWriter.text(diagram) : SvgWriter.text(diagram);
  }
}
