package dev.fragmc.internal.language.explore;

/** A compiled int or bool expression. It is thread-safe. */
public interface Code {
  /** The value in a state; it throws {@code NoValue} if there is none. */
  long run(long[] state);
}
