package dev.fragmc.internal.checker;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Specification;
import java.util.List;
import java.util.Map;

/**
 * A model and its properties as the user gave them.
 *
 * @param constants the text of the value of each constant that is fixed from outside
 * @param promoted constants to make parameters of
 */
public record Input(
    Source model, List<Source> properties, Map<String, String> constants, List<String> promoted) {
  /** Parses and checks it. Call it through {@code Workers.onDeepStack}. */
  public Specification specification(Monitor monitor) {
    monitor.phase("reading the model");
    return Specification.read(model, properties, constants, promoted, monitor::warn);
  }
}
