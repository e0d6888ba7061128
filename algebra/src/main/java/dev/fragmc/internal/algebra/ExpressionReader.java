package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.Map;

/**
 * Reads arithmetic over names, decimals, {@code + - * /}, brackets and whole powers into a circuit.
 * Dijkstra's shunting yard, so any depth of brackets is fine; linear time.
 */
public final class ExpressionReader {
  private static final int MAX_EXPONENT = 1_000_000;
  private static final long MAX_POWER_BITS = 1 << 20;
  private static final char NEGATE = '~';

  private final Circuit circuit;
  private final Literals literals;
  private final Map<String, Integer> names = new HashMap<>();
  private final IntArrayList values = new IntArrayList();
  private final StringBuilder pending = new StringBuilder();
  private String text = "";
  private int at;

  public ExpressionReader(Circuit circuit) {
    this(circuit, Literals.EXACT);
  }

  ExpressionReader(Circuit circuit, Literals literals) {
    this.literals = literals;
    this.circuit = circuit;
    for (int i = 0; i < circuit.parameters().size(); i++) {
      names.put(circuit.parameters().get(i), circuit.parameter(i));
    }
  }

  /** Whether the text is a name that an expression can use. */
  public static boolean isName(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (!isLetter(name.charAt(i)) && (i == 0 || !isDigit(name.charAt(i)))) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  /** Lets later expressions use a name. */
  public void define(String name, int node) {
    if (!isName(name) || names.putIfAbsent(name, node) != null) {
      throw new IllegalArgumentException(
          "'" + Words.abridged(name, 40) + "' cannot name a new equation");
    }
  }

  /**
   * The node of an expression.
   *
   * @throws IllegalArgumentException if the text is not one, or divides by zero
   */
  public int read(String expression) {
    text = expression;
    at = 0;
    values.clear();
    pending.setLength(0);
    try {
      do {
        readOperand();
      } while (readOperator());
      reduceDownTo(1);
    } catch (ArithmeticException e) {
      throw failure(String.valueOf(e.getMessage()));
    }
    if (!pending.isEmpty()) {
      throw failure("a bracket is not closed");
    }
    return values.popInt();
  }

  private void readOperand() {
    for (char next = peek(); next == '(' || next == '-' || next == '+'; next = peek()) {
      pending.append(next == '(' ? "(" : next == '-' ? String.valueOf(NEGATE) : "");
      at++;
    }
    int start = at;
    if (isLetter(peek())) {
      while (at < text.length() && (isLetter(text.charAt(at)) || isDigit(text.charAt(at)))) {
        at++;
      }
      Integer node = names.get(text.substring(start, at));
      if (node == null) {
        at = start;
        throw failure("unknown name");
      }
      values.add((int) node);
    } else {
      Rational value = number();
      values.add(circuit.constant(literals.constant(value, text.substring(start, at))));
    }
  }

  private Rational number() {
    int start = at;
    while (at < text.length()) {
      char c = text.charAt(at);
      boolean exponentSign =
          (c == '-' || c == '+') && at > start && (text.charAt(at - 1) | 32) == 'e';
      if (!isDigit(c) && c != '.' && (c | 32) != 'e' && !exponentSign) {
        break;
      }
      at++;
    }
    if (at == start) {
      throw failure("expected a number or a name");
    }
    return Rational.parse(text.substring(start, at));
  }

  /** Reads what follows an operand, and says whether another operand is due. */
  private boolean readOperator() {
    boolean raised = false;
    for (char next = peek(); at < text.length(); next = peek()) {
      at++;
      if (next == ')') {
        reduceDownTo(1);
        if (pending.isEmpty()) {
          throw failure("a bracket is not opened");
        }
        pending.setLength(pending.length() - 1);
        raised = false;
      } else if (next == '^' && !raised) {
        raise();
        raised = true;
      } else if ("+-*/".indexOf(next) >= 0) {
        reduceDownTo(binding(next));
        pending.append(next);
        return true;
      } else {
        at--;
        throw failure("expected an operator");
      }
    }
    return false;
  }

  private void raise() {
    boolean bracketed = accept('(');
    boolean negative = accept('-');
    peek();
    Rational exponent = number();
    if (!exponent.isWhole()
        || exponent.compareTo(Rational.of(MAX_EXPONENT)) > 0
        || (bracketed && !accept(')'))) {
      throw failure("expected a whole exponent of at most " + Words.grouped(MAX_EXPONENT));
    }
    int base = values.popInt();
    int power = exponent.numerator().intValue();
    if (circuit.isConstant(base)
        && (long) power * circuit.constantAt(base).value().bits() > MAX_POWER_BITS) {
      throw failure("a power is too large");
    }
    values.add(circuit.power(base, negative ? -power : power));
  }

  private void reduceDownTo(int binding) {
    while (!pending.isEmpty() && binding(pending.charAt(pending.length() - 1)) >= binding) {
      char symbol = pending.charAt(pending.length() - 1);
      pending.setLength(pending.length() - 1);
      int right = values.popInt();
      values.add(
          symbol == NEGATE
              ? circuit.subtract(Circuit.ZERO, right)
              : symbol == '/' && literals.saved()
                  ? circuit.quotient(values.popInt(), right)
                  : circuit.apply(Op.ofSymbol(symbol), values.popInt(), right));
    }
  }

  private static int binding(char symbol) {
    return switch (symbol) {
      case '+', '-' -> 1;
      case '*', '/' -> 2;
      case NEGATE -> 3;
      default -> 0;
    };
  }

  private boolean accept(char symbol) {
    boolean found = peek() == symbol;
    at += found ? 1 : 0;
    return found;
  }

  private char peek() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : '\0';
  }

  private static boolean isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private IllegalArgumentException failure(String cause) {
    String rest = text.substring(at, Math.min(text.length(), at + 30));
    return new IllegalArgumentException(
        cause + (rest.isEmpty() ? " at the end" : " at '" + rest + "'"));
  }
}
