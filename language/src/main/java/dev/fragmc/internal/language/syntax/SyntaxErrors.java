package dev.fragmc.internal.language.syntax;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Words;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Says in the user's terms why the parser stopped. */
final class SyntaxErrors {
  private static final int MOST_EXPECTED = 5;

  private final Cursor cursor;
  private final Tokens tokens;
  private final boolean inProperties;

  SyntaxErrors(Cursor cursor, boolean inProperties) {
    this.cursor = cursor;
    this.inProperties = inProperties;
    tokens = cursor.tokens;
  }

  static FragmcException unknownCharacter(Place place, int character) {
    String text = Character.toString(character);
    return place.error(
        switch (character) {
          case '"' -> "this quotation mark is not closed on its line";
          case '\'' -> "a prime must follow a variable's name, as in (x'=1)";
          case '#', '%' -> "unexpected '" + text + "'; a comment starts with //";
          default ->
              String.format(
                  Locale.ROOT,
                  "unexpected character %sU+%04X (%s)",
                  Character.isISOControl(character) ? "" : "'" + text + "', ",
                  character,
                  Objects.requireNonNullElse(Character.getName(character), "unassigned")
                      .toLowerCase(Locale.ROOT));
        });
  }

  /** The error for the token at the cursor. */
  FragmcException mismatch() {
    int found = cursor.position();
    int previous = Math.max(0, found - 1);
    Kind kind = cursor.kind();
    String seen = kind == Kind.END ? "the end of the text" : quoted(found);
    if (cursor.wasWanted(Kind.SEMICOLON) && (tokens.startsLine(found) || kind == Kind.END)) {
      return tokens.placeAfter(previous).error("missing ';' before " + seen);
    }
    int opening = kind == Kind.COMMA ? openingBracket(found) : found;
    if (isUnknownCall(opening)) {
      return unexpected(opening);
    }
    Place place = kind == Kind.END && found > 0 ? tokens.placeAfter(previous) : cursor.place();
    if (kind == Kind.PRIMED) {
      return place.error(
          "unexpected " + seen + "; an assignment stands in brackets, as in (x'=1) & (y'=2)");
    }
    if (kind == Kind.OPEN_SQUARE && startsInterval(found)) {
      return place.error("intervals are not supported; use a parameter, and give solve its range");
    }
    List<String> expected = expected();
    List<String> keywords =
        expected.stream()
            .filter(word -> word.matches("'[a-z]+'"))
            .map(word -> word.replace("'", ""))
            .toList();
    String hint = isPlainName(found) ? Words.suggestion(tokens.text(found), keywords) : "";
    return place.error(
        hint.isEmpty() && expected.size() <= MOST_EXPECTED
            ? "expected " + String.join(" or ", expected) + " but found " + seen
            : "syntax error at " + seen + hint);
  }

  /** The error for a keyword that stands where a name would fit. */
  FragmcException reserved(int keyword) {
    String word = tokens.text(keyword);
    return tokens
        .place(keyword)
        .error(
            "'"
                + word
                + "' is a reserved word, so it cannot be a name; "
                + (inProperties && tokens.kind(keyword) == Kind.INIT
                    ? "the label of the initial states is \"init\", in quotes"
                    : "choose another, such as " + word + "_"));
  }

  /** The error for a token that cannot follow a complete expression. */
  FragmcException unexpected(int found) {
    if (isUnknownCall(found)) {
      return Builtins.unknown(tokens.text(found - 1), tokens.place(found - 1));
    }
    return tokens
        .place(found)
        .error(
            "expected ';' or an operator but found "
                + quoted(found)
                + (tokens.isOneOf(found - 1, "XFG")
                    ? "; a path formula needs an operator around it, as in P=? [ F done ]"
                    : ""));
  }

  private String quoted(int token) {
    return "'" + Words.abridged(tokens.text(token), 30) + "'";
  }

  private boolean isUnknownCall(int bracket) {
    return bracket > 0 && tokens.kind(bracket) == Kind.OPEN && isPlainName(bracket - 1);
  }

  private boolean isPlainName(int token) {
    boolean operator = tokens.letter(token) != Tokens.NO_LETTER || tokens.isFilter(token);
    return tokens.kind(token) == Kind.NAME && !tokens.isCall(token) && !(inProperties && operator);
  }

  /** The index of the round bracket that is open at a token, or -1. */
  private int openingBracket(int inside) {
    int at = inside;
    for (int open = 1; open > 0 && --at >= 0; ) {
      open += tokens.kind(at) == Kind.CLOSE ? 1 : tokens.kind(at) == Kind.OPEN ? -1 : 0;
    }
    return at;
  }

  /** Whether the bracket at this index follows an arrow or a plus and holds a comma. */
  private boolean startsInterval(int bracket) {
    Kind previous = tokens.kind(Math.max(0, bracket - 1));
    int token = bracket;
    while (token < tokens.end()
        && tokens.kind(token) != Kind.CLOSE_SQUARE
        && tokens.kind(token) != Kind.COMMA) {
      token++;
    }
    return (previous == Kind.ARROW || previous == Kind.PLUS) && tokens.kind(token) == Kind.COMMA;
  }

  private List<String> expected() {
    if (cursor.wasWanted(Kind.NUMBER)) {
      return cursor.wasWanted(Kind.END_REWARDS)
          ? List.of("an expression", "'endrewards'")
          : List.of("an expression");
    }
    return Stream.of(Kind.values())
        .filter(cursor::wasWanted)
        .flatMap(kind -> spelt(kind).stream())
        .toList();
  }

  private static List<String> spelt(Kind kind) {
    return switch (kind) {
      case NAME -> List.of("a name");
      case STRING -> List.of("a name in quotes");
      case PRIMED -> List.of("a primed variable such as x'");
      case END -> List.of("the end of the text");
      case MODEL_TYPE -> List.of("'dtmc'", "'ctmc'");
      default -> List.of("'" + kind.spelling() + "'");
    };
  }
}
