package dev.fragmc.internal.logic.ltl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Path formulae in negation normal form. A formula is an int, and equal ones are the same int. Time
 * is counted in steps.
 */
public final class Formulas {
  public static final int FALSE = 0;
  public static final int TRUE = 1;
  public static final long UNBOUNDED = Long.MAX_VALUE;

  /** What a formula is made with. */
  enum Connective {
    CONSTANT,
    HOLDS,
    FAILS,
    AND,
    OR,
    NEXT,
    UNTIL,
    RELEASE
  }

  /**
   * A formula's outermost part. For a set of states, {@code left} is the index of that. An until or
   * release speaks of the steps from {@code first} to {@code last}.
   */
  record Node(Connective connective, int left, int right, long first, long last) {}

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> numbers = new HashMap<>();
  private final List<BitSet> sets = new ArrayList<>();
  private final Map<BitSet, Integer> setNumbers = new HashMap<>();
  private final Map<Integer, Integer> negations = new HashMap<>(Map.of(FALSE, TRUE, TRUE, FALSE));

  public Formulas() {
    intern(new Node(Connective.CONSTANT, FALSE, 0, 0, 0));
    intern(new Node(Connective.CONSTANT, TRUE, 0, 0, 0));
  }

  private int intern(Node node) {
    Integer known = numbers.putIfAbsent(node, nodes.size());
    if (known != null) {
      return known;
    }
    nodes.add(node);
    return nodes.size() - 1;
  }

  Node node(int formula) {
    return nodes.get(formula);
  }

  /** The sets of states that the formulae mention. */
  List<BitSet> sets() {
    return sets;
  }

  /**
   * The path starts in one of these states. Even all states are no constant: X true takes a step.
   */
  public int in(BitSet states) {
    if (setNumbers.putIfAbsent(states, sets.size()) == null) {
      sets.add(states);
    }
    return intern(new Node(Connective.HOLDS, requireNonNull(setNumbers.get(states)), 0, 0, 0));
  }

  public int and(int left, int right) {
    return intern(new Node(Connective.AND, left, right, 0, 0));
  }

  public int or(int left, int right) {
    return intern(new Node(Connective.OR, left, right, 0, 0));
  }

  public int next(int operand) {
    return intern(new Node(Connective.NEXT, operand, 0, 0, 0));
  }

  public int until(int stay, int goal, long first, long last) {
    return intern(new Node(Connective.UNTIL, stay, goal, first, last));
  }

  public int not(int formula) {
    Integer known = negations.get(formula);
    if (known != null) {
      return known;
    }
    Node node = node(formula);
    int negation =
        switch (node.connective) {
          case HOLDS -> intern(new Node(Connective.FAILS, node.left, 0, 0, 0));
          case FAILS -> intern(new Node(Connective.HOLDS, node.left, 0, 0, 0));
          case AND -> or(not(node.left), not(node.right));
          case OR -> and(not(node.left), not(node.right));
          case NEXT -> next(not(node.left));
          default ->
              intern(
                  new Node(
                      node.connective == Connective.UNTIL ? Connective.RELEASE : Connective.UNTIL,
                      not(node.left),
                      not(node.right),
                      node.first,
                      node.last));
        };
    negations.put(formula, negation);
    return negation;
  }

  /** An until or release one step later. */
  int later(Node node) {
    return intern(
        new Node(
            node.connective,
            node.left,
            node.right,
            Math.max(0, node.first - 1),
            node.last == UNBOUNDED ? UNBOUNDED : node.last - 1));
  }

  /** The same outermost part over other operands. */
  int withOperands(Node node, IntUnaryOperator replacement) {
    return switch (node.connective) {
      case CONSTANT, HOLDS, FAILS -> intern(node);
      case NEXT -> next(replacement.applyAsInt(node.left));
      default ->
          intern(
              new Node(
                  node.connective,
                  replacement.applyAsInt(node.left),
                  replacement.applyAsInt(node.right),
                  node.first,
                  node.last));
    };
  }

  /** Whether one formula implies another, as far as their outermost parts show. */
  boolean implies(int stronger, int weaker) {
    Node a = node(stronger);
    Node b = node(weaker);
    if (stronger == weaker
        || (a.connective == Connective.RELEASE && a.first == 0 && a.right == weaker)
        || (b.connective == Connective.UNTIL && b.first == 0 && b.right == stronger)) {
      return true;
    }
    if (a.connective != b.connective || a.left != b.left || a.right != b.right) {
      return false;
    }
    return a.connective == Connective.UNTIL
        ? a.first >= b.first && a.last <= b.last
        : a.connective == Connective.RELEASE && a.first <= b.first && a.last >= b.last;
  }
}
