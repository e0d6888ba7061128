package dev.fragmc.internal.algebra;

/** The operations of a circuit. */
public enum Op {
  ADD('+'),
  SUBTRACT('-'),
  MULTIPLY('*'),
  DIVIDE('/');

  private final char symbol;

  Op(char symbol) {
    this.symbol = symbol;
  }

  public char symbol() {
    return symbol;
  }

  /**
   * The operation with a symbol.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Op ofSymbol(char symbol) {
    return switch (symbol) {
      case '+' -> ADD;
      case '-' -> SUBTRACT;
      case '*' -> MULTIPLY;
      case '/' -> DIVIDE;
      default -> throw new IllegalArgumentException("'" + symbol + "' is no operation");
    };
  }

  /** Whether this is a sum or a difference. */
  public boolean isAdditive() {
    return this == ADD || this == SUBTRACT;
  }

  public double apply(double a, double b) {
    // Not a switch, which would look each operation up in a table on the hottest of paths.
    return this == MULTIPLY ? a * b : this == ADD ? a + b : this == DIVIDE ? a / b : a - b;
  }

  public Rational apply(Rational a, Rational b) {
    return switch (this) {
      case ADD -> a.add(b);
      case SUBTRACT -> a.subtract(b);
      case MULTIPLY -> a.multiply(b);
      case DIVIDE -> a.divide(b);
    };
  }
}
