package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options that say where external tools are. */
final class ToolOptions {
  @Option(
      names = "--tool",
      paramLabel = "NAME=PATH",
      description =
          "Where storm-pars, python or prism is (default: FRAGMC_STORM_PARS, FRAGMC_PYTHON,"
              + " FRAGMC_PRISM, then PATH).")
  private Map<String, String> paths = new LinkedHashMap<>();

  @Option(
      names = "--launcher",
      paramLabel = "PREFIX",
      description = "Run external tools through a prefix, such as 'srun -n1' or 'ssh host'.")
  private String launcher = "";

  Map<String, String> paths() {
    return paths;
  }

  /** The prefix split into words at spaces outside quotes. Nothing in it is expanded. */
  List<String> launcher() {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int i = 0; i < launcher.length(); i++) {
      char next = launcher.charAt(i);
      if (quote == 0 && Character.isWhitespace(next)) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      if (next == quote || (quote == 0 && (next == '\'' || next == '"'))) {
        quote = quote == 0 ? next : 0;
      } else {
        word.append(next);
      }
    }
    if (quote != 0) {
      throw Failures.input("--launcher: a quotation mark is not closed");
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }
}
