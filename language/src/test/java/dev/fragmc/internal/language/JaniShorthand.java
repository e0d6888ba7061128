package dev.fragmc.internal.language;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Writes JANI from a shorthand without quotes or commas. {@code (+ x 1)} is an expression, {@code
 * (@f x)} a call, {@code (:= x 1)} an assignment with perhaps an index, and {@code 0..3} a type.
 * What is left out is the location l, the names of automata, and a system of all of them.
 */
final class JaniShorthand {
  private static final Pattern TOKEN = Pattern.compile("[(){}\\[\\]]|[^\\s(){}\\[\\]]+");
  private static final Set<String> WRAPPED =
      Set.of("guard", "rate", "probability", "restrict-initial");

  private final Deque<String> tokens = new ArrayDeque<>();
  private int automata;

  private JaniShorthand(String text) {
    TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group()));
  }

  static String json(String members) {
    return new JaniShorthand("{ jani-version: 1 name: test " + members + " }").value("");
  }

  private String value(String key) {
    String token = tokens.pop();
    return switch (token) {
      case "{" -> object(key);
      case "[" -> "[" + String.join(", ", until("]", key)) + "]";
      case "(" -> operation(tokens.pop(), until(")", ""));
      default -> word(token);
    };
  }

  private static String word(String token) {
    int dots = token.indexOf("..");
    if (dots > 0) {
      return "{\"kind\": \"bounded\", \"base\": \"int\", \"lower-bound\": %s, \"upper-bound\": %s}"
          .formatted(word(token.substring(0, dots)), word(token.substring(dots + 2)));
    }
    return token.matches("-?\\d.*|true|false|null") ? token : '"' + token + '"';
  }

  private List<String> until(String end, String key) {
    List<String> values = new ArrayList<>();
    while (!tokens.element().equals(end)) {
      values.add(value(key));
    }
    tokens.pop();
    return values;
  }

  private static String operation(String op, List<String> operands) {
    if (op.startsWith("@")) {
      return "{\"op\": \"call\", \"function\": \""
          + op.substring(1)
          + "\", \"args\": "
          + operands
          + "}";
    }
    List<String> keys =
        op.equals(":=")
            ? List.of("ref", "value", "index")
            : op.equals("ite")
                ? List.of("if", "then", "else")
                : op.equals("filter")
                    ? List.of("fun", "values", "states")
                    : operands.size() == 1 ? List.of("exp") : List.of("left", "right");
    Map<String, String> members =
        new LinkedHashMap<>(op.equals(":=") ? Map.of() : Map.of("op", word(op)));
    for (int i = 0; i < operands.size(); i++) {
      members.put(keys.get(i), operands.get(i));
    }
    return written(members);
  }

  private String object(String owner) {
    Map<String, String> members = new LinkedHashMap<>();
    for (String token = tokens.pop(); !token.equals("}"); token = tokens.pop()) {
      String key = token.substring(0, token.length() - 1);
      members.put(key, WRAPPED.contains(key) ? "{\"exp\": " + value(key) + "}" : value(key));
    }
    if (owner.equals("edges") || owner.equals("destinations")) {
      members.putIfAbsent("location", "\"l\"");
    } else if (owner.equals("automata")) {
      members.putIfAbsent("name", "\"a" + ++automata + '"');
      members.putIfAbsent("locations", "[{\"name\": \"l\"}]");
      members.putIfAbsent("initial-locations", "[\"l\"]");
      members.putIfAbsent("edges", "[]");
    } else if (members.containsKey("jani-version")) {
      members.putIfAbsent(
          "system",
          "{\"elements\": "
              + IntStream.rangeClosed(1, automata)
                  .mapToObj(n -> "{\"automaton\": \"a" + n + "\"}")
                  .toList()
              + "}");
    }
    return written(members);
  }

  private static String written(Map<String, String> members) {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    members.forEach((key, value) -> text.add('"' + key + "\": " + value));
    return text.toString();
  }
}
