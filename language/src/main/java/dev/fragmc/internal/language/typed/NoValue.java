package dev.fragmc.internal.language.typed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.logic.query.Operator;

/**
 * A term has no value, as with a division by zero. Only whoever needs the value can tell whether
 * that is an error, and in which state; it may happen in millions, so this has no stack trace.
 */
public final class NoValue extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Term.Call call;

  public NoValue(Term.Call call, ArithmeticException cause) {
    super(cause.getMessage(), null, false, false);
    this.call = call;
  }

  boolean isDivision() {
    return call.operator() == Operator.RECIPROCAL;
  }

  /** The error for a term that reads no variable. */
  public FragmcException error() {
    return call.place().error(String.valueOf(getMessage()));
  }

  /** The error for a term that is needed in the described state. */
  public FragmcException error(String state) {
    return call.place().error(getMessage() + " in state " + state);
  }
}
