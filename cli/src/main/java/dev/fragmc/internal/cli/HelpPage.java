package dev.fragmc.internal.cli;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lays out --help. picocli's own layout would break a line within 0.99, .svg or LOW:HIGH. */
final class HelpPage {
  private static final int WIDTH = 80;
  private static final int OPTION_COLUMN = 30;
  private static final int COMMAND_COLUMN = 14;

  /** A word, or a whole quotation such as 'srun -n1'. */
  private static final Pattern UNBROKEN = Pattern.compile("'[^']*'\\S*|\\S+");

  private HelpPage() {}

  static String of(CommandSpec command) {
    StringBuilder page = new StringBuilder("Usage: " + command.qualifiedName());
    page.append(command.subcommands().isEmpty() ? " [OPTIONS]" : " COMMAND");
    command.positionalParameters().forEach(argument -> page.append(' ').append(label(argument)));
    page.append("\n\n");
    for (String paragraph : command.usageMessage().description()) {
      page.append(row("", 0, paragraph));
    }
    Map<String, StringBuilder> sections = new LinkedHashMap<>();
    command
        .subcommands()
        .forEach(
            (name, subcommand) ->
                sections
                    .computeIfAbsent("Commands", unused -> new StringBuilder())
                    .append(
                        row("  " + name, COMMAND_COLUMN, summary(subcommand.getCommandSpec()))));
    Stream.concat(command.positionalParameters().stream(), command.options().stream())
        .filter(argument -> !argument.hidden())
        .sorted(
            Comparator.comparing(
                argument -> argument instanceof OptionSpec option && option.usageHelp()))
        .forEach(
            argument ->
                sections
                    .computeIfAbsent(heading(argument), unused -> new StringBuilder())
                    .append(
                        row(
                            "  " + label(argument),
                            OPTION_COLUMN,
                            String.join(" ", argument.description()))));
    sections.forEach(
        (heading, rows) -> page.append('\n').append(heading).append(":\n").append(rows));
    Stream.of(command.usageMessage().footer()).forEach(line -> page.append(line).append('\n'));
    return page.toString();
  }

  /** An argument as it is typed, as in {@code -p, --property NAME}. */
  static String label(ArgSpec argument) {
    if (!(argument instanceof OptionSpec option)) {
      return argument.required() ? argument.paramLabel() : "[" + argument.paramLabel() + "]";
    }
    String value = " " + option.paramLabel() + (option.splitRegex().isEmpty() ? "" : ",...");
    return String.join(", ", option.names()) + (option.typeInfo().isBoolean() ? "" : value);
  }

  private static String summary(CommandSpec command) {
    return command.usageMessage().description()[0].replaceFirst("(?<=\\.) .*", "");
  }

  /** Options that many commands share, and few users need, stand apart from a command's own. */
  private static String heading(ArgSpec argument) {
    Class<?> owner =
        argument.userObject() instanceof Field field ? field.getDeclaringClass() : Main.class;
    if (owner == FragmentOptions.class
        || owner == BackendOptions.class
        || owner == ToolOptions.class) {
      return "Fragments and backends";
    }
    if (owner == BuildFlags.class
        || owner == NumericOptions.class
        || owner == ResourceOptions.class) {
      return "Accuracy and limits";
    }
    return argument.isPositional() || owner == ModelOptions.class || owner == ResultOptions.class
        ? "Input"
        : "Options";
  }

  private static String row(String label, int column, String text) {
    List<String> lines = new ArrayList<>();
    String line = label;
    if (column > 0 && label.length() + 2 > column) {
      lines.add(label);
      line = "";
    }
    line += " ".repeat(column - line.length());
    for (String word : UNBROKEN.matcher(text).results().map(MatchResult::group).toList()) {
      if (line.length() > column && line.length() + 1 + word.length() > WIDTH) {
        lines.add(line);
        line = " ".repeat(column);
      }
      line += line.length() > column ? " " + word : word;
    }
    lines.add(line);
    return String.join("\n", lines) + "\n";
  }
}
