package dev.fragmc.internal.algebra;

/** What a node is, packed into a byte because circuits store millions: a leaf or an {@link Op}. */
final class Kinds {
  static final byte CONSTANT = 0;
  static final byte PARAMETER = 1;

  /** Marks a node that an inexact constant went into. */
  static final byte INEXACT = 8;

  /** Marks a node that a constant with an error went into. */
  static final byte ROUNDED = 16;

  /** Marks a node that may have no value at a valid point. */
  static final byte PARTIAL = 32;

  /** Marks the division that makes a node {@link #PARTIAL}. */
  static final byte QUOTIENT = 64;

  /** The marks that a node takes from its operands. */
  static final byte INHERITED = INEXACT | ROUNDED | PARTIAL;

  private static final int FIRST_OPERATION = 2;
  private static final int SHAPE = 7;
  private static final Op[] OPERATIONS = Op.values();

  private Kinds() {}

  @SuppressWarnings("EnumOrdinal") // The bytes never leave the process.
  static byte of(Op op) {
    return (byte) (FIRST_OPERATION + op.ordinal());
  }

  static boolean isConstant(byte kind) {
    return (kind & SHAPE) == CONSTANT;
  }

  static boolean isParameter(byte kind) {
    return (kind & SHAPE) == PARAMETER;
  }

  static boolean isOperation(byte kind) {
    return (kind & SHAPE) >= FIRST_OPERATION;
  }

  static Op op(byte kind) {
    return OPERATIONS[(kind & SHAPE) - FIRST_OPERATION];
  }

  /**
   * Whether a node's fingerprint says all about it, so that it can stand in for any with the same.
   */
  static boolean isSharedByValue(byte kind) {
    return (kind & (ROUNDED | PARTIAL)) == 0;
  }
}
