package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.pictures.PlotFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The files that a command is to write. A run that answers nothing replaces none of them. */
final class OutputFiles {
  /** Those that held something before the run, and are not yet written. */
  private final Set<Path> untouched = new java.util.concurrent.CopyOnWriteArraySet<>();

  private final Set<Path> reserved = new HashSet<>();

  /** Refuses, before any work is done, an output file that is an input or cannot be written. */
  void reserve(@Nullable Path output, List<Path> inputs) {
    if (output == null) {
      return;
    }
    try {
      for (Path input : inputs) {
        if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(input, output)) {
          throw Failures.input(
              output + " is an input of this command; name another file for the output");
        }
      }
      Path folder = output.toAbsolutePath().getParent();
      if (Files.isDirectory(output) || folder == null || !Files.isDirectory(folder)) {
        throw Failures.input(
            "cannot write "
                + output
                + ": "
                + (Files.isDirectory(output) ? "it is a folder" : "there is no folder " + folder));
      }
      boolean isDevice = Files.exists(output) && !Files.isRegularFile(output);
      if (!isDevice && !reserved.add(output.toAbsolutePath().normalize())) {
        throw Failures.input(output + " is named for two outputs; give each a file of its own");
      }
      if (Files.isRegularFile(output) && Files.size(output) > 0) {
        untouched.add(output);
      }
    } catch (IOException e) {
      throw Failures.io("cannot write " + output, e);
    }
  }

  void reservePlot(@Nullable Path plot, List<Path> inputs) {
    reserve(plot, inputs);
    if (plot != null) {
      PlotFile.requireFormat(plot);
    }
  }

  /** Writes a file, if one is named, unless that would replace something by no answer at all. */
  void write(@Nullable Path file, boolean hasAnswers, Consumer<Path> writer) {
    if (file != null && (hasAnswers || !untouched.contains(file))) {
      writer.accept(file);
      untouched.remove(file);
    }
  }

  /** The files that still hold what they held before the run. */
  List<Path> untouched() {
    return List.copyOf(untouched);
  }
}
