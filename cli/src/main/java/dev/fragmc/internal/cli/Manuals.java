package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * Writes the man page and the shell completion from the commands' own descriptions. The build runs
 * it.
 */
public final class Manuals {
  private Manuals() {}

  public static void main(String[] arguments) throws IOException {
    Path share = Path.of(arguments[0]);
    CommandLine line = Main.commandLine();
    AtomicFiles.write(
        Files.createDirectories(share.resolve("man/man1")).resolve("fragmc.1"), manPage(line));
    AtomicFiles.write(
        Files.createDirectories(share.resolve("bash-completion/completions")).resolve("fragmc"),
        picocli.AutoComplete.bash("fragmc", line));
  }

  private static String manPage(CommandLine line) {
    StringBuilder page =
        new StringBuilder(
            """
            .TH FRAGMC 1
            .SH NAME
            fragmc \\- parametric model checking of Markov chains
            .SH SYNOPSIS
            .B fragmc
            .I COMMAND
            [OPTIONS]
            .SH DESCRIPTION
            """);
    describe(line.getCommandSpec(), page);
    line.getSubcommands()
        .forEach(
            (name, command) -> {
              page.append(".SH FRAGMC ").append(name.toUpperCase(Locale.ROOT)).append('\n');
              describe(command.getCommandSpec(), page);
            });
    return page.toString();
  }

  private static void describe(CommandLine.Model.CommandSpec command, StringBuilder page) {
    page.append(roff(String.join(" ", command.usageMessage().description())));
    for (CommandLine.Model.ArgSpec argument : command.args()) {
      page.append(".TP\n.B ")
          .append(roff(HelpPage.label(argument)))
          .append(roff(String.join(" ", argument.description())));
    }
    page.append(".PP\n.nf\n");
    Stream.of(command.usageMessage().footer()).skip(1).forEach(text -> page.append(roff(text)));
    page.append(".fi\n");
  }

  private static String roff(String text) {
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq") + "\n";
  }
}
