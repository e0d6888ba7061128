package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.language.syntax.Kind.Level;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads expressions, by precedence climbing. A run of one operator is one call, not a deep tree.
 *
 * <pre>
 * expression = chain { "?" expression ":" chain }
 * chain      = operand { infix operand }
 * operand    = { "-" | "!" } ( number | "true" | "false" | string | name | "(" expression ")"
 *              | function "(" expression { "," expression } ")" )
 * </pre>
 *
 * In properties, {@link OperatorParser} adds operands, and brackets may hold a path.
 */
final class ExpressionParser {
  private static final int NOWHERE = -1;

  private final Cursor cursor;
  private final Tokens tokens;
  private final @Nullable OperatorParser operators;
  private final Source source;

  /** The first numeral of each spelling. */
  private final Expr.@Nullable Numeral[] numerals;

  /** The index of an infix operator that is not this chain's. */
  private int stop = NOWHERE;

  private int prefixesInChain;
  private int prefixesInAll;

  ExpressionParser(Cursor cursor, boolean inProperties) {
    this.cursor = cursor;
    tokens = cursor.tokens;
    source = tokens.source();
    numerals = new Expr.Numeral[tokens.distinctWords()];
    operators = inProperties ? new OperatorParser(cursor, this) : null;
  }

  Expr expression() {
    int start = cursor.position();
    Expr first = chain();
    return cursor.kind() == Kind.QUESTION ? conditional(first, start) : first;
  }

  private Expr conditional(Expr condition, int start) {
    List<Expr> operands = new ArrayList<>();
    operands.add(condition);
    while (cursor.accept(Kind.QUESTION)) {
      cursor.enter();
      operands.add(expression());
      cursor.leave();
      cursor.expect(Kind.COLON);
      operands.add(chain());
    }
    return new Expr.Call(Operator.IF, "?", operands, tokens.place(start));
  }

  Expr chain() {
    int outerPrefixes = prefixesInChain;
    prefixesInChain = 0;
    cursor.enter();
    Expr chain = climb(Level.IMPLIES);
    cursor.leave();
    prefixesInChain = outerPrefixes;
    return chain;
  }

  /** A chain that ends before this token, even if that is an operator. */
  Expr chainBefore(int token) {
    int outerStop = stop;
    stop = token;
    Expr chain = chain();
    stop = outerStop;
    return chain;
  }

  private int nextLevel() {
    return cursor.position() == stop ? Level.NONE : cursor.kind().level;
  }

  /** The longest expression ahead whose operators all bind at least as tightly as {@code least}. */
  private Expr climb(int least) {
    Expr left = operand();
    for (int level = nextLevel(); level >= least; level = nextLevel()) {
      boolean binary =
          level == Level.EQUALITY
              || level == Level.ORDER
              || level == Level.POWER
              || level == Level.IFF;
      left = binary ? binary(left, level) : series(left, level);
    }
    return left;
  }

  private Expr binary(Expr left, int level) {
    Kind operator = cursor.kind();
    int offset = tokens.offset(cursor.advance());
    Expr right = climb(level + 1);
    if (level == Level.POWER && nextLevel() == Level.POWER) {
      throw cursor.place().error("tools read a^b^c in different ways; add brackets");
    }
    return new Expr.Call(
        meaning(operator), operator.spelling(), List.of(left, right), source, offset);
  }

  /** All operands at one level as one call; a => b => c becomes !a | !b | c. */
  private Expr series(Expr first, int level) {
    Kind leading = cursor.kind();
    List<Expr> operands = new ArrayList<>(3);
    Expr last = first;
    while (nextLevel() == level) {
      Kind operator = cursor.kind();
      int token = cursor.advance();
      operands.add(operator == Kind.IMPLIES ? unary(Operator.NOT, token, last) : last);
      last = climb(level + 1);
      if (operator == Kind.MINUS || operator == Kind.DIVIDE) {
        last = unary(operator == Kind.MINUS ? Operator.NEGATE : Operator.RECIPROCAL, token, last);
      }
    }
    operands.add(last);
    return new Expr.Call(meaning(leading), leading.spelling(), operands, first.place());
  }

  /** The operator of the call that an infix token makes. */
  static Operator meaning(Kind infix) {
    return switch (infix) {
      case IMPLIES, OR -> Operator.OR;
      case AND -> Operator.AND;
      case IFF, EQUAL -> Operator.EQUAL;
      case PLUS, MINUS -> Operator.SUM;
      case TIMES, DIVIDE -> Operator.PRODUCT;
      case POWER -> Operator.POWER;
      default -> Operator.relation(infix.spelling());
    };
  }

  private Expr unary(Operator operator, int token, Expr operand) {
    return new Expr.Call(
        operator, tokens.kind(token).spelling(), List.of(operand), source, tokens.offset(token));
  }

  private Expr operand() {
    int offset = tokens.offset(cursor.position());
    return switch (cursor.kind()) {
      case NAME, INT -> named(offset);
      case NUMBER -> numeral(offset);
      case TRUE, FALSE ->
          new Expr.Truth(tokens.kind(cursor.advance()) == Kind.TRUE, source, offset);
      case STRING -> new Expr.Quoted(cursor.string(), new Place(source, offset));
      case MINUS, NOT -> prefixed();
      case OPEN -> bracketed();
      default -> throw cursor.mismatch(Kind.NUMBER);
    };
  }

  /** Minus binds tightest of all; negation reaches over comparisons, so !s=1 is !(s=1). */
  private Expr prefixed() {
    // A level of brackets can hold several levels of operators.
    if (++prefixesInChain > Parsing.MAX_DEPTH || ++prefixesInAll > 4 * Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(cursor.place());
    }
    boolean not = cursor.kind() == Kind.NOT;
    int token = cursor.advance();
    Expr operand = climb(not ? Level.EQUALITY : Level.POWER + 1);
    prefixesInChain--;
    prefixesInAll--;
    return unary(not ? Operator.NOT : Operator.NEGATE, token, operand);
  }

  private Expr bracketed() {
    cursor.advance();
    Expr inner = operators == null ? expression() : operators.path();
    cursor.expect(Kind.CLOSE);
    return inner;
  }

  private Expr named(int offset) {
    if (operators != null && stop == NOWHERE && operators.startsInnerPath()) {
      return operators.innerPath();
    }
    if (operators != null && operators.startsHere()) {
      return operators.operand();
    }
    int token = cursor.advance();
    return cursor.kind() == Kind.OPEN && tokens.isCall(token)
        ? function(tokens.text(token), tokens.place(token))
        : new Expr.Name(tokens.text(token), source, offset);
  }

  private Expr numeral(int offset) {
    int token = cursor.advance();
    Expr.Numeral first = numerals[tokens.word(token)];
    if (first == null) {
      first = number(tokens.text(token), tokens.place(token));
      numerals[tokens.word(token)] = first;
    }
    return new Expr.Numeral(first.value(), first.whole(), source, offset);
  }

  private Expr.Numeral number(String text, Place place) {
    cursor.monitor.check();
    boolean whole = text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0;
    try {
      return new Expr.Numeral(Rational.parse(text), whole, place);
    } catch (NumberFormatException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  private Expr function(String name, Place place) {
    cursor.advance();
    int start = cursor.position();
    List<Expr> arguments = new ArrayList<>();
    Expr first = expression();
    boolean old = name.equals("func");
    String function = old ? tokens.text(start, cursor.position()) : name;
    if (!old) {
      arguments.add(first);
    }
    while (cursor.accept(Kind.COMMA)) {
      arguments.add(expression());
    }
    cursor.expect(Kind.CLOSE);
    return name.equals("multi")
        ? new Expr.Unsupported("multi-objective queries", place)
        : new Expr.Function(function, arguments, place);
  }
}
