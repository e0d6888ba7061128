package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the operands that only properties have.
 *
 * <pre>
 * filter     = "filter" "(" ( name | "+" | "&amp;" | "|" ) "," expression [ "," expression ] ")"
 * quantified = ( "E" | "A" ) "[" path "]"
 * measure    = ( "P" | "R" | "S" | "T" ) [ extreme ] [ structure [ extreme ] ]
 *              ( "=" "?" | order expression ) "[" ( rewardPath | path ) [ "||" path ] [ oldFilter ] "]"
 * rewardPath = ( "C" | "I" | "S" ) [ bound ] [ chain ]
 * oldFilter  = "{" expression "}" { "{" extreme "}" }
 * path       = { ( "X" | "F" | "G" ) [ bounds ] } expression [ ( "U" | "W" | "R" ) [ bounds ] path ]
 * operand    = ( "X" | "F" | "G" ) [ bounds ] ...   (in a path, after a logical operator)
 * bounds     = bound { "," bound }
 * bound      = [ structure ] ( ( order | "=" ) chain | "[" expression "," expression "]" )
 * structure  = "{" expression "}"
 * </pre>
 */
final class OperatorParser {
  /** One of X, F and G, before its operand is known. */
  private record Prefix(int token, List<Expr.Span> bounds) {}

  private final Cursor cursor;
  private final Tokens tokens;
  private final ExpressionParser expressions;
  private final Operands operands;
  private final PathLookahead lookahead;
  private int openPaths;
  private int lastInnerEnd;

  OperatorParser(Cursor cursor, ExpressionParser expressions) {
    this.cursor = cursor;
    this.expressions = expressions;
    tokens = cursor.tokens;
    operands = new Operands(tokens, cursor.monitor);
    lookahead = new PathLookahead(tokens, operands, cursor.monitor);
  }

  /** Whether the word at the cursor is neither a name nor a function. */
  boolean startsHere() {
    int token = cursor.position();
    return operands.end(token) > token + 1 && !tokens.isCall(token);
  }

  Expr operand() {
    Place place = cursor.place();
    char letter = tokens.letter(cursor.advance());
    return switch (letter) {
      case Tokens.NO_LETTER -> filter(place);
      case 'E', 'A' -> quantified(letter, place);
      default -> measure(letter, place);
    };
  }

  private Expr filter(Place place) {
    cursor.expect(Kind.OPEN);
    Kind kind = cursor.kind();
    String aggregate =
        kind == Kind.PLUS || kind == Kind.AND || kind == Kind.OR
            ? tokens.kind(cursor.advance()).spelling()
            : cursor.name();
    cursor.expect(Kind.COMMA);
    Expr operand = expressions.expression();
    Expr states = cursor.accept(Kind.COMMA) ? expressions.expression() : null;
    cursor.expect(Kind.CLOSE);
    return new Expr.Filter(aggregate, operand, states, place);
  }

  private Expr quantified(char letter, Place place) {
    cursor.expect(Kind.OPEN_SQUARE);
    Expr path = path();
    cursor.expect(Kind.CLOSE_SQUARE);
    return new Expr.Measure(letter, null, path, place);
  }

  private Expr measure(char letter, Place place) {
    skipExtreme();
    Expr structure = structure();
    if (structure != null) {
      skipExtreme();
    }
    Kind relation = relation();
    Expr threshold = null;
    if (relation == Kind.EQUAL) {
      cursor.expect(Kind.QUESTION);
    } else {
      threshold = expressions.expression();
    }
    cursor.expect(Kind.OPEN_SQUARE);
    Expr body = lookahead.isRewardPath(cursor.position()) ? rewardPath() : path();
    if (cursor.kind() == Kind.FULL_PARALLEL) {
      Place bars = tokens.place(cursor.advance());
      body = new Expr.Conditional(body, path(), bars);
    }
    Expr result = new Expr.Measure(letter, structure, body, place);
    if (threshold != null) {
      result =
          new Expr.Call(
              ExpressionParser.meaning(relation),
              relation.spelling(),
              List.of(result, threshold),
              place);
    }
    if (cursor.kind() == Kind.OPEN_CURLY) {
      result = oldFilter(result, threshold != null);
    }
    cursor.expect(Kind.CLOSE_SQUARE);
    return result;
  }

  private void skipExtreme() {
    if (tokens.letter(cursor.position()) == Tokens.EXTREME) {
      cursor.advance();
    }
  }

  private @Nullable Expr structure() {
    return cursor.kind() == Kind.OPEN_CURLY ? inBraces() : null;
  }

  private Expr inBraces() {
    cursor.expect(Kind.OPEN_CURLY);
    Expr inner = expressions.expression();
    cursor.expect(Kind.CLOSE_CURLY);
    return inner;
  }

  private Kind relation() {
    if (!cursor.kind().isOrderOrEqual()) {
      throw cursor.mismatch(Kind.EQUAL, Kind.LESS, Kind.AT_MOST, Kind.GREATER, Kind.AT_LEAST);
    }
    return tokens.kind(cursor.advance());
  }

  private Expr oldFilter(Expr measure, boolean hasThreshold) {
    Place place = cursor.place();
    Expr states = inBraces();
    String aggregate = "state";
    while (cursor.accept(Kind.OPEN_CURLY)) {
      Place wordPlace = cursor.place();
      String word = cursor.name();
      cursor.expect(Kind.CLOSE_CURLY);
      if (!word.equals("min") && !word.equals("max")) {
        throw wordPlace.error("expected 'min' or 'max' but found '" + word + "'");
      }
      boolean first = aggregate.equals("state");
      if (hasThreshold && first) {
        cursor.monitor.warn(
            wordPlace
                + ": {"
                + word
                + "} has no effect on a threshold, which must hold in all the selected states");
      }
      aggregate = first || aggregate.equals(word) ? word : "range";
    }
    return new Expr.Filter(hasThreshold ? "forall" : aggregate, measure, states, place);
  }

  private Expr rewardPath() {
    int letter = cursor.advance();
    Expr.Span bound = lookahead.startsBound(cursor.position()) ? bound(false) : null;
    Expr restriction = cursor.kind().startsExpression() ? expressions.chain() : null;
    return new Expr.RewardPath(tokens.letter(letter), bound, restriction, tokens.place(letter));
  }

  Expr path() {
    openPaths++;
    Expr path = prefixed();
    if (tokens.isOneOf(cursor.position(), "UWR")) {
      int operator = cursor.advance();
      List<Expr.Span> bounds = bounds();
      cursor.enter();
      path = temporal(operator, List.of(path, path()), bounds);
      cursor.leave();
    }
    openPaths--;
    return path;
  }

  /** Whether the operand at the cursor starts with X, F or G, as in {@code a & F b}. */
  boolean startsInnerPath() {
    return openPaths > 0 && lookahead.isInnerTemporal(cursor.position());
  }

  /** Like any X, F or G, it reaches to the closing bracket or the next U, W or R. */
  Expr innerPath() {
    cursor.enter();
    Expr inner = prefixed();
    cursor.leave();
    lastInnerEnd = cursor.position();
    return inner;
  }

  private Expr prefixed() {
    List<Prefix> prefixes = new ArrayList<>();
    while (lookahead.isTemporal(cursor.position())) {
      prefixes.add(new Prefix(cursor.advance(), bounds()));
      if (prefixes.size() > Parsing.MAX_DEPTH) {
        throw Parsing.tooDeep(tokens.place(prefixes.get(0).token()));
      }
    }
    int start = cursor.position();
    Expr left = expressions.expression();
    if (!prefixes.isEmpty()
        && lastInnerEnd == cursor.position()
        && left instanceof Expr.Call call
        && call.operator() != Operator.NOT) {
      String letter = tokens.text(prefixes.get(prefixes.size() - 1).token());
      cursor.monitor.warn(
          tokens.place(start)
              + ": "
              + letter
              + " reaches to the end, so this is read as "
              + letter
              + " ("
              + Words.abridged(tokens.text(start, cursor.position()), 60)
              + "); add brackets to say what is meant");
    }
    for (int i = prefixes.size() - 1; i >= 0; i--) {
      left = temporal(prefixes.get(i).token(), List.of(left), prefixes.get(i).bounds());
    }
    return left;
  }

  private Expr temporal(int token, List<Expr> parts, List<Expr.Span> bounds) {
    return new Expr.Temporal(tokens.letter(token), parts, bounds, tokens.place(token));
  }

  private List<Expr.Span> bounds() {
    if (!lookahead.startsBound(cursor.position())) {
      return List.of();
    }
    List<Expr.Span> bounds = new ArrayList<>();
    do {
      bounds.add(bound(true));
    } while (cursor.accept(Kind.COMMA));
    return bounds;
  }

  private Expr.Span bound(boolean beforePath) {
    Expr structure = structure();
    if (cursor.accept(Kind.OPEN_SQUARE)) {
      Expr low = expressions.expression();
      cursor.expect(Kind.COMMA);
      Expr high = expressions.expression();
      cursor.expect(Kind.CLOSE_SQUARE);
      return new Expr.Span(structure, low, false, high, false);
    }
    Kind relation = relation();
    Expr value =
        beforePath
            ? expressions.chainBefore(lookahead.endOfBound(cursor.position()))
            : expressions.chain();
    return new Expr.Span(
        structure,
        relation == Kind.LESS || relation == Kind.AT_MOST ? null : value,
        relation == Kind.GREATER,
        relation == Kind.GREATER || relation == Kind.AT_LEAST ? null : value,
        relation == Kind.LESS);
  }
}
