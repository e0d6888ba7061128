package dev.fragmc.internal.solvers;

import dev.fragmc.solver.Piece;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes a piece in the PRISM language. Every name in the text is generated. */
final class PrismText {
  /** PRISM reads digits without a point as a 32-bit integer. */
  private static final Pattern LONG_INTEGER = Pattern.compile("(?<![\\w.])(\\d{10,})(?![\\w.])");

  private PrismText() {}

  static String model(Piece piece, int exits) {
    StringBuilder text = new StringBuilder("dtmc\n");
    piece.parameters().forEach(name -> text.append("const double ").append(name).append(";\n"));
    text.append("module piece\n  s : [0..")
        .append(piece.states() + exits - 1)
        .append("] init 0;\n");
    for (int state = 0; state < piece.states(); state++) {
      StringJoiner branches = new StringJoiner(" + ", "  [] s=" + state + " -> ", ";\n");
      piece
          .transitions(state)
          .forEach(
              next ->
                  branches.add("(" + real(next.probability()) + "):(s'=" + next.target() + ")"));
      text.append(branches);
    }
    text.append("  [] s>=").append(piece.states()).append(" -> true;\nendmodule\n");
    if (piece.asksReward()) {
      text.append("rewards \"r\"\n");
      for (int state = 0; state < piece.states(); state++) {
        text.append(
            piece.reward(state).equals("0") && state > 0
                ? ""
                : "  s=" + state + " : " + real(piece.reward(state)) + ";\n");
      }
      text.append("endrewards\n");
    }
    return text.toString();
  }

  static List<String> properties(Piece piece) {
    List<String> properties = new ArrayList<>();
    for (int exit = 0; exit < piece.askedExits(); exit++) {
      properties.add("P=? [ F s=" + (piece.states() + exit) + " ]");
    }
    if (piece.asksReward()) {
      properties.add("R{\"r\"}=? [ F s>=" + piece.states() + " ]");
    }
    return properties;
  }

  private static String real(String expression) {
    return LONG_INTEGER.matcher(expression).replaceAll("$1.0");
  }
}
