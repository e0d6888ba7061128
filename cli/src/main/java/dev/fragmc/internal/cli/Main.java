package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.FutureTask;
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
      "3 a limit was reached. 'fragmc help COMMAND' explains a command."
    })
public final class Main {
  static final int UNANSWERED = 1;
  static final int BAD_INPUT = 2;
  static final int LIMIT = 3;
  private static final int BUG = 70;
  private static final int CLOSED_PIPE = 141;

  private static final long SUPERVISION_NANOS = 100_000_000;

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
    int code = attempt(terminal, arguments);
    for (Path file : terminal.files().untouched()) {
      terminal.note(file + " was not replaced: the old file is kept");
    }
    return code;
  }

  /** The command has a thread of its own, so that its time limit holds even where it is blocked. */
  private static int supervise(Terminal terminal, String[] arguments) {
    FutureTask<Integer> command =
        new FutureTask<>(
            () -> {
              try {
                return execute(terminal, arguments);
              } finally {
                terminal.finish();
              }
            });
    Workers.thread(command).start();
    try {
      while (!Workers.ends(command, SUPERVISION_NANOS)) {
        terminal.supervise();
      }
      return Workers.await(command);
    } finally {
      command.cancel(true);
    }
  }

  private static int attempt(Terminal terminal, String[] arguments) {
    try {
      return supervise(terminal, arguments);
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

  private static int execute(Terminal terminal, String[] given) {
    String[] arguments = given.length > 0 && given[0].equals("help") ? asHelp(given) : given;
    boolean named = arguments.length > 0 && COMMANDS.contains(arguments[0]);
    // Describing a command to the parser takes reflection, so only the one that is called is added.
    CommandLine line = commandLine(named ? List.of(arguments[0]) : COMMANDS);
    line.setOut(terminal.out());
    try {
      CommandLine.ParseResult parsed = line.parseArgs(arguments);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        throw Failures.input("name a command\n" + line.getUsageMessage().stripTrailing());
      }
      CommandLine.Model.CommandSpec command = parsed.subcommand().commandSpec();
      terminal.adviseWithout(option -> command.findOption(option) == null && isOption(option));
      return ((Subcommand) command.userObject()).run(terminal);
    } catch (CommandLine.ParameterException e) {
      throw Usage.explain(e, line, List.of(arguments));
    } catch (FragmcException e) {
      throw Usage.orForeignFlags(e, line, List.of(arguments));
    }
  }

  /** "help check" is "check --help". */
  private static String[] asHelp(String[] arguments) {
    if (arguments.length == 1 || arguments[1].matches("help|-h|--help")) {
      return new String[] {"--help"};
    }
    if (!COMMANDS.contains(arguments[1])) {
      throw Usage.noSuchCommand(arguments[1], COMMANDS);
    }
    return new String[] {arguments[1], "--help"};
  }

  /** Whether any command has this option, which a flag quoted from another program is not. */
  private static boolean isOption(String name) {
    return commandLine().getSubcommands().values().stream()
        .anyMatch(command -> command.getCommandSpec().findOption(name) != null);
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
