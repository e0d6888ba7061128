package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Dense polynomials modulo a prime, each in a box of its own. The prime leaves some bits of a long
 * free, so sums are reduced only when they could overflow, which halves the time of a product.
 */
final class Registers {
  static final int PRIME_BITS = 54;

  private static final int MAX_LOAD = (1 << (Long.SIZE - 1 - PRIME_BITS)) - 1;

  /** An operand with a greater load is multiplied even by 1, as that reduces it. */
  private static final int MAX_ADDED_LOAD = MAX_LOAD / 8;

  private static final long WORK_PER_CHECK = 1 << 18;

  private final PrimeField field;
  private final long minusOne;
  private final long[] boxes;
  private final Monitor monitor;
  private final long[] @Nullable [] values;

  /** How many times the prime a register's coefficients are at most, in size. */
  private final short[] loads;

  private final int[] factorRows;
  private final int[] operandRows;
  private final int[] filledRows;
  private long unchecked;

  /** Registers that hold 0, of which none has more than {@code maxRows} rows. */
  Registers(PrimeField field, long[] boxes, int maxRows, Monitor monitor) {
    this.field = field;
    this.boxes = boxes;
    this.monitor = monitor;
    minusOne = field.subtract(0, field.one());
    values = new long[boxes.length][];
    loads = new short[boxes.length];
    factorRows = new int[maxRows];
    operandRows = new int[maxRows];
    filledRows = new int[maxRows];
  }

  private long[] value(int register) {
    long[] value = values[register];
    if (value == null) {
      value = new long[(int) Boxes.size(boxes[register])];
      values[register] = value;
    }
    return value;
  }

  /** Sets the coefficient of the highest monomial of a register that is otherwise 0. */
  void setMonomial(int register, long element) {
    long[] value = value(register);
    value[value.length - 1] = element;
    loads[register] = 1;
  }

  /** A register's coefficients, as elements of the field. */
  long[] reduced(int register) {
    long[] value = value(register);
    for (int i = 0; i < value.length; i++) {
      value[i] = field.multiply(value[i], field.one());
    }
    loads[register] = 1;
    return value;
  }

  void release(int register) {
    values[register] = null;
  }

  void addProduct(int sum, boolean subtracts, int factor, int operand) {
    if (Boxes.rows(boxes[sum]) > 1) {
      Boxes.placeRows(boxes[factor], boxes[sum], factorRows);
      Boxes.placeRows(boxes[operand], boxes[sum], operandRows);
    }
    long[] terms = value(operand);
    int length = Boxes.rowLength(boxes[operand]);
    int rows = findFilledRows(terms, length);
    int factorLength = Boxes.rowLength(boxes[factor]);
    long[] factors = value(factor);
    long[] sums = value(sum);
    long sign = subtracts ? minusOne : field.one();
    int operandLoad = loads[operand];
    for (int index = 0, row = 0, column = 0; index < factors.length; index++) {
      long scale = field.multiply(factors[index], sign);
      if (scale != 0) {
        boolean plain =
            (scale == field.one() || scale == minusOne) && operandLoad <= MAX_ADDED_LOAD;
        makeRoom(sum, plain ? operandLoad : 1);
        for (int i = 0; i < rows; i++) {
          int to = factorRows[row] + column + operandRows[filledRows[i]];
          if (plain) {
            addRow(sums, to, scale == minusOne ? -1 : 1, terms, filledRows[i] * length, length);
          } else {
            field.addUnreduced(sums, to, scale, terms, filledRows[i] * length, length);
          }
        }
        count(terms.length);
      }
      if (++column == factorLength) {
        column = 0;
        row++;
      }
    }
  }

  /** Lists the rows that are not all 0, and gives their number. */
  private int findFilledRows(long[] terms, int length) {
    int rows = 0;
    for (int row = 0, end = length; end <= terms.length; row++, end += length) {
      int at = end - length;
      while (at < end && terms[at] == 0) {
        at++;
      }
      if (at < end) {
        filledRows[rows++] = row;
      }
    }
    return rows;
  }

  private void makeRoom(int register, int load) {
    if (loads[register] + load > MAX_LOAD) {
      reduced(register);
    }
    loads[register] += (short) load;
  }

  private void count(int work) {
    unchecked += work;
    if (unchecked > WORK_PER_CHECK) {
      unchecked = 0;
      monitor.check();
    }
  }

  private static void addRow(long[] sums, int to, long sign, long[] terms, int from, int length) {
    for (int i = 0; i < length; i++) {
      sums[to + i] += sign * terms[from + i];
    }
  }
}
