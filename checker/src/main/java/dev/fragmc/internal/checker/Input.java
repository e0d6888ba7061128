package dev.fragmc.internal.checker;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model and its properties as the user gave them.
 *
 * @param constants the text of the value of each constant that is fixed from outside
 * @param promoted constants to make parameters of
 * @param point the text of parameters' values, or null if the caller takes no point
 * @param fragments the expressions that pin fragments
 * @param own whether the properties that the model's file holds come before the others
 * @param opensBounds see {@link GivenValues}
 */
public record Input(
    Source model,
    List<Source> properties,
    Map<String, String> constants,
    List<String> promoted,
    @Nullable Map<String, String> point,
    List<Source> fragments,
    boolean own,
    boolean opensBounds) {
  /** For a caller that takes no point. */
  public Input(
      Source model, List<Source> properties, Map<String, String> constants, List<String> promoted) {
    this(model, properties, constants, promoted, null, List.of(), properties.isEmpty(), false);
  }

  /**
   * The same with a point, which may be empty. It fixes just those parameters that leave no
   * formula; {@link Specification#pins} lists them.
   */
  public Input at(Map<String, String> values) {
    return new Input(model, properties, constants, promoted, values, fragments, own, opensBounds);
  }

  /** The same with these pinned fragments. */
  public Input pinning(List<Source> expressions) {
    return new Input(model, properties, constants, promoted, point, expressions, own, opensBounds);
  }

  /** The same for a result that is kept, and so can take the bounds of its properties later. */
  public Input withOpenBounds() {
    return new Input(model, properties, constants, promoted, point, fragments, own, true);
  }

  /** The same with other values of constants. */
  public Input fixing(Map<String, String> values) {
    return new Input(model, properties, values, promoted, point, fragments, own, opensBounds);
  }

  /** The same with the properties of the model's file. */
  Input withOwn() {
    return new Input(model, properties, constants, promoted, point, fragments, true, opensBounds);
  }

  /** Parses and checks it. Call it through {@code Workers.onDeepStack}. */
  public Specification specification(Monitor monitor) {
    monitor.phase("reading the model");
    List<Source> pins = Pins.distinct(fragments, monitor);
    List<Source> sources = new ArrayList<>(properties);
    sources.addAll(pins);
    return Pins.setApart(
        Specification.read(
            model, own, sources, new GivenValues(constants, promoted, point, opensBounds), monitor),
        pins);
  }
}
