package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.common.Workers;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code fragmc} command. */
@Command(
    name = "fragmc",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description = "Turns a parametric Markov chain and its properties into closed-form equations.",
    footer = {
      "",
      "Example:",
      "  fragmc check models/fx.pm models/fx.props",
      "",
      "Exit codes: 0 all answered, 1 some property was not, 2 bad input,",
      "3 a limit was reached. 'fragmc COMMAND --help' explains a command."
    })
public final class Main {
  static final int UNANSWERED = 1;
  static final int BAD_INPUT = 2;
  static final int LIMIT = 3;
  private static final int BUG = 70;
  private static final int CLOSED_PIPE = 141;

  private static final List<String> COMMANDS =
      List.of("check", "fragments", "tune", "solvers", "eval", "solve", "export", "bound");

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "fragmc "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    System.exit(run(Terminal.ofProcess(), arguments));
  }

  /** Runs a command line, and gives its exit code. */
  static int run(Terminal terminal, String... arguments) {
    try {
      try {
        return Workers.onDeepStack(() -> execute(terminal, arguments));
      } finally {
        terminal.finish();
      }
    } catch (FragmcException e) {
      terminal.error(e.getMessage());
      return exitCode(e);
    } catch (Terminal.OutputFailure e) {
      if (!e.isClosedPipe()) {
        terminal.error("cannot write the output: " + e.getMessage());
      }
      return e.isClosedPipe() ? CLOSED_PIPE : BAD_INPUT;
    } catch (OutOfMemoryError e) {
      terminal.error(terminal.monitor().outOfMemory().getMessage());
      return LIMIT;
    } catch (StackOverflowError e) {
      terminal.error("the input is nested more deeply than fragmc can follow");
      return BAD_INPUT;
    } catch (RuntimeException e) {
      terminal.error(
          "this is a bug in fragmc, please report it with your input: "
              + e
              + (e.getStackTrace().length == 0 ? "" : " in " + e.getStackTrace()[0]));
      return BUG;
    }
  }

  static int exitCode(FragmcException failure) {
    return switch (failure.kind()) {
      case INPUT -> BAD_INPUT;
      case LIMIT -> LIMIT;
      default -> UNANSWERED;
    };
  }

  private static int execute(Terminal terminal, String[] arguments) {
    // Describing a command to the parser takes reflection, so only the one that is called is added.
    CommandLine line =
        commandLine(
            arguments.length > 0 && COMMANDS.contains(arguments[0])
                ? List.of(arguments[0])
                : COMMANDS);
    line.setOut(terminal.out());
    CommandLine.ParseResult parsed;
    try {
      parsed = line.parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      String hint =
          e instanceof CommandLine.UnmatchedArgumentException unknown
                  && !unknown.getUnmatched().isEmpty()
              ? Words.suggestion(
                  unknown.getUnmatched().get(0),
                  e.getCommandLine() == line
                      ? COMMANDS
                      : e.getCommandLine().getCommandSpec().optionsMap().keySet())
              : "";
      throw Failures.input(
          e.getMessage()
              + hint
              + "\nSee '"
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help'.");
    }
    if (CommandLine.printHelpIfRequested(parsed)) {
      return 0;
    }
    if (!parsed.hasSubcommand()) {
      throw Failures.input("name a command\n" + line.getUsageMessage().stripTrailing());
    }
    return ((Subcommand) parsed.subcommand().commandSpec().userObject()).run(terminal);
  }

  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> commands) {
    // These converters are for types that no option has, and loading them slows start-up.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    CommandLine line = new CommandLine(new Main());
    for (String name : commands) {
      line.addSubcommand(create(name));
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpLongOptionsMaxWidth(26);
  }

  private static Subcommand create(String name) {
    return switch (name) {
      case "fragments" -> new FragmentsCommand();
      case "tune" -> new TuneCommand();
      case "solvers" -> new SolversCommand();
      case "eval" -> new EvalCommand();
      case "solve" -> new SolveCommand();
      case "export" -> new ExportCommand();
      case "bound" -> new BoundCommand();
      default -> new CheckCommand();
    };
  }
}
