package dev.fragmc.internal.cli;

import dev.fragmc.internal.checker.WholeChain;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.written.ChainFormat;
import dev.fragmc.internal.language.written.WrittenChain;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fragmc build}. */
@Command(
    name = "build",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Write a model's chain, with its labels and rewards, as DRN or PRISM text. PROPS and -p"
            + " only add labels.",
    footer = {
      "",
      "Examples:",
      "  fragmc build models/fx.pm --out fx.drn",
      "  fragmc build models/fx.pm --no-lump --format prism"
    })
final class BuildCommand extends Subcommand {
  @Mixin private ModelOptions model;

  @Option(
      names = "--format",
      paramLabel = "drn|prism",
      description = "What to write (default: by the extension of --out, else drn).")
  private @Nullable ChainFormat format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write to a file, not to standard output.")
  private @Nullable Path out;

  @Mixin private BuildFlags build;
  @Mixin private ResourceOptions resources;

  @Override
  int run(Terminal terminal) {
    terminal.files().reserve(out, model.files());
    ChainFormat chosen = format();
    Monitor monitor = resources.watch(terminal);
    WrittenChain chain =
        monitor.within(
            () -> WholeChain.of(model.withDefinitions(terminal), build.options(), monitor));
    deliver(chain, chosen, out, terminal);
    return 0;
  }

  private ChainFormat format() {
    if (format != null || out == null) {
      return format != null ? format : ChainFormat.DRN;
    }
    return ChainFormat.of(out)
        .orElseThrow(
            () ->
                Failures.input(
                    "a chain is written as .drn, or as .pm, .sm or .prism; for "
                        + out
                        + ", give --format drn or --format prism"));
  }

  /** Writes to a file or, with none named, to standard output. */
  static void deliver(
      WrittenChain chain, ChainFormat format, @Nullable Path file, Terminal terminal) {
    if (file != null) {
      terminal.files().write(file, true, path -> format.write(chain, path, terminal.monitor()));
      return;
    }
    try {
      format.write(chain, terminal.out(), terminal.monitor());
    } catch (IOException e) {
      throw new Terminal.OutputFailure(e);
    }
  }
}
