package dev.fragmc.internal.algebra;

import java.util.Arrays;

/**
 * Sums and products of positive constants that are not worked out yet, by their index in a {@link
 * ConstantPool}. Each has an estimate as the sum of two doubles (Dekker 1971). As nothing cancels,
 * each term and operation adds less than 2^-102 to its relative error.
 */
final class PendingConstants {
  /** Keeps the error of an estimate below 2^-93. */
  private static final int MAX_TERMS = 127;

  private static final double MARGIN = 0x1p-90;

  /** Within this power of two, either way, no part of a product underflows or overflows. */
  private static final int MAX_EXPONENT = 400;

  private int[] operands = new int[0];
  private double[] estimates = new double[0];

  // The number of terms, negated for a sum; 0 where there is no estimate.
  private byte[] terms = new byte[0];

  /** What is here now, for reading alone. */
  PendingConstants view() {
    PendingConstants view = new PendingConstants();
    view.operands = operands;
    view.estimates = estimates;
    view.terms = terms;
    return view;
  }

  Op op(int index) {
    return terms[index] < 0 ? Op.ADD : Op.MULTIPLY;
  }

  int left(int index) {
    return operands[2 * index];
  }

  int right(int index) {
    return operands[2 * index + 1];
  }

  boolean hasEstimate(int index) {
    return index < terms.length && terms[index] != 0;
  }

  /** Estimates a constant whose value is known, and tells whether it can be an operand. */
  boolean estimate(int index, Rational value) {
    if (value.signum() <= 0 || Math.abs(value.magnitude()) >= MAX_EXPONENT) {
      return false;
    }
    double high = value.doubleValue();
    store(index, 1, high, value.subtract(Rational.ofBinary(high)).doubleValue());
    return true;
  }

  /** Notes the sum or product of two estimated constants, and tells whether that was possible. */
  boolean put(int index, Op op, int left, int right) {
    double a = estimates[2 * left];
    double b = estimates[2 * right];
    double aLow = estimates[2 * left + 1];
    double bLow = estimates[2 * right + 1];
    int count = Math.abs(terms[left]) + Math.abs(terms[right]);
    double head = op == Op.ADD ? a + b : a * b;
    if (count > MAX_TERMS || Math.abs(Math.getExponent(head)) > MAX_EXPONENT) {
      return false;
    }
    double tail =
        op == Op.ADD
            ? (Math.min(a, b) - (head - Math.max(a, b))) + (aLow + bLow)
            : DoubleBalls.lostInProduct(a, b) + (a * bLow + aLow * b);
    double high = head + tail;
    store(index, op == Op.ADD ? -count : count, high, tail - (high - head));
    operands[2 * index] = left;
    operands[2 * index + 1] = right;
    return true;
  }

  private void store(int index, int count, double high, double low) {
    if (index >= terms.length) {
      terms = Arrays.copyOf(terms, 2 * index + 16);
      operands = Arrays.copyOf(operands, 2 * terms.length);
      estimates = Arrays.copyOf(estimates, 2 * terms.length);
    }
    terms[index] = (byte) count;
    estimates[2 * index] = high;
    estimates[2 * index + 1] = low;
  }

  /** The double nearest to the true value, or NaN if the estimate cannot tell which that is. */
  double nearestDouble(int index) {
    double high = estimates[2 * index];
    double low = estimates[2 * index + 1];
    return high + (low + MARGIN * high) == high && high + (low - MARGIN * high) == high
        ? high
        : Double.NaN;
  }
}
