package dev.fragmc.internal.algebra.reconstruction;

/**
 * A box is all monomials up to a degree in each of four variables, packed into a long. Its
 * coefficients lie in rows along one variable, the first.
 */
final class Boxes {
  static final int VARIABLES = 4;

  /** Two such degrees add up with no carry into the next. */
  static final int MAX_DEGREE = (1 << 15) - 1;

  /** The box of a constant. */
  static final long POINT = 0;

  private static final int BITS = 16;
  private static final long MASK = (1 << BITS) - 1;
  private static final long TOP_BITS = 0x8000_8000_8000_8000L;

  private Boxes() {}

  static long ofVariable(int variable) {
    return 1L << (BITS * variable);
  }

  static long ofProduct(long a, long b) {
    return a + b;
  }

  static long ofSum(long a, long b) {
    // A degree's top bit survives the subtraction where that of a is the greater.
    long fromA = ((((a | TOP_BITS) - b) & TOP_BITS) >>> (BITS - 1)) * MASK;
    return (a & fromA) | (b & ~fromA);
  }

  /** Whether no degree is past {@link #MAX_DEGREE}. */
  static boolean isValid(long box) {
    return (box & TOP_BITS) == 0;
  }

  static int degree(long box, int variable) {
    return (int) ((box >>> (BITS * variable)) & MASK);
  }

  /** The same degrees, with that of one variable and that of the first exchanged. */
  static long withFirst(long box, int variable) {
    long difference = degree(box, 0) ^ degree(box, variable);
    return box ^ difference ^ (difference << (BITS * variable));
  }

  static int rowLength(long box) {
    return degree(box, 0) + 1;
  }

  static long rows(long box) {
    return box <= MASK ? 1 : (degree(box, 1) + 1L) * (degree(box, 2) + 1) * (degree(box, 3) + 1);
  }

  static long size(long box) {
    return rowLength(box) * rows(box);
  }

  /** Where each row of a box starts among the coefficients of a box that contains it. */
  static void placeRows(long box, long within, int[] starts) {
    starts[0] = 0;
    int placed = 1;
    int stride = rowLength(within);
    for (int variable = 1; variable < VARIABLES; variable++) {
      int count = placed * (degree(box, variable) + 1);
      for (int row = placed; row < count; row++) {
        starts[row] = starts[row - placed] + stride;
      }
      placed = count;
      stride *= degree(within, variable) + 1;
    }
  }

  /** The exponents of the coefficient at an index, in the first so many variables. */
  static int[] exponents(long box, int index, int variables) {
    int[] exponents = new int[variables];
    int rest = index;
    for (int variable = 0; variable < variables; variable++) {
      exponents[variable] = rest % (degree(box, variable) + 1);
      rest /= degree(box, variable) + 1;
    }
    return exponents;
  }
}
