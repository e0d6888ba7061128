package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * A growing DAG of {@code + - * /} over parameters and constants. A node is an int, and its
 * operands have smaller numbers.
 *
 * <p>Nodes are shared by value, not by shape. Each carries a fingerprint: its value at a fixed
 * pseudo-random point modulo two 62-bit primes. An operation whose fingerprint is known returns the
 * earlier node, so {@code p+(1-p)} is {@code 1} with no algebra. Two different functions of degree
 * d collide with probability about (d/2^62)^2 (Schwartz 1980).
 *
 * <p>Not thread-safe.
 */
public final class Circuit {
  public static final int ZERO = 0;
  public static final int ONE = 1;

  /** A folded constant whose numerator or denominator has more bits than this is rounded. */
  public static final int BIT_BUDGET = 256;

  private static final int MAX_NODES = 1 << 29;

  private final List<String> parameters;
  private boolean mayRound;
  private final List<Constant> constants = new ArrayList<>();
  private final Map<Constant, Integer> constantNodes = new HashMap<>();
  private byte[] kinds = new byte[64];
  private int[] operands = new int[128];
  private long[] prints = new long[128];
  private int[] table = new int[128];
  private int size;
  private int lastDivisor = ONE;
  private long lastInverseFirst = PrimeField.FIRST.one();
  private long lastInverseSecond = PrimeField.SECOND.one();

  /** An empty circuit; with {@code mayRound} false, constants grow as large as they must. */
  public Circuit(List<String> parameters, boolean mayRound) {
    this.parameters = List.copyOf(parameters);
    this.mayRound = mayRound;
    constant(Constant.ZERO);
    constant(Constant.ONE);
    for (int i = 0; i < parameters.size(); i++) {
      append(Kinds.PARAMETER, i, 0, PrimeField.FIRST.sample(i), PrimeField.SECOND.sample(i));
    }
  }

  private Circuit(Circuit original) {
    parameters = original.parameters;
    mayRound = original.mayRound;
    constants.addAll(original.constants);
    constantNodes.putAll(original.constantNodes);
    kinds = original.kinds.clone();
    operands = original.operands.clone();
    prints = original.prints.clone();
    table = original.table.clone();
    size = original.size;
  }

  /** An independent circuit in which today's nodes keep their numbers. */
  public Circuit copy() {
    return new Circuit(this);
  }

  /** An empty circuit with the same parameters and rounding rule. */
  public Circuit sibling() {
    return new Circuit(parameters, mayRound);
  }

  public List<String> parameters() {
    return parameters;
  }

  public boolean mayRound() {
    return mayRound;
  }

  /** Runs a step in which nothing is rounded, as expanded polynomials would magnify the error. */
  public <T> T withoutRounding(Supplier<T> step) {
    boolean before = mayRound;
    mayRound = false;
    try {
      return step.get();
    } finally {
      mayRound = before;
    }
  }

  public int size() {
    return size;
  }

  /** The number of nodes that are operations, used or not. */
  public int operations() {
    return size - constants.size() - parameters.size();
  }

  public int parameter(int index) {
    return 2 + Objects.checkIndex(index, parameters.size());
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

  /** Whether no rounded constant went into the node. */
  public boolean isExact(int node) {
    return (kinds[node] & Kinds.ROUNDED) == 0;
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

  /** The value of a constant node. */
  public Constant constantAt(int node) {
    if (!isConstant(node)) {
      throw new IllegalArgumentException("node " + node + " is not a constant");
    }
    return constants.get(left(node));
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
    constants.add(constant);
    int node =
        append(
            constant.exact() ? Kinds.CONSTANT : Kinds.CONSTANT | Kinds.ROUNDED,
            constants.size() - 1,
            0,
            PrimeField.FIRST.of(constant.value()),
            PrimeField.SECOND.of(constant.value()));
    constantNodes.put(constant, node);
    return node;
  }

  public int add(int a, int b) {
    if (a == ZERO || b == ZERO) {
      return a + b;
    }
    if (isScaled(a) && isScaled(b) && right(a) == right(b)) {
      return multiply(add(left(a), left(b)), right(a));
    }
    return operation(Op.ADD, a, b);
  }

  public int subtract(int a, int b) {
    return b == ZERO ? a : operation(Op.SUBTRACT, a, b);
  }

  public int multiply(int a, int b) {
    if (a == ZERO || b == ZERO) {
      return ZERO;
    }
    if (a == ONE || b == ONE) {
      return a + b - ONE;
    }
    if (isConstant(b) && !isConstant(a)) {
      return multiply(b, a);
    }
    if (isConstant(a) && isScaled(b)) {
      return multiply(multiply(a, left(b)), right(b));
    }
    return operation(Op.MULTIPLY, a, b);
  }

  /**
   * The quotient of two nodes.
   *
   * @throws ArithmeticException if the divisor is identically zero
   */
  public int divide(int a, int b) {
    if (isZero(b)) {
      throw new ArithmeticException("division by zero");
    }
    return a == ZERO || b == ONE ? a : operation(Op.DIVIDE, a, b);
  }

  public int apply(Op op, int a, int b) {
    return switch (op) {
      case ADD -> add(a, b);
      case SUBTRACT -> subtract(a, b);
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> divide(a, b);
    };
  }

  /** A whole power, by repeated squaring. */
  public int power(int base, int exponent) {
    if (exponent < 0) {
      return divide(ONE, power(base, Math.negateExact(exponent)));
    }
    int result = ONE;
    for (int bit = Integer.highestOneBit(exponent); bit != 0; bit >>= 1) {
      result = multiply(result, result);
      result = (exponent & bit) == 0 ? result : multiply(result, base);
    }
    return result;
  }

  /** Combines two constants, rounding where an operand was rounded or the result is too long. */
  Constant fold(Op op, Constant a, Constant b) {
    Constant result = a.apply(op, b);
    boolean keep = !mayRound || result.value().bits() <= (result.exact() ? BIT_BUDGET : 53);
    return keep ? result : new Constant(result.value().rounded(), false);
  }

  private boolean isScaled(int node) {
    return is(Op.MULTIPLY, node) && isConstant(left(node));
  }

  private int operation(Op op, int a, int b) {
    if (isConstant(a) && isConstant(b)) {
      return constant(fold(op, constantAt(a), constantAt(b)));
    }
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
    int rounded = (kinds[a] | kinds[b]) & Kinds.ROUNDED;
    int known = table[slot(first, second, rounded)];
    return known != 0 ? known - 1 : append((byte) (Kinds.of(op) | rounded), a, b, first, second);
  }

  /** Where the table holds, or would hold, a fingerprint. Exact and rounded nodes stay apart. */
  private int slot(long first, long second, int rounded) {
    int mask = table.length - 1;
    int slot = (int) HashCommon.mix(first) & mask;
    while (table[slot] != 0) {
      int node = table[slot] - 1;
      if (prints[2 * node] == first
          && prints[2 * node + 1] == second
          && (kinds[node] & Kinds.ROUNDED) == rounded) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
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
    table[slot(first, second, kind & Kinds.ROUNDED)] = size + 1;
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
      table[slot(prints[2 * node], prints[2 * node + 1], kinds[node] & Kinds.ROUNDED)] = node + 1;
    }
  }
}
