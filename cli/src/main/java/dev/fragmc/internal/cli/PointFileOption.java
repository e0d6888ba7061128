package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.runtime.points.PointFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that goes with every {@code --at}. */
final class PointFileOption {
  private static final Path STANDARD_INPUT = Path.of("-");

  @Option(
      names = "--at-file",
      paramLabel = "FILE",
      description = "Values as for --at, one NAME=VALUE a line; --at overrides them.")
  private @Nullable Path file;

  /** The other inputs of the command, and this file. */
  List<Path> among(List<Path> inputs) {
    return Stream.concat(inputs.stream(), Stream.ofNullable(file)).toList();
  }

  /** Reads the file, if one is named, and lays the values of {@code --at} over it. */
  GivenPoint read(List<String> at, List<Path> otherInputs, Terminal terminal) {
    return read("--at", at, file, otherInputs, terminal);
  }

  /** The same for any option that takes a point. */
  static GivenPoint read(
      String option,
      List<String> at,
      @Nullable Path source,
      List<Path> otherInputs,
      Terminal terminal) {
    Map<String, String> typed = Arguments.assignments(option, at);
    if (source == null) {
      return new GivenPoint(List.of(), typed, !at.isEmpty()).of(option);
    }
    if (source.equals(STANDARD_INPUT) && otherInputs.contains(STANDARD_INPUT)) {
      throw Failures.input(
          "only one of --at-file and the other inputs can come from standard input");
    }
    terminal.monitor().announce("reading the point");
    return new GivenPoint(terminal.monitor().within(() -> lines(source, terminal)), typed, true)
        .of(option);
  }

  private static List<PointFile.Assignment> lines(Path source, Terminal terminal) {
    if (!source.equals(STANDARD_INPUT)) {
      return PointFile.read(TextFiles.read(source), source.toString(), terminal.monitor());
    }
    try {
      return PointFile.read(
          TextFiles.read(terminal.in(), "<stdin>"), "<stdin>", terminal.monitor());
    } catch (IOException e) {
      throw Failures.io("cannot read standard input", e);
    }
  }
}
