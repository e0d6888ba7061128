package dev.fragmc.internal.language.syntax;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.grammar.PrismLexer;
import dev.fragmc.internal.language.grammar.PrismParser;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;

/** Says in the user's terms why the parser stopped. */
final class SyntaxErrors {
  /** Tokens that could continue any expression; naming them would hide what is really missing. */
  private static final Set<String> CONTINUATIONS =
      Set.of(
          "'+'",
          "'-'",
          "'/'",
          "'^'",
          "'<'",
          "'>'",
          "'='",
          "'?'",
          "TIMES",
          "AT_MOST",
          "AT_LEAST",
          "UNEQUAL",
          "AND",
          "OR",
          "IMPLIES",
          "IFF");

  private SyntaxErrors() {}

  static FragmcException unknownCharacter(Source source, Token token) {
    int character = token.getText().codePointAt(0);
    String cause =
        switch (character) {
          case '"' -> "this quotation mark is not closed on its line";
          case '\'' -> "a prime must follow a variable's name, as in (x'=1)";
          case '#', '%' -> "unexpected '" + token.getText() + "'; a comment starts with //";
          default ->
              String.format(
                  Locale.ROOT,
                  "unexpected character %sU+%04X (%s)",
                  Character.isISOControl(character) ? "" : "'" + token.getText() + "', ",
                  character,
                  Objects.requireNonNullElse(Character.getName(character), "unassigned")
                      .toLowerCase(Locale.ROOT));
        };
    return Parsing.place(source, token).error(cause);
  }

  static FragmcException explain(Source source, List<Token> tokens, RecognitionException failure) {
    Token found = failure.getOffendingToken();
    Token previous = tokens.get(Math.max(0, found.getTokenIndex() - 1));
    String seen =
        found.getType() == Token.EOF
            ? "the end of the text"
            : "'" + Words.abridged(found.getText(), 30) + "'";
    List<String> expected = expected(failure);
    Place after =
        new Place(
            source,
            previous.getLine(),
            previous.getCharPositionInLine() + previous.getText().length() + 1);
    if (expected.contains("';'")
        && previous.getType() != PrismLexer.SEMICOLON
        && (found.getLine() > previous.getLine() || found.getType() == Token.EOF)) {
      return after.error("missing ';' before " + seen);
    }
    if (found.getText().equals("(") && previous.getType() == PrismLexer.ID) {
      return unexpected(source, previous, found);
    }
    int opening = found.getText().equals(",") ? openingBracket(tokens, found.getTokenIndex()) : 0;
    if (opening > 0 && tokens.get(opening - 1).getType() == PrismLexer.ID) {
      return unexpected(source, tokens.get(opening - 1), tokens.get(opening));
    }
    Place place =
        found.getType() == Token.EOF && found.getTokenIndex() > 0
            ? after
            : Parsing.place(source, found);
    if (found.getType() == PrismLexer.PRIMED) {
      return place.error(
          "unexpected " + seen + "; an assignment stands in brackets, as in (x'=1) & (y'=2)");
    }
    if (found.getText().equals("[") && startsInterval(tokens, found.getTokenIndex())) {
      return place.error("intervals are not supported; use a parameter, and give solve its range");
    }
    List<String> keywords =
        expected.stream()
            .filter(word -> word.matches("'[a-z]+'"))
            .map(word -> word.replace("'", ""))
            .toList();
    String hint =
        found.getType() == PrismLexer.ID ? Words.suggestion(found.getText(), keywords) : "";
    boolean tellExpected = hint.isEmpty() && !expected.isEmpty() && expected.size() <= 5;
    return place.error(
        tellExpected
            ? "expected " + String.join(" or ", expected) + " but found " + seen
            : "syntax error at " + seen + hint);
  }

  /** The error for a keyword that stands where a name would fit. */
  static FragmcException reserved(Source source, Token word, boolean inProperties) {
    return Parsing.place(source, word)
        .error(
            "'"
                + word.getText()
                + "' is a reserved word, so it cannot be a name; "
                + (inProperties && word.getType() == PrismLexer.INIT
                    ? "the label of the initial states is \"init\", in quotes"
                    : "choose another, such as " + word.getText() + "_"));
  }

  /** The error for a token that cannot follow a complete expression. */
  static FragmcException unexpected(Source source, Token previous, Token found) {
    if (found.getText().equals("(") && previous.getType() == PrismLexer.ID) {
      return Builtins.unknown(previous.getText(), Parsing.place(source, previous));
    }
    boolean temporal = previous.getText().matches("[FGX]");
    return Parsing.place(source, found)
        .error(
            "expected ';' or an operator but found '"
                + Words.abridged(found.getText(), 30)
                + "'"
                + (temporal
                    ? "; a path formula needs an operator around it, as in P=? [ F done ]"
                    : ""));
  }

  /** The index of the round bracket that is open at a token, or -1. */
  private static int openingBracket(List<Token> tokens, int inside) {
    int at = inside;
    for (int open = 1; open > 0 && --at >= 0; ) {
      String text = tokens.get(at).getText();
      open += text.equals(")") ? 1 : text.equals("(") ? -1 : 0;
    }
    return at;
  }

  /** Whether the bracket at this index follows an arrow or a plus and holds a comma. */
  private static boolean startsInterval(List<Token> tokens, int bracket) {
    Token previous = tokens.get(Math.max(0, bracket - 1));
    return (previous.getType() == PrismLexer.ARROW || previous.getText().equals("+"))
        && tokens.subList(bracket, tokens.size()).stream()
            .map(Token::getText)
            .takeWhile(text -> !text.equals("]"))
            .anyMatch(","::equals);
  }

  private static List<String> expected(RecognitionException failure) {
    // Where the parser had looked further ahead, its expectations are those of an earlier token.
    if (failure instanceof org.antlr.v4.runtime.NoViableAltException ahead
        && ahead.getStartToken().getTokenIndex() != ahead.getOffendingToken().getTokenIndex()) {
      return List.of();
    }
    List<Integer> types = failure.getExpectedTokens().toList();
    if (types.contains(PrismLexer.NUMBER)) {
      return List.of("an expression");
    }
    Set<String> names = new LinkedHashSet<>();
    for (int type : types) {
      String name = PrismParser.VOCABULARY.getDisplayName(type);
      if (types.size() == 1 || !CONTINUATIONS.contains(name)) {
        names.addAll(spelt(name));
      }
    }
    return List.copyOf(names);
  }

  private static List<String> spelt(String token) {
    return switch (token) {
      case "ID" -> List.of("a name");
      case "STRING" -> List.of("a name in quotes");
      case "PRIMED" -> List.of("a primed variable such as x'");
      case "ARROW" -> List.of("'->'");
      case "OR" -> List.of("'|'");
      case "MODEL_TYPE" -> List.of("'dtmc'", "'ctmc'");
      default -> token.startsWith("'") ? List.of(token) : List.of();
    };
  }
}
