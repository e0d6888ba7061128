package dev.fragmc.internal.algebra;

/**
 * Numbers of about 100 bits, each the sum of two doubles (Dekker 1971), with a proved bound on the
 * distance to the true one. A number takes {@link #WIDTH} cells of an array: the nearest double,
 * the rest, and the bound. That is infinite or NaN after an overflow, or a division by what may be
 * 0.
 */
public final class DoubleBalls {
  public static final int WIDTH = 3;

  /** More than any operation rounds away, as a share of its operands or its result. */
  private static final double ROUNDING = 0x1p-100;

  /** More than any operation loses by underflow. */
  private static final double UNDERFLOW = 0x1p-1000;

  /** Covers the rounding of the few operations that compute a bound. */
  private static final double SLACK = 1 + 0x1p-48;

  private static final double SPLITTER = 0x1p27 + 1;

  /** The greatest power of ten that a double holds exactly. */
  private static final double MAX_SCALE = 1e22;

  private DoubleBalls() {}

  /** Writes the true number that a constant stands for. */
  public static void set(double[] cells, int at, Constant constant) {
    double high = constant.value().doubleValue();
    double low =
        Double.isFinite(high)
            ? constant.value().subtract(Rational.ofBinary(high)).doubleValue()
            : 0;
    set(cells, at, high, low, ROUNDING * Math.abs(high) + constant.absoluteError());
  }

  /** Writes a valid decimal or fraction, whose nearest double is known. */
  public static void set(double[] cells, int at, String text, double nearest) {
    long digits = 0;
    double scale = 1;
    boolean pastPoint = false;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == '.') {
        pastPoint = true;
      } else if (next >= '0' && next <= '9' && digits < Long.MAX_VALUE / 100 && scale < MAX_SCALE) {
        digits = 10 * digits + (next - '0');
        scale *= pastPoint ? 10 : 1;
      } else {
        set(cells, at, Constant.of(Rational.parse(text)));
        return;
      }
    }
    double top = (double) digits;
    double rest =
        (top - nearest * scale) + (double) (digits - (long) top) - lostInProduct(nearest, scale);
    set(cells, at, nearest, rest / scale, ROUNDING * nearest);
  }

  private static void set(double[] cells, int at, double high, double low, double radius) {
    cells[at] = high + low;
    cells[at + 1] = lostInSum(high, low);
    cells[at + 2] = SLACK * radius + UNDERFLOW;
  }

  /** Writes the result of an operation on the numbers at {@code i} in a and {@code j} in b. */
  public static void apply(Op op, double[] a, int i, double[] b, int j, double[] cells, int at) {
    double x = a[i];
    double y = b[j];
    if (op == Op.MULTIPLY) {
      double low = lostInProduct(x, y) + (x * b[j + 1] + a[i + 1] * y);
      double spread = Math.abs(x) * b[j + 2] + a[i + 2] * (Math.abs(y) + b[j + 2]);
      set(cells, at, x * y, low, spread + ROUNDING * Math.abs(x * y));
    } else if (op == Op.DIVIDE) {
      double ratio = x / y;
      double rest = ((x - ratio * y) - lostInProduct(ratio, y)) + (a[i + 1] - ratio * b[j + 1]);
      double least = 2 * b[j + 2] < Math.abs(y) ? Math.abs(y) - b[j + 2] : Double.NaN;
      double spread = (a[i + 2] + Math.abs(ratio) * b[j + 2] + UNDERFLOW) / least;
      set(cells, at, ratio, rest / y, spread + ROUNDING * Math.abs(ratio));
    } else {
      double sign = op == Op.ADD ? 1 : -1;
      double low = lostInSum(x, sign * y) + (a[i + 1] + sign * b[j + 1]);
      set(
          cells,
          at,
          x + sign * y,
          low,
          a[i + 2] + b[j + 2] + ROUNDING * (Math.abs(x) + Math.abs(y)));
    }
  }

  /** Whether a number is known to within a share of itself. */
  public static boolean isWithin(double share, double[] cells, int at) {
    return Scalars.inRange(cells[at]) && cells[at + 2] <= share * Math.abs(cells[at]);
  }

  /** How far the true number may be from the nearest double. */
  public static double error(double[] cells, int at) {
    return SLACK * (Math.abs(cells[at + 1]) + cells[at + 2]);
  }

  private static double lostInSum(double a, double b) {
    double taken = (a + b) - a;
    return (a - ((a + b) - taken)) + (b - taken);
  }

  /** Math.fma would do, but is very slow on a processor that lacks it. */
  static double lostInProduct(double a, double b) {
    double aTop = SPLITTER * a - (SPLITTER * a - a);
    double bTop = SPLITTER * b - (SPLITTER * b - b);
    double aRest = a - aTop;
    double bRest = b - bTop;
    return (((aTop * bTop - a * b) + aTop * bRest) + aRest * bTop) + aRest * bRest;
  }
}
