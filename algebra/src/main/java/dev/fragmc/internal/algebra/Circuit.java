package dev.fragmc.internal.algebra;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A growing DAG of {@code + - * /} over parameters and constants. A node is an int, and its
 * operands have smaller numbers.
 *
 * <p>Nodes are shared by value, not by shape. Each carries a fingerprint: its value at a random
 * point modulo two random 62-bit primes. An operation whose fingerprint is known returns the
 * earlier node, so {@code p+(1-p)} is {@code 1} with no algebra. Two different functions of degree
 * d collide with probability about (d/2^62)^2 (Schwartz 1980).
 *
 * <p>Two kinds of node are shared by shape alone. One with a rounded constant in it has an error of
 * its own. One with a {@link #quotient} in it may lack a value: (1-g*g)/(1-g) cannot stand in for
 * 1+g.
 *
 * <p>Not thread-safe.
 */
public final class Circuit {
  public static final int ZERO = 0;
  public static final int ONE = 1;

  /**
   * A folded constant whose numerator or denominator has more bits than this is rounded, by
   * default.
   */
  public static final int BIT_BUDGET = Rounding.DOUBLE.exactBits();

  private static final int NONE = NodeTable.NONE;

  private List<String> parameters;
  private int[] unknowns = {};
  private final Rounding rounding;
  private final ConstantPool constants;

  // Spares a constant that was asked for before the inversions that its fingerprint takes.

  private final Map<Constant, Integer> constantNodes = new HashMap<>();
  private final NodeTable nodes;
  private int lastDivisor = ONE;
  private long lastInverseFirst = PrimeField.FIRST.one();
  private long lastInverseSecond = PrimeField.SECOND.one();

  /** An empty circuit; with {@code mayRound} false, constants grow as large as they must. */
  public Circuit(List<String> parameters, boolean mayRound) {
    this(parameters, mayRound ? Rounding.DOUBLE : Rounding.NONE);
  }

  public Circuit(List<String> parameters, Rounding rounding) {
    this.parameters = List.copyOf(parameters);
    this.rounding = rounding;
    constants = new ConstantPool();
    nodes = new NodeTable();
    constant(Constant.ZERO);
    constant(Constant.ONE);
    for (int i = 0; i < parameters.size(); i++) {
      nodes.append(Kinds.PARAMETER, i, 0, PrimeField.FIRST.sample(i), PrimeField.SECOND.sample(i));
    }
  }

  private Circuit(Circuit original, Rounding rounding) {
    parameters = original.parameters;
    unknowns = original.unknowns;
    this.rounding = rounding;
    constants = new ConstantPool(original.constants);
    nodes = new NodeTable(original.nodes);
    constantNodes.putAll(original.constantNodes);
  }

  /** An independent circuit in which today's nodes keep their numbers. */
  public Circuit copy() {
    return copy(rounding);
  }

  /** A copy whose later constants are rounded in another way. */
  public Circuit copy(Rounding other) {
    return new Circuit(this, other);
  }

  /** An empty circuit with the same parameters and rounding rule. */
  public Circuit sibling() {
    return new Circuit(parameters, rounding);
  }

  public List<String> parameters() {
    return parameters;
  }

  public boolean mayRound() {
    return rounding != Rounding.NONE;
  }

  public Rounding rounding() {
    return rounding;
  }

  public int size() {
    return nodes.size();
  }

  /** The number of nodes that are operations, used or not. */
  public int operations() {
    return size() - constants.size() - parameters.size();
  }

  public int parameter(int index) {
    int declared = declaredParameters();
    return Objects.checkIndex(index, parameters.size()) < declared
        ? 2 + index
        : unknowns[index - declared];
  }

  /** How many parameters the circuit was made with; the {@link #unknown}s follow them. */
  public int declaredParameters() {
    return parameters.size() - unknowns.length;
  }

  /** A further parameter, for a value that no formula gives. Its name is made distinct. */
  public int unknown(String name) {
    String free = name;
    while (parameters.contains(free)) {
      free += "_";
    }
    int index = parameters.size();
    parameters = Stream.concat(parameters.stream(), Stream.of(free)).toList();
    unknowns = Arrays.copyOf(unknowns, unknowns.length + 1);
    unknowns[unknowns.length - 1] = size();
    return nodes.append(
        Kinds.PARAMETER, index, 0, PrimeField.FIRST.sample(index), PrimeField.SECOND.sample(index));
  }

  public int[] parameterNodes() {
    int[] all = new int[parameters.size()];
    for (int i = 0; i < all.length; i++) {
      all[i] = parameter(i);
    }
    return all;
  }

  /** The operation of a node that is no leaf. */
  public Op op(int node) {
    return Kinds.op(nodes.kind(node));
  }

  public boolean isOperation(int node) {
    return Kinds.isOperation(nodes.kind(node));
  }

  public boolean isParameter(int node) {
    return Kinds.isParameter(nodes.kind(node));
  }

  /** Whether a node is the result of this operation. */
  public boolean is(Op op, int node) {
    return isOperation(node) && op(node) == op;
  }

  byte kind(int node) {
    return nodes.kind(node);
  }

  /** The left operand, or a parameter's index. */
  public int left(int node) {
    return nodes.left(node);
  }

  public int right(int node) {
    return nodes.right(node);
  }

  public boolean isConstant(int node) {
    return Kinds.isConstant(nodes.kind(node));
  }

  /** Whether no inexact constant went into the node. */
  public boolean isExact(int node) {
    return (nodes.kind(node) & Kinds.INEXACT) == 0;
  }

  /** Whether a constant with an error went into the node. */
  public boolean isRounded(int node) {
    return (nodes.kind(node) & Kinds.ROUNDED) != 0;
  }

  public boolean isZero(int node) {
    return nodes.first(node) == 0 && nodes.second(node) == 0;
  }

  /** Whether two nodes are the same function, be they exact or not. */
  public boolean sameValue(int a, int b) {
    return nodes.first(a) == nodes.first(b) && nodes.second(a) == nodes.second(b);
  }

  /** The node's value in {@link PrimeField#FIRST}; circuits over equally many parameters agree. */
  public long fingerprint(int node) {
    return nodes.first(node);
  }

  /** The same in {@link PrimeField#SECOND}. */
  public long secondFingerprint(int node) {
    return nodes.second(node);
  }

  /** The fingerprint in whichever of those two fields this is. */
  @SuppressWarnings("ReferenceEquality")
  public long fingerprint(int node, PrimeField field) {
    return field == PrimeField.FIRST ? fingerprint(node) : secondFingerprint(node);
  }

  /** The value of a constant node. */
  public Constant constantAt(int node) {
    return constants.get(constantIndex(node));
  }

  /** The double nearest to a constant node, which can be far cheaper than its value. */
  public double doubleAt(int node) {
    return constants.nearestDouble(constantIndex(node));
  }

  private int constantIndex(int node) {
    if (!isConstant(node)) {
      throw new IllegalArgumentException("node " + node + " is not a constant");
    }
    return left(node);
  }

  public int constant(Rational value) {
    return constant(Constant.of(value));
  }

  /** The node of a constant, which is taken as it is, however large. */
  public int constant(Constant constant) {
    Integer known = constantNodes.get(constant);
    if (known != null) {
      return known;
    }
    long first = PrimeField.FIRST.of(constant.value());
    long second = PrimeField.SECOND.of(constant.value());
    byte kind =
        (byte)
            (Kinds.CONSTANT
                | (constant.exact() ? 0 : Kinds.INEXACT)
                | (constant.isRounded() ? Kinds.ROUNDED : 0));
    int node = kind == Kinds.CONSTANT ? exactConstant(first, second) : NONE;
    node = node != NONE ? node : nodes.append(kind, constants.add(constant), 0, first, second);
    constantNodes.put(constant, node);
    return node;
  }

  /** The node of the exact constant with this fingerprint, if there is one. */
  private int exactConstant(long first, long second) {
    int node = nodes.find(Kinds.CONSTANT, 0, 0, first, second);
    return node != NONE && isConstant(node) ? node : NONE;
  }

  /**
   * The same node as {@link #multiply}, but an exact product of constants is worked out only if it
   * is read.
   */
  public int multiplyLazily(int a, int b) {
    if (mayRound() || nodes.kind(a) != Kinds.CONSTANT || nodes.kind(b) != Kinds.CONSTANT) {
      return multiply(a, b);
    }
    long first = PrimeField.FIRST.multiply(nodes.first(a), nodes.first(b));
    long second = PrimeField.SECOND.multiply(nodes.second(a), nodes.second(b));
    int known = exactConstant(first, second);
    return known != NONE
        ? known
        : nodes.append(
            Kinds.CONSTANT, constants.addResult(Op.MULTIPLY, left(a), left(b)), 0, first, second);
  }

  /**
   * Operates on constants. Fingerprints find an exact result that is known, with no arithmetic on
   * fractions.
   */
  private int fold(Op op, int a, int b, Rounding folding) {
    if (op == Op.DIVIDE || nodes.kind(a) != Kinds.CONSTANT || nodes.kind(b) != Kinds.CONSTANT) {
      return constant(folding.apply(constantAt(a).apply(op, constantAt(b))));
    }
    long first = PrimeField.FIRST.apply(op, nodes.first(a), nodes.first(b));
    long second = PrimeField.SECOND.apply(op, nodes.second(a), nodes.second(b));
    int known = exactConstant(first, second);
    if (folding == Rounding.NONE && known != NONE) {
      return known;
    }
    if (folding == Rounding.NONE
        && op == Op.ADD
        && (constants.isPending(left(a)) || constants.isPending(left(b)))) {
      return nodes.append(
          Kinds.CONSTANT, constants.addResult(op, left(a), left(b)), 0, first, second);
    }
    Constant result =
        folding.apply(known != NONE ? constantAt(known) : constantAt(a).apply(op, constantAt(b)));
    if (!result.exact()) {
      return constant(result);
    }
    return known != NONE
        ? known
        : nodes.append(Kinds.CONSTANT, constants.add(result), 0, first, second);
  }

  public int add(int a, int b) {
    return apply(Op.ADD, a, b);
  }

  public int subtract(int a, int b) {
    return apply(Op.SUBTRACT, a, b);
  }

  public int multiply(int a, int b) {
    return apply(Op.MULTIPLY, a, b);
  }

  /**
   * Divides by a node that is not 0 at any point where the result is used.
   *
   * @throws ArithmeticException if the divisor is identically zero
   */
  public int divide(int a, int b) {
    return apply(Op.DIVIDE, a, b);
  }

  /** Divides as the user wrote it: the result has no value where the divisor is 0. */
  public int quotient(int a, int b) {
    if (isConstant(b) || a == ZERO) {
      return divide(a, b);
    }
    requireDivisor(b);
    return operation((byte) (Kinds.of(Op.DIVIDE) | Kinds.PARTIAL | Kinds.QUOTIENT), a, b);
  }

  /**
   * The same function, for use only where each {@link #quotient} in it is known to have a value.
   */
  public int whereDefined(int node) {
    return (nodes.kind(node) & Kinds.PARTIAL) == 0
        ? node
        : new Program(this, node).copyWhereDefined(this)[0];
  }

  public int apply(Op op, int a, int b) {
    return apply(op, a, b, rounding);
  }

  /**
   * Constant factors are gathered: c*x+d*x is (c+d)*x, and c*(d*x) is (c*d)*x. That is a loop, as
   * the JIT compiler takes seconds over the inlining of a recursion here.
   */
  int apply(Op wanted, int left, int right, Rounding folding) {
    Op op = wanted;
    int a = left;
    int b = right;
    int scaled = NONE;
    while (true) {
      int result = trivialResult(op, a, b);
      if (result == NONE) {
        boolean swap = op == Op.MULTIPLY && isConstant(b) && !isConstant(a);
        int first = swap ? b : a;
        int second = swap ? a : b;
        if (sharesScaling(op, first, second)) {
          scaled = right(second);
          a = op == Op.ADD ? left(first) : first;
          b = left(second);
          continue;
        }
        result =
            isConstant(a) && isConstant(b)
                ? fold(op, a, b, folding)
                : operation(Kinds.of(op), first, second);
      }
      if (scaled == NONE) {
        return result;
      }
      op = Op.MULTIPLY;
      a = result;
      b = scaled;
      scaled = NONE;
    }
  }

  /** The result where an operand of 0 or 1 decides it. */
  private int trivialResult(Op op, int a, int b) {
    return switch (op) {
      case ADD -> a == ZERO || b == ZERO ? a + b : NONE;
      case SUBTRACT -> b == ZERO ? a : NONE;
      case MULTIPLY -> a == ZERO || b == ZERO ? ZERO : a == ONE || b == ONE ? a + b - ONE : NONE;
      case DIVIDE -> {
        requireDivisor(b);
        yield a == ZERO || b == ONE ? a : NONE;
      }
    };
  }

  /** Whether the result is the second operand with another constant factor. */
  private boolean sharesScaling(Op op, int a, int b) {
    return op == Op.MULTIPLY
        ? isConstant(a) && isScaled(b)
        : op == Op.ADD && isScaled(a) && isScaled(b) && right(a) == right(b);
  }

  private void requireDivisor(int node) {
    if (isZero(node)) {
      throw isRounded(node) ? new TooClose() : new ArithmeticException("division by zero");
    }
  }

  /**
   * Keeps the operations from {@code first} on from standing in for any later one. What one
   * property added to a shared circuit then has no bearing on another.
   */
  public void setAside(int first) {
    nodes.setAside(first);
  }

  /** A whole power, by repeated squaring. */
  public int power(int base, int exponent) {
    if (exponent < 0) {
      return quotient(ONE, power(base, Math.negateExact(exponent)));
    }
    int result = ONE;
    for (int bit = Integer.highestOneBit(exponent); bit != 0; bit >>= 1) {
      result = multiply(result, result);
      result = (exponent & bit) == 0 ? result : multiply(result, base);
    }
    return result;
  }

  private boolean isScaled(int node) {
    return is(Op.MULTIPLY, node) && isConstant(left(node));
  }

  private int operation(byte shape, int a, int b) {
    Op op = Kinds.op(shape);
    long first;
    long second;
    if (op == Op.DIVIDE) {
      if (b != lastDivisor) {
        lastDivisor = b;
        lastInverseFirst = PrimeField.FIRST.inverse(nodes.first(b));
        lastInverseSecond = PrimeField.SECOND.inverse(nodes.second(b));
      }
      first = PrimeField.FIRST.multiply(nodes.first(a), lastInverseFirst);
      second = PrimeField.SECOND.multiply(nodes.second(a), lastInverseSecond);
    } else {
      first = PrimeField.FIRST.apply(op, nodes.first(a), nodes.first(b));
      second = PrimeField.SECOND.apply(op, nodes.second(a), nodes.second(b));
    }
    byte kind = (byte) (shape | ((nodes.kind(a) | nodes.kind(b)) & Kinds.INHERITED));
    int known = nodes.find(kind, a, b, first, second);
    return known != NONE ? known : nodes.append(kind, a, b, first, second);
  }
}
