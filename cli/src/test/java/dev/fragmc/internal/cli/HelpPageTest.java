package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Every --help fits a terminal, keeps its words whole, and has examples that run. */
class HelpPageTest {
  private static final Pattern SHELL_WORD = Pattern.compile("'([^']*)'|(\\S+)");

  @TempDir Path folder;

  static List<String> commands() {
    return Main.COMMANDS;
  }

  @ParameterizedTest
  @MethodSource("commands")
  void linesAreShortAndBreakOnlyAtSpaces(String command) {
    String page = Run.of(command, "--help").ok().out();
    page.lines().forEach(line -> assertTrue(line.length() <= 80, line));
    String joined = page.replaceAll("\\s+", " ");
    for (CommandLine.Model.ArgSpec argument :
        Main.commandLine(List.of(command)).getSubcommands().get(command).getCommandSpec().args()) {
      String description = String.join(" ", argument.description());
      assertTrue(argument.hidden() || joined.contains(description), description);
    }
  }

  @ParameterizedTest
  @MethodSource("commands")
  void theExamplesRun(String command) {
    String examples = Run.of(command, "--help").out().split("\nExamples?:\n", 2)[1];
    assertTrue(examples.contains("  fragmc " + command), examples);
    for (String example : examples.replace("\\\n", "").lines().toList()) {
      Run.of(
              SHELL_WORD
                  .matcher(example)
                  .results()
                  .skip(1)
                  .map(word -> word.group(1) != null ? word.group(1) : placed(word.group(2)))
                  .toArray())
          .ok();
    }
  }

  private Object placed(String word) {
    if (word.startsWith("models/")) {
      return Run.ROOT.resolve(word);
    }
    return word.matches("[\\w-]+\\.[a-z]+") ? folder.resolve(word) : word;
  }
}
