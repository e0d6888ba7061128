package dev.fragmc.internal.algebra;

import java.util.Arrays;

/**
 * Arithmetic on values that are either circuit nodes or rounded numbers, packed into a long.
 *
 * <p>Eliminating constant rows makes hundreds of millions of rounded intermediates. Here they are
 * plain doubles that never enter the circuit. One too small or large for a double goes into a side
 * table, so nothing underflows or overflows.
 *
 * <p>They carry no error bounds either; one bound serves for all. It holds for eliminations and
 * steps of a chain, which do not subtract. By the matrix-tree theorem their results are quotients
 * of sums of products that take one weight from every row. So changing a row by a relative e
 * changes them by at most 2e, and each rounding is such a change (O'Cinneide 1993): the errors add
 * up, and never compound.
 */
public final class Scalars {
  // A node is stored as itself. As bits of a double that is a subnormal, which no number here is.
  public static final long ZERO = Circuit.ZERO;
  public static final long ONE = Circuit.ONE;

  /** An index into the side table is the payload of this NaN. */
  private static final long WIDE = 0x7FF8L << 48;

  private static final double SMALLEST = 0x1p-1000;
  private static final double LARGEST = 0x1p1000;

  /** Past this many bits in all, long constants are being made in bulk, and all are rounded. */
  private static final long TOTAL_BIT_BUDGET = 2_000_000;

  /** An operation rounds up to two operands and its result. */
  private static final double ERROR_PER_OPERATION = 3 * 0x1p-53;

  private final Circuit circuit;
  private final RecentResults recent;
  private final WideNumbers wides = new WideNumbers();
  private double[] approximations = new double[64];
  private long foldedBits;
  private long roundedOperations;
  private double inheritedError;
  private double payoffError;

  public Scalars(Circuit circuit) {
    this.circuit = circuit;
    recent = new RecentResults(circuit);
  }

  /** Arithmetic that rounds from the start, for those who want no exact result. */
  public static Scalars rounding(Circuit circuit) {
    Scalars scalars = new Scalars(circuit);
    scalars.foldedBits = TOTAL_BIT_BUDGET + 1;
    return scalars;
  }

  public Circuit circuit() {
    return circuit;
  }

  /** Whether a value is a rounded number held outside the circuit. */
  public static boolean isRounded(long value) {
    return value >>> 32 != 0;
  }

  /** Whether products and sums involving this number are safe from underflow and overflow. */
  public static boolean inRange(double number) {
    return Math.abs(number) > SMALLEST && Math.abs(number) < LARGEST;
  }

  /** The value of a rounded number that is {@link #inRange}. */
  public static long ofDouble(double number) {
    return Double.doubleToRawLongBits(number);
  }

  public boolean isConstant(long value) {
    return isRounded(value) || circuit.isConstant((int) value);
  }

  public int node(long value) {
    return isRounded(value) ? circuit.constant(constant(value)) : (int) value;
  }

  /** The nearest double, or NaN for a value that is parametric or out of range. */
  public double approximate(long value) {
    if (isRounded(value)) {
      return Double.longBitsToDouble(value);
    }
    int node = (int) value;
    if (node == Circuit.ZERO || !circuit.isConstant(node)) {
      return node == Circuit.ZERO ? 0 : Double.NaN;
    }
    int index = circuit.left(node);
    if (index >= approximations.length) {
      approximations = Arrays.copyOf(approximations, 2 * index);
    }
    if (approximations[index] == 0) {
      double number = circuit.doubleAt(node);
      approximations[index] = inRange(number) ? number : Double.NaN;
    }
    return approximations[index];
  }

  /** The natural logarithm of a constant's size. */
  public double log(long value) {
    WideNumbers.Wide wide = wide(value);
    return Math.log(Math.abs(wide.mantissa())) + wide.exponent() * Math.log(2);
  }

  public long add(long a, long b) {
    return a == ZERO ? b : b == ZERO ? a : apply(Op.ADD, a, b);
  }

  public long multiply(long a, long b) {
    return a == ZERO || b == ZERO ? ZERO : a == ONE ? b : b == ONE ? a : apply(Op.MULTIPLY, a, b);
  }

  public long divide(long a, long b) {
    return a == ZERO || b == ONE ? a : apply(Op.DIVIDE, a, b);
  }

  private long apply(Op op, long a, long b) {
    boolean rounds = isRounded(a) || isRounded(b) || foldedBits > TOTAL_BIT_BUDGET;
    if (rounds) {
      double left = approximate(a);
      double right = approximate(b);
      double result = op.apply(left, right);
      if (inRange(result) && left > 0 && right > 0) {
        inherit(a);
        inherit(b);
        roundedOperations++;
        return ofDouble(result);
      }
    }
    if (!isConstant(a) || !isConstant(b) || (!rounds && circuit.rounding() != Rounding.DOUBLE)) {
      return recent.apply(op, node(a), node(b));
    }
    if (!rounds && !circuit.isRounded((int) a) && !circuit.isRounded((int) b)) {
      Constant result = constant(a).apply(op, constant(b));
      int bits = result.value().bits();
      foldedBits += bits > Integer.SIZE ? Math.min(bits, Circuit.BIT_BUDGET) : 0;
      if (bits <= Circuit.BIT_BUDGET) {
        return circuit.constant(result);
      }
    }
    return roundWidely(op, a, b);
  }

  private long roundWidely(Op op, long a, long b) {
    WideNumbers.Wide left = wide(a);
    WideNumbers.Wide right = wide(b);
    inherit(a);
    inherit(b);
    roundedOperations++;
    if (op == Op.ADD && left.mantissa() * right.mantissa() < 0) {
      inheritedError = Double.POSITIVE_INFINITY;
    }
    return of(left.apply(op, right));
  }

  /** Accounts for the error of a constant that is used as a double. */
  public void inherit(long value) {
    if (!isRounded(value) && circuit.isRounded((int) value) && isConstant(value)) {
      Constant constant = circuit.constantAt((int) value);
      inheritedError += constant.isSignUnknown() ? Double.POSITIVE_INFINITY : constant.error();
    }
  }

  /**
   * The value of a reward or a final value. Results are linear in those, so only the worst error
   * counts.
   */
  public long payoff(int node) {
    if (!circuit.isRounded(node)
        || !circuit.isConstant(node)
        || circuit.rounding() != Rounding.DOUBLE
        || circuit.constantAt(node).isSignUnknown()) {
      return node;
    }
    payoffError = Math.max(payoffError, circuit.constantAt(node).error() + ERROR_PER_OPERATION);
    return of(wide(node));
  }

  /** Accounts for operations that were done in doubles elsewhere. */
  public void countRounded(long operations) {
    roundedOperations += operations;
  }

  /**
   * The relative error of any number so far. A power of two, so that equal numbers share a node.
   */
  private double error() {
    double error =
        Math.expm1(payoffError + 2 * (inheritedError + ERROR_PER_OPERATION * roundedOperations));
    return Math.scalb(2.0, Math.getExponent(error));
  }

  /** The number that a constant value stands for. */
  public Constant constant(long value) {
    return isRounded(value)
        ? Constant.rounded(wide(value).toRational(), error())
        : circuit.constantAt((int) value);
  }

  private WideNumbers.Wide wide(long value) {
    if (value >>> 48 == WIDE >>> 48) {
      return wides.get((int) value);
    }
    double near = approximate(value);
    return Double.isNaN(near)
        ? WideNumbers.Wide.of(circuit.constantAt((int) value).value())
        : WideNumbers.Wide.of(near, 0);
  }

  private long of(WideNumbers.Wide number) {
    if (number.mantissa() == 0) {
      return circuit.constant(
          Double.isFinite(inheritedError)
              ? Constant.adjusted(Rational.ZERO)
              : Constant.within(Rational.ZERO, inheritedError));
    }
    return inRange(number.over(0)) ? ofDouble(number.over(0)) : WIDE | wides.add(number);
  }
}
