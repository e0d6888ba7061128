package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Predicate;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Says what is wrong with a command line, and what was probably meant. */
final class Usage {
  private Usage() {}

  static FragmcException explain(CommandLine.ParameterException fault, CommandLine line) {
    CommandSpec command = fault.getCommandLine().getCommandSpec();
    List<String> unmatched =
        fault instanceof CommandLine.UnmatchedArgumentException unknown
            ? unknown.getUnmatched()
            : List.of();
    String message = String.valueOf(fault.getMessage());
    if (!unmatched.isEmpty()) {
      String word = unmatched.get(0);
      if (command.parent() == null && !word.startsWith("-")) {
        message = noSuchCommand(word, line.getSubcommands().keySet()).getMessage();
      } else if (word.startsWith("-")) {
        message += Words.suggestion(word, command.optionsMap().keySet());
      } else {
        message = ResultOptions.misplaced(command, word).orElse(message);
      }
    }
    return Failures.input(message + "\nSee '" + command.qualifiedName() + " --help'.");
  }

  static FragmcException noSuchCommand(String word, Collection<String> commands) {
    FileKind kind = FileKind.ofFileNamed(word);
    String hint = Words.suggestion(word, commands);
    if (kind != FileKind.UNKNOWN) {
      hint =
          "; put one first, as in fragmc "
              + (kind == FileKind.RESULT ? "eval " + word : "check MODEL PROPS");
    }
    return Failures.input(
        "'"
            + Words.abridged(word, 60)
            + "' is no command"
            + (hint.isEmpty() ? "; the commands are " + String.join(", ", commands) : hint));
  }

  /**
   * Another tool's flags are the likely cause of any bad input. They are looked for only then,
   * since -pf is also the valid option -p with the value f.
   */
  static FragmcException orForeignFlags(FragmcException failure, List<String> arguments) {
    if (failure.kind() != FragmcException.Kind.INPUT || arguments.isEmpty()) {
      return failure;
    }
    OptionTable named = Main.startsWithCommand(arguments) ? OptionTable.of(arguments.get(0)) : null;
    Predicate<String> isOwn = option -> named != null && named.has(option);
    List<String> lines = ForeignFlags.explain(arguments, isOwn);
    if (lines.isEmpty()) {
      return failure;
    }
    StringJoiner message = new StringJoiner("\n");
    for (String advice : lines) {
      boolean fits = named == null || Advice.without(isOwn.negate(), advice).equals(advice);
      message.add(fits ? advice : advice.replaceFirst("; ", "; in fragmc check, "));
    }
    return Failures.input(
        message
            + (named == null
                ? "\nStart with a command, as in: fragmc check MODEL -p 'P=? [ F \"done\" ]'"
                : "\nSee 'fragmc " + arguments.get(0) + " --help'."));
  }
}
