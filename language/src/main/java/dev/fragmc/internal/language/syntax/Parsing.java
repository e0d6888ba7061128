package dev.fragmc.internal.language.syntax;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.grammar.PrismLexer;
import dev.fragmc.internal.language.grammar.PrismParser;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Turns text into syntax trees. */
public final class Parsing {
  /** How deeply brackets, conditionals, path operators and definitions may nest. */
  public static final int MAX_DEPTH = 2_000;

  private static final Set<String> FUNCTIONS =
      Set.of("min", "max", "floor", "ceil", "round", "pow", "mod", "log", "func", "multi");

  /** Typographic characters, and below each the plain one that it stands for. */
  private static final String TYPOGRAPHIC =
      "\u2018\u2019\u2032\u00b4\u201c\u201d\u201e\u2212\u2013\u2011\u00a0\u2009\u202f\u2002\u2003\u200b\ufeff\u001a";

  private static final String PLAIN = "''''\"\"\"---        ";

  private Parsing() {}

  public static Declarations.ModelFile model(Source source) {
    DeclarationBuilder builder = new DeclarationBuilder(source);
    return builder.model(
        parse(
            source,
            false,
            parser -> {
              parser.removeParseListeners();
              parser.addParseListener(builder.eagerConverter());
              return parser.modelFile();
            }));
  }

  public static Declarations.PropertyFile properties(Source source) {
    return new DeclarationBuilder(source)
        .properties(parse(source, true, PrismParser::propertyFile));
  }

  static Set<String> functions() {
    return FUNCTIONS;
  }

  private static <T> T parse(Source source, boolean properties, Function<PrismParser, T> rule) {
    PrismLexer lexer = new PrismLexer(CharStreams.fromString(plain(source.text())));
    CommonTokenStream tokens = new CommonTokenStream(lexer);
    tokens.fill();
    review(source, tokens.getTokens(), properties);
    PrismParser parser = new PrismParser(tokens);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    // SLL is faster and accepts almost everything; full LL has the last word on an error.
    parser.getInterpreter().setPredictionMode(properties ? PredictionMode.LL : PredictionMode.SLL);
    try {
      return rule.apply(parser);
    } catch (ParseCancellationException first) {
      parser.reset();
      parser.getInterpreter().setPredictionMode(PredictionMode.LL);
      try {
        return rule.apply(parser);
      } catch (ParseCancellationException second) {
        throw SyntaxErrors.explain(
            source, tokens.getTokens(), (RecognitionException) requireNonNull(second.getCause()));
      }
    }
  }

  private static String plain(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      int known =
          characters[i] > '~' || characters[i] == 0x1a ? TYPOGRAPHIC.indexOf(characters[i]) : -1;
      characters[i] = known < 0 ? characters[i] : PLAIN.charAt(known);
    }
    return new String(characters);
  }

  /** Retags the words that are special in their place, and refuses what would nest too deeply. */
  private static void review(Source source, List<Token> tokens, boolean properties) {
    int depth = 0;
    int unclosed = 0;
    for (int i = 0; i + 1 < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (token.getType() == PrismLexer.UNKNOWN) {
        throw SyntaxErrors.unknownCharacter(source, token);
      }
      if (token.getType() == PrismLexer.ID) {
        ((CommonToken) token)
            .setType(retag(token, firstCharacter(tokens.get(i + 1)) == '(', properties));
        int type = token.getType();
        unclosed += type == PrismParser.U || type == PrismParser.W || type == PrismParser.R ? 1 : 0;
      }
      switch (firstCharacter(token)) {
        case '(', '[', '{' -> depth++;
        case ')', '}' -> depth = Math.max(0, depth - 1);
        case ']' -> {
          depth = Math.max(0, depth - 1);
          unclosed = depth == 0 ? 0 : unclosed;
        }
        case '?' -> unclosed++;
        case ':' -> unclosed = Math.max(0, unclosed - 1);
        default -> {}
      }
      if (depth + unclosed > MAX_DEPTH) {
        throw tooDeep(place(source, token));
      }
    }
  }

  /** The error for anything nested past {@link #MAX_DEPTH}. */
  public static FragmcException tooDeep(Place place) {
    return place.error("the nesting is beyond the limit of " + Words.count(MAX_DEPTH, "level"));
  }

  private static int firstCharacter(Token token) {
    CharStream input = token.getInputStream();
    input.seek(token.getStartIndex());
    return input.LA(1);
  }

  private static int retag(Token token, boolean called, boolean properties) {
    if (!called && !properties) {
      return PrismLexer.ID;
    }
    String word = token.getText();
    if (called && FUNCTIONS.contains(word)) {
      return PrismParser.FUNCTION;
    }
    return switch (properties ? word : "") {
      case "filter" -> called ? PrismParser.FILTER : PrismLexer.ID;
      case "P", "Pmin", "Pmax" -> PrismParser.P;
      case "R", "Rmin", "Rmax" -> PrismParser.R;
      case "T", "Tmin", "Tmax" -> PrismParser.T;
      case "S", "LRA" -> PrismParser.S;
      case "E" -> PrismParser.E;
      case "A" -> PrismParser.A;
      case "C" -> PrismParser.C;
      case "I" -> PrismParser.I;
      case "X" -> PrismParser.X;
      case "F" -> PrismParser.F;
      case "G" -> PrismParser.G;
      case "U" -> PrismParser.U;
      case "W" -> PrismParser.W;
      default -> PrismLexer.ID;
    };
  }

  static Place place(Source source, Token token) {
    return new Place(source, token.getLine(), token.getCharPositionInLine() + 1);
  }
}
