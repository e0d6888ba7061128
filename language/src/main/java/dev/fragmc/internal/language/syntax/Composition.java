package dev.fragmc.internal.language.syntax;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The body of {@code system ... endsystem}. */
public sealed interface Composition {
  /** One module. */
  record Single(String module, Place place) implements Composition {}

  /** Two parts that synchronise on {@code actions} or, without them, on all that they share. */
  record Parallel(Composition left, Composition right, @Nullable Set<String> actions)
      implements Composition {}

  /** A part with actions renamed. Hiding renames an action to the empty one. */
  record Relabelled(Composition inner, Map<String, String> renaming) implements Composition {}
}
