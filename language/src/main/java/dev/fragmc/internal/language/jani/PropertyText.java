package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.common.Words;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes a JANI property for people to read, close to PRISM's syntax and cut short if long. */
final class PropertyText {
  private static final int SHOWN = 200;
  private static final int MAX_DEPTH = 40;
  private static final Map<String, String> INFIX =
      Map.ofEntries(
          Map.entry("∧", "&"),
          Map.entry("∨", "|"),
          Map.entry("⇒", "=>"),
          Map.entry("=", "="),
          Map.entry("≠", "!="),
          Map.entry("<", "<"),
          Map.entry("≤", "<="),
          Map.entry(">", ">"),
          Map.entry("≥", ">="),
          Map.entry("+", "+"),
          Map.entry("-", "-"),
          Map.entry("*", "*"),
          Map.entry("/", "/"),
          Map.entry("%", "%"));

  private final StringBuilder text = new StringBuilder();
  private int depth;

  private PropertyText() {}

  static String of(Json property) {
    PropertyText writer = new PropertyText();
    writer.write(property);
    return Words.abridged(writer.text.toString(), SHOWN).replaceAll("[\\p{Cntrl}\\p{Cf}]", " ");
  }

  /** Writes texts and expressions in turn. */
  private void write(Object... parts) {
    for (Object part : parts) {
      if (!(part instanceof Json json)) {
        text.append(part);
      } else if (text.length() > SHOWN || depth == MAX_DEPTH) {
        text.append("...");
      } else if (json.isObject()) {
        depth++;
        compound(json);
        depth--;
      } else {
        text.append(
            json.isNumber()
                ? json.digits()
                : json.isTruth() ? String.valueOf(json.truth()) : json.text());
      }
    }
  }

  private void compound(Json json) {
    String op = json.operator();
    if (INFIX.containsKey(op)) {
      boolean associative = op.equals("∧") || op.equals("∨") || op.equals("+") || op.equals("*");
      operand(json.get("left"), associative ? op : "");
      write(" ", INFIX.get(op), " ");
      operand(json.get("right"), "");
      return;
    }
    switch (op) {
      case "" -> write(json.find("constant") == null ? "..." : json.get("constant"));
      case "initial" -> write("\"init\"");
      case "deadlock" -> write("\"deadlock\"");
      case "¬" -> {
        write("!");
        operand(json.get("exp"), "");
      }
      case "ite" ->
          write("(", json.get("if"), " ? ", json.get("then"), " : ", json.get("else"), ")");
      case "filter" -> filter(json);
      case "Pmin", "Pmax", "Smin", "Smax" ->
          write(op.charAt(0), "=? [ ", json.get("exp"), accumulation(json), " ]");
      case "∀", "∃" -> write(op.equals("∀") ? "A" : "E", " [ ", json.get("exp"), " ]");
      case "Emin", "Emax" -> expectation(json);
      case "F", "G", "U", "W", "R" -> path(json, op);
      case "call" -> call(json.get("function").text(), json.all("args"));
      default ->
          call(
              op,
              Stream.of("exp", "left", "right")
                  .flatMap(key -> Stream.ofNullable(json.find(key)))
                  .toList());
    }
  }

  private void operand(Json json, String chain) {
    String op = json.operator();
    boolean bare = op.equals(chain) || !(INFIX.containsKey(op) || op.matches("[FGUWR]"));
    write(bare ? "" : "(", json, bare ? "" : ")");
  }

  private void call(String function, List<Json> arguments) {
    write(function, "(");
    for (int i = 0; i < arguments.size(); i++) {
      write(i == 0 ? "" : ", ", arguments.get(i));
    }
    write(")");
  }

  private void filter(Json json) {
    if (PropertyReader.isOfInitialStates(json)) {
      write(json.get("values"));
    } else {
      write(
          "filter(",
          json.get("fun").text().replace("∀", "forall").replace("∃", "exists"),
          ", ",
          json.get("values"),
          ", ",
          json.get("states"),
          ")");
    }
  }

  private static String accumulation(Json json) {
    List<String> moments = json.all("accumulate").stream().map(Json::text).toList();
    return moments.isEmpty() ? "" : " on " + String.join("+", moments);
  }

  private void expectation(Json json) {
    write("R{", json.get("exp"), accumulation(json), "}=? [ ");
    Json instant =
        json.find("step-instant") != null ? json.find("step-instant") : json.find("time-instant");
    if (json.find("reach") != null) {
      write("F ", json.get("reach"));
    } else if (instant != null) {
      write(accumulation(json).isEmpty() ? "I=" : "C<=");
      operand(instant, "");
    } else {
      write("C");
    }
    write(" ]");
  }

  private void path(Json json, String op) {
    Json left = json.find("left");
    boolean eventually = op.equals("U") && left != null && left.isTruth() && left.truth();
    if (left != null && !eventually) {
      operand(left, "");
      write(" ");
    }
    write(eventually ? "F" : op);
    String separator = "";
    for (String key : List.of("step-bounds", "time-bounds")) {
      if (json.find(key) != null) {
        interval(json.get(key));
        separator = ",";
      }
    }
    for (Json bound : json.all("reward-bounds")) {
      write(separator, "{", bound.get("exp"), accumulation(bound), "}");
      interval(bound.get("bounds"));
      separator = ",";
    }
    write(" ");
    operand(json.get(left == null ? "exp" : "right"), "");
  }

  private void interval(Json json) {
    Json low = json.find("lower");
    Json high = json.find("upper");
    boolean lowOpen = json.flag("lower-exclusive");
    boolean highOpen = json.flag("upper-exclusive");
    if (low != null && high != null) {
      write(lowOpen ? "(" : "[", low, ",", high, highOpen ? ")" : "]");
    } else {
      write(low != null ? (lowOpen ? ">" : ">=") : (highOpen ? "<" : "<="));
      operand(low != null ? low : json.get("upper"), "");
    }
  }
}
