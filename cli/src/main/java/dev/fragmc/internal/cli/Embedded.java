package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.runtime.Document;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Runs commands for a caller in the same process, with their usual options. */
public final class Embedded {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Terminal terminal;

  /** The {@code input} is what a command reads for {@code -}. */
  public Embedded(String input, Consumer<String> warnings) {
    terminal =
        new Terminal(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), out, err, false);
    terminal.divertWarnings(warnings);
  }

  /** What {@code check} would save. */
  public Document check(List<String> arguments) {
    return ((CheckCommand) parse("check", arguments)).document(terminal);
  }

  /** What a command prints. Any exit code but 0 is a failure. */
  public String output(String command, List<String> arguments) {
    int code = parse(command, arguments).run(terminal);
    terminal.flush();
    if (code != 0) {
      String message = err.toString(StandardCharsets.UTF_8).replaceAll("(?m)^error: ", "").strip();
      throw code == Main.LIMIT
          ? Failures.limit(message)
          : code == Main.BAD_INPUT ? Failures.input(message) : Failures.unsupported(message);
    }
    return out.toString(StandardCharsets.UTF_8);
  }

  private static Subcommand parse(String name, List<String> arguments) {
    Subcommand command = Main.create(name);
    if (OptionTable.of(name).fill(command, arguments)) {
      return command;
    }
    CommandLine line = Main.commandLine(List.of(name));
    String[] words = Stream.concat(Stream.of(name), arguments.stream()).toArray(String[]::new);
    try {
      return (Subcommand) line.parseArgs(words).subcommand().commandSpec().userObject();
    } catch (CommandLine.ParameterException e) {
      throw Usage.explain(e, line);
    }
  }
}
