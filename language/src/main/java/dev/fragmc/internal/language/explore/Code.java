package dev.fragmc.internal.language.explore;

/** A compiled int or bool expression. It is thread-safe. */
public interface Code {
  long run(long[] state);
}
