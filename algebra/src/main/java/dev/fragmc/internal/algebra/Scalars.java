package dev.fragmc.internal.algebra;

import java.util.Arrays;

/**
 * Arithmetic on values that are either circuit nodes or rounded numbers, packed into a long.
 *
 * <p>Eliminating constant rows makes hundreds of millions of rounded intermediates. Here they are
 * plain doubles that never enter the circuit. One too small or large for a double goes into a side
 * table, so nothing underflows or overflows.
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

  private final Circuit circuit;
  private final WideNumbers wides = new WideNumbers();
  private double[] approximations = new double[64];
  private long foldedBits;

  public Scalars(Circuit circuit) {
    this.circuit = circuit;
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
      double number = circuit.constantAt(node).value().doubleValue();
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

  public long apply(Op op, long a, long b) {
    boolean rounds = isRounded(a) || isRounded(b) || foldedBits > TOTAL_BIT_BUDGET;
    if (rounds) {
      double result = op.apply(approximate(a), approximate(b));
      if (inRange(result)) {
        return ofDouble(result);
      }
    }
    if (!isConstant(a) || !isConstant(b)) {
      return circuit.apply(op, node(a), node(b));
    }
    if (rounds) {
      return of(wide(a).apply(op, wide(b)));
    }
    Constant result = circuit.fold(op, constant(a), constant(b));
    foldedBits +=
        circuit.mayRound() && result.value().bits() > Integer.SIZE ? result.value().bits() : 0;
    return !result.exact() && circuit.mayRound()
        ? of(WideNumbers.Wide.of(result.value()))
        : circuit.constant(result);
  }

  /** The number that a constant value stands for. */
  public Constant constant(long value) {
    return isRounded(value)
        ? new Constant(wide(value).toRational(), false)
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
      return circuit.constant(new Constant(Rational.ZERO, false));
    }
    return inRange(number.over(0)) ? ofDouble(number.over(0)) : WIDE | wides.add(number);
  }
}
