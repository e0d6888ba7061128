package dev.fragmc.internal.algebra;

/** The kinds of circuit node. They are bytes because circuits store millions of them. */
public final class Op {
  public static final byte CONSTANT = 0;
  public static final byte PARAMETER = 1;
  public static final byte ADD = 2;
  public static final byte SUBTRACT = 3;
  public static final byte MULTIPLY = 4;
  public static final byte DIVIDE = 5;

  private static final String SYMBOLS = "+-*/";

  private Op() {}

  public static boolean isOperation(byte op) {
    return op >= ADD;
  }

  public static char symbol(byte op) {
    return SYMBOLS.charAt(op - ADD);
  }

  /** The operation that one of {@code + - * /} stands for. */
  public static byte ofSymbol(char symbol) {
    return (byte) (ADD + SYMBOLS.indexOf(symbol));
  }

  public static double apply(byte op, double a, double b) {
    return switch (op) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      default -> a / b;
    };
  }

  public static Rational apply(byte op, Rational a, Rational b) {
    return switch (op) {
      case ADD -> a.add(b);
      case SUBTRACT -> a.subtract(b);
      case MULTIPLY -> a.multiply(b);
      default -> a.divide(b);
    };
  }
}
