package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Groups a flat chain of operands and operators by PRISM's precedence rules. */
final class Precedence {
  private static final int IMPLIES = 1;
  private static final int IFF = 2;
  private static final int OR = 3;
  private static final int AND = 4;
  private static final int EQUALITY = 5;
  private static final int ORDER = 6;
  private static final int SUM = 7;
  private static final int PRODUCT = 8;
  private static final int POWER = 9;

  /** An operator or, with an empty spelling, an operand. */
  private record Item(String spelling, @Nullable Expr operand, Place place) {}

  private final List<Item> items = new ArrayList<>();
  private int next;
  private int depth;

  void operator(String spelling, Place place) {
    items.add(new Item(spelling, null, place));
  }

  void operand(Expr operand) {
    items.add(new Item("", operand, operand.place()));
  }

  Expr resolve() {
    return climb(IMPLIES);
  }

  static Expr relation(String spelling, Expr left, Expr right, Place place) {
    Operator operator = spelling.equals("<=>") ? Operator.EQUAL : Operator.relation(spelling);
    return new Expr.Call(operator, spelling, List.of(left, right), place);
  }

  /** The longest expression ahead whose operators all bind at least as tightly as {@code least}. */
  private Expr climb(int least) {
    if (++depth > Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(items.get(next).place());
    }
    Expr left = prefixed();
    for (int level = nextLevel(); level >= least; level = nextLevel()) {
      Item operator = items.get(next);
      if (level == POWER || level == ORDER || level == EQUALITY || level == IFF) {
        next++;
        Expr right = climb(level + 1);
        if (level == POWER && nextLevel() == POWER) {
          throw items.get(next).place().error("tools read a^b^c in different ways; add brackets");
        }
        left =
            level == POWER
                ? new Expr.Call(Operator.POWER, "^", List.of(left, right), operator.place())
                : relation(operator.spelling(), left, right, operator.place());
      } else {
        left = series(left, level, operator);
      }
    }
    depth--;
    return left;
  }

  /** All operands at one level as one call; a => b => c becomes !a | !b | c. */
  private Expr series(Expr first, int level, Item leading) {
    List<Expr> operands = new ArrayList<>(List.of(first));
    while (nextLevel() == level) {
      Item operator = items.get(next++);
      if (level == IMPLIES) {
        operands.add(unary(Operator.NOT, operator, operands.remove(operands.size() - 1)));
      }
      Expr operand = climb(level + 1);
      operands.add(
          switch (operator.spelling()) {
            case "-" -> unary(Operator.NEGATE, operator, operand);
            case "/" -> unary(Operator.RECIPROCAL, operator, operand);
            default -> operand;
          });
    }
    Operator operator =
        switch (level) {
          case SUM -> Operator.SUM;
          case PRODUCT -> Operator.PRODUCT;
          case AND -> Operator.AND;
          default -> Operator.OR;
        };
    return new Expr.Call(operator, leading.spelling(), operands, first.place());
  }

  /** Minus binds tightest of all; negation reaches over comparisons, so !s=1 is !(s=1). */
  private Expr prefixed() {
    Item item = items.get(next++);
    if (item.operand() != null) {
      return item.operand();
    }
    return item.spelling().equals("!")
        ? unary(Operator.NOT, item, climb(EQUALITY))
        : unary(Operator.NEGATE, item, climb(POWER + 1));
  }

  private static Expr unary(Operator operator, Item item, Expr operand) {
    return new Expr.Call(operator, item.spelling(), List.of(operand), item.place());
  }

  private int nextLevel() {
    return next == items.size()
        ? 0
        : switch (items.get(next).spelling()) {
          case "=>" -> IMPLIES;
          case "<=>" -> IFF;
          case "|" -> OR;
          case "&" -> AND;
          case "=", "!=" -> EQUALITY;
          case "+", "-" -> SUM;
          case "*", "/" -> PRODUCT;
          case "^" -> POWER;
          default -> ORDER;
        };
  }
}
