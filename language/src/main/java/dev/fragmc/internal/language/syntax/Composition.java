package dev.fragmc.internal.language.syntax;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The body of {@code system ... endsystem}. */
public sealed interface Composition {
  Place place();

  /** One module. */
  record Single(String module, Place place) implements Composition {}

  /** Another system block, by its name. */
  record Named(String system, Place place) implements Composition {}

  /** Parts that synchronise on {@code actions} or, without them, on all that they share. */
  record Parallel(List<Composition> parts, @Nullable Set<String> actions, Place place)
      implements Composition {}

  /** A part with actions renamed. Hiding renames an action to the empty one. */
  record Relabelled(Composition inner, Map<String, String> renaming, Place place)
      implements Composition {}
}
