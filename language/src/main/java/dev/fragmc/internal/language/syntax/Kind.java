package dev.fragmc.internal.language.syntax;

import java.util.List;

/** The kinds of token, each with its spellings. There are at most 64, so a long holds a set. */
enum Kind {
  NAME,
  PRIMED,
  NUMBER,
  STRING,
  END,
  MODEL_TYPE(
      "dtmc",
      "probabilistic",
      "ctmc",
      "stochastic",
      "mdp",
      "nondeterministic",
      "pta",
      "pomdp",
      "popta"),
  BOOL("bool"),
  CONST("const"),
  DOUBLE("double"),
  END_INIT("endinit"),
  END_MODULE("endmodule"),
  END_REWARDS("endrewards"),
  END_SYSTEM("endsystem"),
  FALSE("false"),
  FORMULA("formula"),
  GLOBAL("global"),
  INIT("init"),
  INT("int"),
  LABEL("label"),
  MODULE("module"),
  PROB("prob"),
  RATE("rate"),
  REWARDS("rewards"),
  SYSTEM("system"),
  TRUE("true"),
  OPEN("("),
  CLOSE(")"),
  OPEN_SQUARE("["),
  CLOSE_SQUARE("]"),
  OPEN_CURLY("{"),
  CLOSE_CURLY("}"),
  COMMA(","),
  COLON(":"),
  SEMICOLON(";"),
  QUESTION("?"),
  DOTS(".."),
  INTERLEAVE("|||"),
  FULL_PARALLEL("||"),
  // Further spellings are the symbols of text pasted from a paper.
  ARROW("->", "\u2192", "\u27F6"),
  NOT("!", "\u00AC"),
  IMPLIES(Level.IMPLIES, "=>", "\u21D2"),
  IFF(Level.IFF, "<=>", "\u21D4"),
  OR(Level.OR, "|", "\u2228"),
  AND(Level.AND, "&", "\u2227"),
  EQUAL(Level.EQUALITY, "="),
  UNEQUAL(Level.EQUALITY, "!=", "\u2260"),
  LESS(Level.ORDER, "<"),
  AT_MOST(Level.ORDER, "<=", "\u2264", "\u2A7D"),
  GREATER(Level.ORDER, ">"),
  AT_LEAST(Level.ORDER, ">=", "\u2265", "\u2A7E"),
  PLUS(Level.SUM, "+"),
  MINUS(Level.SUM, "-"),
  TIMES(Level.PRODUCT, "*", "\u00D7", "\u00B7", "\u22C5", "\u2217"),
  DIVIDE(Level.PRODUCT, "/"),
  POWER(Level.POWER, "^");

  /** How tightly the infix operators bind. */
  static final class Level {
    static final int NONE = 0;
    static final int IMPLIES = 1;
    static final int IFF = 2;
    static final int OR = 3;
    static final int AND = 4;
    static final int EQUALITY = 5;
    static final int ORDER = 6;
    static final int SUM = 7;
    static final int PRODUCT = 8;
    static final int POWER = 9;

    private Level() {}
  }

  final int level;

  @SuppressWarnings("EnumOrdinal") // The number never leaves the process.
  final long bit = 1L << ordinal();

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  final List<String> spellings;

  private final String plain;

  Kind(String... spellings) {
    this(Level.NONE, spellings);
  }

  Kind(int level, String... spellings) {
    this.level = level;
    this.spellings = List.of(spellings);
    plain = spellings.length == 0 ? "" : spellings[0];
  }

  /** The plain spelling of a keyword or symbol. */
  String spelling() {
    return plain;
  }

  boolean isKeyword() {
    return !plain.isEmpty() && Character.isLetter(plain.charAt(0));
  }

  boolean isName() {
    return this == NAME || this == INT;
  }

  boolean isInfix() {
    return level != Level.NONE;
  }

  boolean isPrefix() {
    return this == MINUS || this == NOT;
  }

  /** Whether it is an operand by itself. */
  boolean isAtom() {
    return isName() || this == NUMBER || this == STRING || this == TRUE || this == FALSE;
  }

  boolean startsExpression() {
    return isAtom() || isPrefix() || this == OPEN;
  }

  /** Whether it can introduce a threshold. */
  boolean isOrder() {
    return level == Level.ORDER;
  }

  /** Whether it can introduce the value of a bound. */
  boolean isOrderOrEqual() {
    return isOrder() || this == EQUAL;
  }
}
