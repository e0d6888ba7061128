package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name a saved result and choose among its properties. */
final class ResultOptions {
  @Parameters(index = "0", paramLabel = "RESULT", description = "A file from check --out.")
  private Path file;

  @Option(
      names = {"-p", "--property"},
      paramLabel = "NAME",
      description = "Only this property, by name or by number from 1. May be repeated.")
  private List<String> chosen = new ArrayList<>();

  private final String commandName;

  ResultOptions(String commandName) {
    this.commandName = commandName;
  }

  Path file() {
    return file;
  }

  Document load(Terminal terminal) {
    return load(terminal, GivenPoint.NONE);
  }

  /** Reads the result, and refuses any name in the point that it has fixed. */
  Document load(Terminal terminal, GivenPoint at) {
    Monitor monitor = terminal.monitor();
    monitor.advise(new Monitor.Remedies("raise --timeout", "raise --memory"));
    monitor.announce("reading the result");
    Document document;
    try {
      document =
          monitor.within(
              () ->
                  file.toString().equals("-")
                      ? ResultReader.read(terminal.in(), "<stdin>")
                      : ResultReader.load(file));
    } catch (FragmcException e) {
      throw e.kind() == FragmcException.Kind.INPUT
          ? wrongKind(file).map(Failures::input).orElse(e)
          : e;
    }
    at.names().forEach(name -> require(document, at.place(name), name));
    return document;
  }

  /** Refuses a name that the result has fixed. */
  static void require(Document document, String option, String name) {
    Optional<String> fault =
        document.parameters().isEmpty()
            ? Optional.of("'" + name + "' is not a parameter; the result has none")
            : Optional.empty();
    document
        .origin()
        .whyFixed(name)
        .or(() -> fault)
        .ifPresent(
            why -> {
              throw Failures.input(option + ": " + why);
            });
  }

  private Optional<String> wrongKind(Path given) {
    FileKind kind = FileKind.of(given);
    String remedy =
        kind == FileKind.POINTS
            ? "the result comes first, as in fragmc eval RESULT --points " + given
            : "make one with fragmc check "
                + (kind == FileKind.MODEL ? given + " PROPS" : "MODEL " + given)
                + " --out RESULT, and then run fragmc "
                + commandName
                + " RESULT";
    return kind == FileKind.RESULT || kind == FileKind.UNKNOWN
        ? Optional.empty()
        : Optional.of(given + " looks like " + kind.description() + ", not a result; " + remedy);
  }

  /** What was meant by a second file on the command line of a command that takes a result. */
  static Optional<String> misplaced(CommandSpec command, String second) {
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof ResultOptions options && options.file != null) {
        return options
            .wrongKind(options.file)
            .or(
                () ->
                    Optional.of(
                        command.name()
                            + " takes one result, so '"
                            + second
                            + "' is too much"
                            + (command.findOption("--points") == null
                                ? ""
                                : "; give a file of points with --points, or a point with --at")));
      }
    }
    return Optional.empty();
  }

  List<Entry> entries(Document document) {
    return entries(document, chosen);
  }

  /** The entries with these names, numbers or texts; with none, all. */
  static List<Entry> entries(Document document, List<String> chosen) {
    return (chosen.isEmpty()
            ? document.entries().stream()
            : chosen.stream().map(name -> document.entries().get(document.indexOf(name))))
        .map(ResultOptions::inRetrospect)
        .toList();
  }

  /** A saved error's advice was for the run that made the result, and no option here helps. */
  private static Entry inRetrospect(Entry entry) {
    if (!(entry.finding() instanceof Entry.Failed failed)) {
      return entry;
    }
    String message = failed.failure().getMessage();
    String cause = Advice.without(option -> true, message);
    return cause.equals(message)
        ? entry
        : new Entry(
            entry.name(),
            entry.property(),
            entry.truthValued(),
            new Entry.Failed(
                new FragmcException(
                    failed.failure().kind(), "when fragmc check made this result, " + cause)),
            entry.query(),
            entry.reports());
  }
}
