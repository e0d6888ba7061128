package dev.fragmc;

/** A failure whose message is written for the user and names its cause. */
public final class FragmcException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why there is no answer. */
  public enum Kind {
    /** A file, an option or a point is wrong. */
    INPUT,
    /** The question is valid, but fragmc cannot answer its kind. */
    UNSUPPORTED,
    /** The question has no value, as with a division by zero. */
    UNDEFINED,
    /** A backend failed, and no fallback was allowed. */
    SOLVER,
    /** Time, memory or a size limit ran out. */
    LIMIT
  }

  private final Kind kind;

  public FragmcException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
