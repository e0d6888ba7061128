package dev.fragmc.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Fits a message to the running command. Messages have the form "cause; advice, or advice", and the
 * modules that word them do not know which options are at hand.
 */
final class Advice {
  private static final Pattern OPTION = Pattern.compile("(?<![\\w'\"-])--[a-z][a-z-]*");
  private static final Pattern OTHER_COMMAND = Pattern.compile("\\b(fragmc [a-z]+|check)\\b");

  private Advice() {}

  /** The message without any advice that needs an option which {@code isMissing}. */
  static String without(Predicate<String> isMissing, String message) {
    int end = message.indexOf('\n') < 0 ? message.length() : message.indexOf('\n');
    String[] clauses = message.substring(0, end).split("; ", -1);
    StringBuilder kept = new StringBuilder(clauses[0]);
    for (String clause : Arrays.asList(clauses).subList(1, clauses.length)) {
      List<String> usable =
          Stream.of(clause.split(", or ", -1))
              .filter(
                  choice ->
                      OTHER_COMMAND.matcher(choice).find()
                          || OPTION
                              .matcher(choice)
                              .results()
                              .noneMatch(option -> isMissing.test(option.group())))
              .toList();
      if (!usable.isEmpty()) {
        kept.append("; ").append(String.join(", or ", usable));
      }
    }
    return kept + message.substring(end);
  }
}
