package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.HashCommon;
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

  private static final int NONE = -1;
  private static final int MAX_NODES = 1 << 29;

  private List<String> parameters;
  private int[] unknowns = {};
  private final Rounding rounding;
  private final ConstantPool constants;

  // Spares a constant that was asked for before the inversions that its fingerprint takes.

  private final Map<Constant, Integer> constantNodes = new HashMap<>();
  private byte[] kinds = new byte[64];
  private int[] operands = new int[128];
  private long[] prints = new long[128];
  private int[] table = new int[128];
  private int size;
  private int asideFrom = Integer.MAX_VALUE;
  private int asideTo;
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
    constant(Constant.ZERO);
    constant(Constant.ONE);
    for (int i = 0; i < parameters.size(); i++) {
      append(Kinds.PARAMETER, i, 0, PrimeField.FIRST.sample(i), PrimeField.SECOND.sample(i));
    }
  }

  private Circuit(Circuit original, Rounding rounding) {
    parameters = original.parameters;
    unknowns = original.unknowns;
    this.rounding = rounding;
    constants = new ConstantPool(original.constants);
    constantNodes.putAll(original.constantNodes);
    kinds = original.kinds.clone();
    operands = original.operands.clone();
    prints = original.prints.clone();
    table = original.table.clone();
    size = original.size;
    asideFrom = original.asideFrom;
    asideTo = original.asideTo;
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
    return size;
  }

  /** The number of nodes that are operations, used or not. */
  public int operations() {
    return size - constants.size() - parameters.size();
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
    unknowns[unknowns.length - 1] = size;
    return append(
        Kinds.PARAMETER, index, 0, PrimeField.FIRST.sample(index), PrimeField.SECOND.sample(index));
  }

  public int[] parameterNodes() {
    int[] nodes = new int[parameters.size()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = parameter(i);
    }
    return nodes;
  }

  /** The operation of a node that is no leaf. */
  public Op op(int node) {
    return Kinds.op(kinds[node]);
  }

  public boolean isOperation(int node) {
    return Kinds.isOperation(kinds[node]);
  }

  public boolean isParameter(int node) {
    return Kinds.isParameter(kinds[node]);
  }

  /** Whether a node is the result of this operation. */
  public boolean is(Op op, int node) {
    return isOperation(node) && op(node) == op;
  }

  byte kind(int node) {
    return kinds[node];
  }

  /** The left operand, or a parameter's index. */
  public int left(int node) {
    return operands[2 * node];
  }

  public int right(int node) {
    return operands[2 * node + 1];
  }

  public boolean isConstant(int node) {
    return Kinds.isConstant(kinds[node]);
  }

  /** Whether no inexact constant went into the node. */
  public boolean isExact(int node) {
    return (kinds[node] & Kinds.INEXACT) == 0;
  }

  /** Whether a constant with an error went into the node. */
  public boolean isRounded(int node) {
    return (kinds[node] & Kinds.ROUNDED) != 0;
  }

  public boolean isZero(int node) {
    return prints[2 * node] == 0 && prints[2 * node + 1] == 0;
  }

  /** Whether two nodes are the same function, be they exact or not. */
  public boolean sameValue(int a, int b) {
    return prints[2 * a] == prints[2 * b] && prints[2 * a + 1] == prints[2 * b + 1];
  }

  /** The node's value in {@link PrimeField#FIRST}; circuits over equally many parameters agree. */
  public long fingerprint(int node) {
    return prints[2 * node];
  }

  /** The same in {@link PrimeField#SECOND}. */
  public long secondFingerprint(int node) {
    return prints[2 * node + 1];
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
    node = node != NONE ? node : append(kind, constants.add(constant), 0, first, second);
    constantNodes.put(constant, node);
    return node;
  }

  /** The node of the exact constant with this fingerprint, if there is one. */
  private int exactConstant(long first, long second) {
    int node = table[slot(Kinds.CONSTANT, 0, 0, first, second)] - 1;
    return node != NONE && isConstant(node) ? node : NONE;
  }

  /**
   * The same node as {@link #multiply}, but an exact product of constants is worked out only if it
   * is read.
   */
  public int multiplyLazily(int a, int b) {
    if (mayRound() || kinds[a] != Kinds.CONSTANT || kinds[b] != Kinds.CONSTANT) {
      return multiply(a, b);
    }
    long first = PrimeField.FIRST.multiply(prints[2 * a], prints[2 * b]);
    long second = PrimeField.SECOND.multiply(prints[2 * a + 1], prints[2 * b + 1]);
    int known = exactConstant(first, second);
    return known != NONE
        ? known
        : append(
            Kinds.CONSTANT, constants.addResult(Op.MULTIPLY, left(a), left(b)), 0, first, second);
  }

  /**
   * Operates on constants. Fingerprints find an exact result that is known, with no arithmetic on
   * fractions.
   */
  private int fold(Op op, int a, int b, Rounding folding) {
    if (op == Op.DIVIDE || kinds[a] != Kinds.CONSTANT || kinds[b] != Kinds.CONSTANT) {
      return constant(folding.apply(constantAt(a).apply(op, constantAt(b))));
    }
    long first = PrimeField.FIRST.apply(op, prints[2 * a], prints[2 * b]);
    long second = PrimeField.SECOND.apply(op, prints[2 * a + 1], prints[2 * b + 1]);
    int known = exactConstant(first, second);
    if (folding == Rounding.NONE && known != NONE) {
      return known;
    }
    if (folding == Rounding.NONE
        && op == Op.ADD
        && (constants.isPending(left(a)) || constants.isPending(left(b)))) {
      return append(Kinds.CONSTANT, constants.addResult(op, left(a), left(b)), 0, first, second);
    }
    Constant result =
        folding.apply(known != NONE ? constantAt(known) : constantAt(a).apply(op, constantAt(b)));
    if (!result.exact()) {
      return constant(result);
    }
    return known != NONE ? known : append(Kinds.CONSTANT, constants.add(result), 0, first, second);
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
    return (kinds[node] & Kinds.PARTIAL) == 0
        ? node
        : new Program(this, node).copyWhereDefined(this)[0];
  }

  public int apply(Op op, int a, int b) {
    return apply(op, a, b, rounding);
  }

  int apply(Op op, int a, int b, Rounding folding) {
    int simpler =
        switch (op) {
          case ADD -> simplerSum(a, b, folding);
          case SUBTRACT -> b == ZERO ? a : NONE;
          case MULTIPLY -> simplerProduct(a, b, folding);
          case DIVIDE -> {
            requireDivisor(b);
            yield a == ZERO || b == ONE ? a : NONE;
          }
        };
    if (simpler != NONE) {
      return simpler;
    }
    return isConstant(a) && isConstant(b) ? fold(op, a, b, folding) : operation(Kinds.of(op), a, b);
  }

  private int simplerSum(int a, int b, Rounding folding) {
    if (a == ZERO || b == ZERO) {
      return a + b;
    }
    return isScaled(a) && isScaled(b) && right(a) == right(b)
        ? apply(Op.MULTIPLY, apply(Op.ADD, left(a), left(b), folding), right(a), folding)
        : NONE;
  }

  private int simplerProduct(int a, int b, Rounding folding) {
    if (a == ZERO || b == ZERO) {
      return ZERO;
    }
    if (a == ONE || b == ONE) {
      return a + b - ONE;
    }
    if (isConstant(b) && !isConstant(a)) {
      return apply(Op.MULTIPLY, b, a, folding);
    }
    return isConstant(a) && isScaled(b)
        ? apply(Op.MULTIPLY, apply(Op.MULTIPLY, a, left(b), folding), right(b), folding)
        : NONE;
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
    asideFrom = Math.min(asideFrom, first);
    asideTo = size;
  }

  private boolean isAside(int node) {
    return node >= asideFrom && node < asideTo && isOperation(node);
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
        lastInverseFirst = PrimeField.FIRST.inverse(prints[2 * b]);
        lastInverseSecond = PrimeField.SECOND.inverse(prints[2 * b + 1]);
      }
      first = PrimeField.FIRST.multiply(prints[2 * a], lastInverseFirst);
      second = PrimeField.SECOND.multiply(prints[2 * a + 1], lastInverseSecond);
    } else {
      first = PrimeField.FIRST.apply(op, prints[2 * a], prints[2 * b]);
      second = PrimeField.SECOND.apply(op, prints[2 * a + 1], prints[2 * b + 1]);
    }
    byte kind = (byte) (shape | ((kinds[a] | kinds[b]) & Kinds.INHERITED));
    int known = table[slot(kind, a, b, first, second)];
    return known != 0 ? known - 1 : append(kind, a, b, first, second);
  }

  /** Where the table holds, or would hold, a node. Nodes with different marks stay apart. */
  private int slot(byte kind, int left, int right, long first, long second) {
    boolean byValue = Kinds.isSharedByValue(kind);
    int mask = table.length - 1;
    int slot = (int) HashCommon.mix(byValue ? first : first + left + right) & mask;
    while (table[slot] != 0) {
      int node = table[slot] - 1;
      if (prints[2 * node] == first
          && prints[2 * node + 1] == second
          && !isAside(node)
          && (byValue
              ? ((kinds[node] ^ kind) & Kinds.INHERITED) == 0
              : kinds[node] == kind && hasOperands(node, left, right))) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean hasOperands(int node, int a, int b) {
    return (left(node) == a && right(node) == b)
        || (left(node) == b && right(node) == a && (is(Op.ADD, node) || is(Op.MULTIPLY, node)));
  }

  private int append(byte kind, int left, int right, long first, long second) {
    if (size == kinds.length) {
      grow();
    }
    kinds[size] = kind;
    operands[2 * size] = left;
    operands[2 * size + 1] = right;
    prints[2 * size] = first;
    prints[2 * size + 1] = second;
    table[slot(kind, left, right, first, second)] = size + 1;
    return size++;
  }

  private void grow() {
    if (size >= MAX_NODES) {
      throw Failures.limit("the formula has grown past " + Words.count(MAX_NODES, "operation"));
    }
    kinds = Arrays.copyOf(kinds, 2 * size);
    operands = Arrays.copyOf(operands, 4 * size);
    prints = Arrays.copyOf(prints, 4 * size);
    table = new int[4 * size];
    for (int node = 0; node < size; node++) {
      if (!isAside(node)) {
        table[slot(kinds[node], left(node), right(node), prints[2 * node], prints[2 * node + 1])] =
            node + 1;
      }
    }
  }
}
