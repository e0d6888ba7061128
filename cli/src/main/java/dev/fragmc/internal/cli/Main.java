package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.cli.bridge.Server;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
      "'fragmc help COMMAND' explains a command. Its examples run in the folder that",
      "holds fragmc's models/. New users start with docs/tutorial.md there.",
      "",
      "Exit codes: 0 all answered, 1 some property was not, 2 bad input,",
      "3 a limit was reached."
    })
public final class Main {
  static final int UNANSWERED = 1;
  static final int BAD_INPUT = 2;
  static final int LIMIT = 3;
  private static final int BUG = 70;
  private static final int CLOSED_PIPE = 141;

  private static final long SUPERVISION_NANOS = 100_000_000;

  static final List<String> COMMANDS =
      List.of(
          "check",
          "states",
          "fragments",
          "tune",
          "solvers",
          "eval",
          "solve",
          "optimise",
          "verify",
          "confidence",
          "report",
          "export",
          "bound",
          "build");

  /** Gives picocli the version. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {version()};
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    boolean forPython = arguments.length == 2 && arguments[0].equals("--serve-python");
    System.exit(
        forPython ? Server.serve(Path.of(arguments[1])) : run(Terminal.ofProcess(), arguments));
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
    } catch (RuntimeException | NoClassDefFoundError e) {
      terminal.error(explain(e));
      return BUG;
    }
  }

  /** What to say of a failure that nothing expected. */
  public static String explain(Throwable crash) {
    if (crash instanceof NoClassDefFoundError
        && String.valueOf(crash.getMessage()).matches("javax?/.*|org/(xml|w3c)/.*")) {
      return "this needs the class "
          + crash.getMessage()
          + ", which the Java in "
          + System.getProperty("java.home")
          + " lacks; set JAVA_HOME to a full JDK, version 17 or later";
    }
    return "this is a bug in fragmc, please report it with your input: "
        + crash
        + (crash.getStackTrace().length == 0 ? "" : " in " + crash.getStackTrace()[0]);
  }

  private static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return "fragmc " + Objects.requireNonNullElse(version, "(not packaged)");
  }

  static int exitCode(FragmcException failure) {
    return switch (failure.kind()) {
      case INPUT -> BAD_INPUT;
      case LIMIT -> LIMIT;
      default -> UNANSWERED;
    };
  }

  private static int execute(Terminal terminal, String[] given) {
    List<String> arguments =
        List.of(given.length > 0 && given[0].equals("help") ? asHelp(given) : respelt(given));
    if (arguments.equals(List.of("--version"))) {
      terminal.out().println(version());
      return 0;
    }
    try {
      if (startsWithCommand(arguments)) {
        OptionTable options = OptionTable.of(arguments.get(0));
        Subcommand command = create(arguments.get(0));
        if (options.fill(command, arguments.subList(1, arguments.size()))) {
          return start(command, options, terminal);
        }
      }
      return parseInFull(arguments, terminal);
    } catch (FragmcException e) {
      throw Usage.orForeignFlags(e, arguments);
    }
  }

  static boolean startsWithCommand(List<String> arguments) {
    return !arguments.isEmpty() && COMMANDS.contains(arguments.get(0));
  }

  private static int parseInFull(List<String> arguments, Terminal terminal) {
    // Describing a command to the parser takes reflection, so only the one that is called is added.
    CommandLine line =
        commandLine(startsWithCommand(arguments) ? arguments.subList(0, 1) : COMMANDS);
    line.setOut(terminal.out());
    CommandLine.ParseResult parsed;
    try {
      parsed = line.parseArgs(arguments.toArray(new String[0]));
    } catch (CommandLine.ParameterException e) {
      throw Usage.explain(e, line);
    }
    if (CommandLine.printHelpIfRequested(parsed)) {
      return 0;
    }
    if (!parsed.hasSubcommand()) {
      throw Failures.input("name a command\n" + line.getUsageMessage().stripTrailing());
    }
    CommandLine.Model.CommandSpec command = parsed.subcommand().commandSpec();
    return start((Subcommand) command.userObject(), OptionTable.of(command.name()), terminal);
  }

  private static int start(Subcommand command, OptionTable options, Terminal terminal) {
    terminal.adviseWithout(option -> !options.has(option) && isOption(option));
    return command.run(terminal);
  }

  /** "help check" is "check --help". */
  private static String[] asHelp(String[] arguments) {
    if (arguments.length == 1 || arguments[1].matches("help|-h|--help")) {
      return new String[] {"--help"};
    }
    String[] words = respelt(arguments[1], "--help");
    if (!COMMANDS.contains(words[0])) {
      throw Usage.noSuchCommand(words[0], COMMANDS);
    }
    return words;
  }

  private static String[] respelt(String... arguments) {
    String[] words = arguments.clone();
    if (words.length > 0 && words[0].equals("optimize")) {
      words[0] = "optimise";
    }
    return words;
  }

  /** Whether any command has this option, which a flag quoted from another program is not. */
  private static boolean isOption(String name) {
    return COMMANDS.stream().anyMatch(command -> OptionTable.of(command).has(name));
  }

  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  static CommandLine commandLine(List<String> commands) {
    // These converters are for types that no option has, and loading them slows start-up.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    CommandLine line = new CommandLine(new Main());
    for (String name : commands) {
      line.addSubcommand(create(name));
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setHelpSectionKeys(List.of("page"))
        .setHelpSectionMap(Map.of("page", help -> HelpPage.of(help.commandSpec())));
  }

  static Subcommand create(String name) {
    return switch (name) {
      case "states" -> new StatesCommand();
      case "fragments" -> new FragmentsCommand();
      case "tune" -> new TuneCommand();
      case "solvers" -> new SolversCommand();
      case "eval" -> new EvalCommand();
      case "solve" -> new SolveCommand();
      case "optimise" -> new OptimiseCommand();
      case "verify" -> new VerifyCommand();
      case "confidence" -> new ConfidenceCommand();
      case "report" -> new ReportCommand();
      case "export" -> new ExportCommand();
      case "bound" -> new BoundCommand();
      case "build" -> new BuildCommand();
      default -> new CheckCommand();
    };
  }
}
