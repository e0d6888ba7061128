package dev.fragmc.internal.algebra;

import java.util.List;

/** Evaluates a program at a point modulo a prime, where no precision is lost. */
final class Residues implements Arithmetic<Residues.Quotient> {
  /** Kept apart, as an inverse costs a hundred products. */
  record Quotient(long top, long bottom) {}

  private final PrimeField field;
  private final Rational[] point;

  Residues(PrimeField field, Rational[] point) {
    this.field = field;
    this.point = point;
  }

  /**
   * Whether the first output has a value, with the certainty of a fingerprint.
   *
   * @throws ArithmeticException on a division by zero
   */
  static boolean agree(Program program, Rational[] point, Rational value) {
    for (PrimeField field : List.of(PrimeField.FIRST, PrimeField.SECOND)) {
      Quotient result = program.run(new Residues(field, point)).get(0);
      if (result.top != field.multiply(result.bottom, field.of(value))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Quotient constant(Constant constant) {
    return new Quotient(field.of(constant.value()), field.one());
  }

  @Override
  public Quotient parameter(int index) {
    return new Quotient(field.of(point[index]), field.one());
  }

  @Override
  public Quotient apply(Op op, Quotient a, Quotient b) {
    if (op == Op.DIVIDE && b.top == 0) {
      throw new ArithmeticException("division by zero");
    }
    long top =
        switch (op) {
          case ADD, SUBTRACT ->
              field.apply(op, field.multiply(a.top, b.bottom), field.multiply(b.top, a.bottom));
          case MULTIPLY -> field.multiply(a.top, b.top);
          case DIVIDE -> field.multiply(a.top, b.bottom);
        };
    return new Quotient(top, field.multiply(a.bottom, op == Op.DIVIDE ? b.top : b.bottom));
  }
}
