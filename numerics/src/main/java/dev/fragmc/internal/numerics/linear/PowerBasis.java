package dev.fragmc.internal.numerics.linear;

import java.util.stream.IntStream;

/** The products of some variables up to an order, numbered by rising degree from the constant 1. */
public interface PowerBasis {
  /** The powers of one variable that a product of two {@link TaylorModel}s has. */
  PowerBasis ONE_VARIABLE =
      new PowerBasis() {
        private static final int ORDER = 2 * TaylorModel.MAX_DEGREE;

        private final int[][] products =
            IntStream.rangeClosed(0, ORDER)
                .mapToObj(power -> IntStream.rangeClosed(power, ORDER).toArray())
                .toArray(int[][]::new);

        @Override
        public int order() {
          return ORDER;
        }

        @Override
        public int count(int degree) {
          return Math.min(degree, ORDER) + 1;
        }

        @Override
        public int[] products(int monomial) {
          return products[monomial];
        }
      };

  int order();

  /** How many have at most this degree, which is at least -1. */
  int count(int degree);

  /** A monomial times each of those that keep it within the order. Do not change them. */
  int[] products(int monomial);
}
