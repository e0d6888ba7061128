package dev.fragmc.internal.algebra;

/** A kind of number that a {@link Program} can be run on. */
public interface Arithmetic<T> {
  T constant(Constant constant);

  T parameter(int index);

  /** Applies one of the four arithmetic operations of {@link Op}. */
  T apply(Op op, T left, T right);
}
