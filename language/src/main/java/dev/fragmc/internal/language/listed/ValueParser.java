package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Parses a rational function as Storm and PRISM print one. Unlike in the PRISM language, a power
 * binds more tightly than a sign, and no word is reserved.
 */
final class ValueParser {
  private static final Set<String> NOT_FINITE = Set.of("inf", "infinity", "nan");

  private final String text;
  private final Place start;
  private final Consumer<Expr.Name> names;
  private int at;
  private int depth;

  private ValueParser(String text, Place start, Consumer<Expr.Name> names) {
    this.text = text;
    this.start = start;
    this.names = names;
  }

  /** The expression of a text that stands at {@code start}; it tells of each name in it. */
  static Expr parse(String text, Place start, Consumer<Expr.Name> names) {
    ValueParser parser = new ValueParser(text, start, names);
    Expr value = parser.sum();
    if (parser.at < text.length()) {
      throw parser
          .here()
          .error(
              parser.peek() == ','
                  ? "a number has no comma; write decimals with a point"
                  : "expected an operator or the end of the value");
    }
    return value;
  }

  private Expr sum() {
    if (++depth > Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(here());
    }
    List<Expr> terms = new ArrayList<>(2);
    terms.add(product());
    while (peek() == '+' || peek() == '-') {
      terms.add(product());
    }
    depth--;
    return joined(Operator.SUM, terms);
  }

  private Expr product() {
    List<Expr> factors = new ArrayList<>(2);
    factors.add(signed());
    while (peek() == '*' || peek() == '/') {
      Place place = here();
      factors.add(
          text.charAt(at++) == '*'
              ? signed()
              : call(Operator.RECIPROCAL, List.of(signed()), place));
    }
    return joined(Operator.PRODUCT, factors);
  }

  private Expr signed() {
    boolean negative = readSigns();
    Expr value = operand();
    if (peek() == '^') {
      Place place = here();
      at++;
      boolean inverse = readSigns();
      value = call(Operator.POWER, List.of(value, negated(operand(), inverse)), place);
    }
    return negated(value, negative);
  }

  private boolean readSigns() {
    boolean negative = false;
    while (peek() == '+' || peek() == '-') {
      negative ^= text.charAt(at++) == '-';
    }
    return negative;
  }

  private Expr operand() {
    char first = peek();
    Place place = here();
    if (first == '(') {
      at++;
      Expr inner = sum();
      if (peek() != ')') {
        throw here().error("expected ')'");
      }
      at++;
      return inner;
    }
    if (first == '.' || (first >= '0' && first <= '9')) {
      return numeral(place);
    }
    int from = at;
    while (at < text.length()
        && text.charAt(at) < 128
        && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '_')) {
      at++;
    }
    if (at == from) {
      throw place.error(
          first == '['
              ? "intervals are not supported; make a parameter of this value"
              : "expected a number or a parameter");
    }
    Expr.Name name = new Expr.Name(text.substring(from, at), place);
    if (NOT_FINITE.contains(name.name().toLowerCase(Locale.ROOT))) {
      throw place.error("a value must be finite, not " + name.name());
    }
    names.accept(name);
    return name;
  }

  private Expr numeral(Place place) {
    int from = at;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      boolean exponentSign = (c == '-' || c == '+') && (text.charAt(at - 1) | 32) == 'e';
      if ((c < '0' || c > '9') && c != '.' && c != 'e' && c != 'E' && !exponentSign) {
        break;
      }
    }
    try {
      // None is an int, which could overflow.
      return new Expr.Numeral(Rational.parse(text.substring(from, at)), false, place);
    } catch (NumberFormatException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }

  private static Expr negated(Expr value, boolean negative) {
    return negative ? call(Operator.NEGATE, List.of(value), value.place()) : value;
  }

  private static Expr joined(Operator operator, List<Expr> operands) {
    return operands.size() == 1
        ? operands.get(0)
        : call(operator, operands, operands.get(0).place());
  }

  private static Expr call(Operator operator, List<Expr> operands, Place place) {
    return new Expr.Call(operator, operator.symbol(), operands, place);
  }

  private char peek() {
    while (at < text.length() && LineScanner.isSpace(text.charAt(at))) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : ' ';
  }

  private Place here() {
    return new Place(start.source(), start.offset() + at);
  }
}
