package dev.fragmc.internal.runtime.points;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line such as {@code time="9 am", p=0.9 q=1/3}: its names and values, in order. */
record Pairs(List<String> names, List<String> values) {
  private static final String NAME = "([\\p{L}_][\\p{L}\\w.-]*+)\\s*+=";
  private static final Pattern FIRST = Pattern.compile("\\s*+" + NAME);
  private static final Pattern NEXT = Pattern.compile("(?<=[\\s,;])" + NAME);
  private static final Pattern QUOTED = Pattern.compile("\\s*+\"([^\"]*+)\"[\\s,;]*+");

  /** The pairs of a line, with parameters spelt as they are; nothing if it starts with none. */
  static Optional<Pairs> of(String text, Names parameters) {
    String line = Cells.trimmed(text);
    if (line.startsWith("\"")) {
      // A spreadsheet quotes whole cells: "p=0.9","q=0.5".
      line = line.replaceAll("(^|[,;\\t])\"([^\"=]*+=[^\"]*+)\"", "$1$2");
    }
    Matcher name = FIRST.matcher(line);
    if (!name.lookingAt()) {
      return Optional.empty();
    }
    List<String> names = new ArrayList<>();
    List<String> values = new ArrayList<>();
    Matcher next = NEXT.matcher(line);
    Matcher quoted = QUOTED.matcher(line);
    for (boolean more = true; more; ) {
      names.add(name.group(1));
      int start = name.end();
      boolean isQuoted = quoted.region(start, line.length()).lookingAt();
      name = next;
      more = name.find(isQuoted ? quoted.end() : start);
      int end = more ? name.start() : line.length();
      values.add(isQuoted && quoted.end() == end ? quoted.group(1) : plain(line, start, end));
    }

    return Optional.of(
        new Pairs(
            names.stream()
                .map(one -> parameters.contains(one) ? one : spelling(one, names, parameters))
                .toList(),
            values));
  }

  private static String spelling(String name, List<String> names, Names parameters) {
    List<String> meant = parameters.candidates(name, names);
    return meant.size() == 1 ? meant.get(0) : name;
  }

  private static String plain(String line, int start, int end) {
    String value = Cells.trimmed(line.substring(start, end));
    return value.endsWith(",") || value.endsWith(";")
        ? Cells.trimmed(value.substring(0, value.length() - 1))
        : value;
  }

  /** The value for a name, which is empty if there is none. */
  String valueOf(String name) {
    return names.contains(name) ? values.get(names.indexOf(name)) : "";
  }

  /** Whether this gives one word for some parameter, unlike a title such as "p=0.9 on Monday". */
  boolean isPoint(Names parameters) {
    return names.stream()
        .anyMatch(name -> parameters.contains(name) && valueOf(name).matches("[^\\s,;]++"));
  }
}
