package dev.fragmc.internal.language.syntax;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.grammar.PrismLexer;
import dev.fragmc.internal.language.grammar.PrismParser;
import java.util.List;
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
import org.antlr.v4.runtime.tree.ParseTreeListener;
import org.jspecify.annotations.Nullable;

/** Turns text into syntax trees. */
public final class Parsing {
  /** How deeply brackets, conditionals, path operators and definitions may nest. */
  public static final int MAX_DEPTH = 2_000;

  private static final int TOKENS_PER_CHECK = 4096;

  /** Typographic characters, and below each the plain one that it stands for. */
  private static final String TYPOGRAPHIC =
      "\u2018\u2019\u2032\u00b4\u201c\u201d\u201e\u2212\u2013\u2011\u00a0\u2009\u202f\u2002\u2003\u200b\ufeff\u001a";

  private static final String PLAIN = "''''\"\"\"---        ";

  private Parsing() {}

  public static Declarations.ModelFile model(Source source, Monitor monitor) {
    DeclarationBuilder builder = new DeclarationBuilder(source, monitor);
    return builder.model(parse(source, builder.eagerConverter(), PrismParser::modelFile, monitor));
  }

  public static Declarations.PropertyFile properties(Source source, Monitor monitor) {
    return new DeclarationBuilder(source, monitor)
        .properties(parse(source, null, PrismParser::propertyFile, monitor));
  }

  /** A model comes with a {@code converter} for its commands, and properties without. */
  private static <T> T parse(
      Source source,
      @Nullable ParseTreeListener converter,
      Function<PrismParser, T> rule,
      Monitor monitor) {
    boolean properties = converter == null;
    CommonTokenStream tokens =
        new WatchedTokens(new PrismLexer(CharStreams.fromString(plain(source.text()))), monitor);
    tokens.fill();
    review(source, tokens.getTokens(), properties, monitor);
    PrismParser parser = new PrismParser(tokens);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    if (converter != null) {
      parser.addParseListener(converter);
    }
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
        RecognitionException failure = cause(second);
        int at = failure.getOffendingToken().getTokenIndex();
        for (int suspect = at; suspect >= Math.max(0, at - 1); suspect--) {
          if (isKeywordMeantAsName((CommonToken) tokens.get(suspect), parser, rule)) {
            throw SyntaxErrors.reserved(source, tokens.get(suspect), properties);
          }
        }
        throw SyntaxErrors.explain(source, tokens.getTokens(), failure);
      }
    }
  }

  private static RecognitionException cause(ParseCancellationException failure) {
    return (RecognitionException) requireNonNull(failure.getCause());
  }

  /** Whether a token is a keyword, and read as a name lets the parser get past the next one too. */
  private static boolean isKeywordMeantAsName(
      CommonToken token, PrismParser parser, Function<PrismParser, ?> rule) {
    int type = token.getType();
    if (type != PrismLexer.MODEL_TYPE
        && !String.valueOf(PrismLexer.VOCABULARY.getLiteralName(type)).matches("'[a-z]+'")) {
      return false;
    }
    token.setType(PrismLexer.ID);
    parser.removeParseListeners();
    parser.setBuildParseTree(false);
    parser.reset();
    try {
      requireNonNull(rule.apply(parser));
      return true;
    } catch (ParseCancellationException e) {
      return cause(e).getOffendingToken().getTokenIndex() > token.getTokenIndex() + 1;
    } finally {
      token.setType(type);
    }
  }

  /** Tokens whose reading and parsing stop with the run. */
  private static final class WatchedTokens extends CommonTokenStream {
    private final Monitor monitor;
    private int steps;

    WatchedTokens(PrismLexer lexer, Monitor monitor) {
      super(lexer);
      this.monitor = monitor;
    }

    @Override
    protected int fetch(int count) {
      monitor.check();
      return super.fetch(count);
    }

    @Override
    public void consume() {
      if (++steps % TOKENS_PER_CHECK == 0) {
        monitor.check();
      }
      super.consume();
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
  private static void review(
      Source source, List<Token> tokens, boolean properties, Monitor monitor) {
    int depth = 0;
    int unclosed = 0;
    for (int i = 0; i + 1 < tokens.size(); i++) {
      if (i % TOKENS_PER_CHECK == 0) {
        monitor.check();
      }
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
    if (called && (Builtins.isFunction(word) || word.equals("func") || word.equals("multi"))) {
      return PrismParser.FUNCTION;
    }
    return switch (properties ? word : "") {
      case "filter" -> called ? PrismParser.FILTER : PrismLexer.ID;
      case "min", "max" -> PrismParser.EXTREME;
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
