package dev.fragmc.internal.logic.query;

/**
 * The operators of expressions. Truth values are 0 and 1. Sums, products, conjunctions and
 * conditionals take any number of operands, so that a long one is not a deep one.
 */
public enum Operator {
  SUM("+"),
  NEGATE("-"),
  PRODUCT("*"),
  RECIPROCAL("/"),
  POWER("pow"),
  WHOLE_POWER("pow"),
  MOD("mod"),
  LOG("log"),
  MIN("min"),
  MAX("max"),
  FLOOR("floor"),
  CEIL("ceil"),
  ROUND("round"),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  EQUAL("="),
  UNEQUAL("!="),
  NOT("!"),
  AND("&"),
  OR("|"),
  /** Conditions and their values in turn, then the value for when none holds. */
  IF("?");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  public boolean isRelation() {
    return compareTo(LESS) >= 0 && compareTo(UNEQUAL) <= 0;
  }

  /** Whether the result is a rational function of the operands. */
  public boolean isRational() {
    return compareTo(RECIPROCAL) <= 0;
  }

  /** Whether a relation holds between two numbers that compare as {@code order}. */
  public boolean holds(int order) {
    return switch (this) {
      case LESS -> order < 0;
      case AT_MOST -> order <= 0;
      case GREATER -> order > 0;
      case AT_LEAST -> order >= 0;
      case EQUAL -> order == 0;
      case UNEQUAL -> order != 0;
      default -> throw new IllegalStateException(this + " is not a relation");
    };
  }

  /** The relation that holds with the operands swapped. */
  public Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case AT_MOST -> AT_LEAST;
      case GREATER -> LESS;
      case AT_LEAST -> AT_MOST;
      default -> this;
    };
  }

  /** The relation that holds where this one does not. */
  public Operator negated() {
    return switch (this) {
      case LESS -> AT_LEAST;
      case AT_MOST -> GREATER;
      case GREATER -> AT_MOST;
      case AT_LEAST -> LESS;
      case EQUAL -> UNEQUAL;
      case UNEQUAL -> EQUAL;
      default -> throw new IllegalStateException(this + " is not a relation");
    };
  }

  /** Whether the operator can have so many operands. */
  public boolean accepts(int count) {
    return switch (this) {
      case SUM, PRODUCT, MIN, MAX, AND, OR -> count >= 1;
      case NEGATE, RECIPROCAL, FLOOR, CEIL, ROUND, NOT -> count == 1;
      case IF -> count >= 3 && count % 2 == 1;
      default -> count == 2;
    };
  }

  /**
   * The relation with a symbol.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Operator relation(String symbol) {
    for (Operator operator : values()) {
      if (operator.isRelation() && operator.symbol.equals(symbol)) {
        return operator;
      }
    }
    throw new IllegalArgumentException("'" + symbol + "' is no relation");
  }
}
