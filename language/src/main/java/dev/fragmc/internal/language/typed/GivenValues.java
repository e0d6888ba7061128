package dev.fragmc.internal.language.typed;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a model's constants from outside it. Values are text, as they were typed.
 *
 * @param fixed the value of each constant that is fixed, which overrides any that it has
 * @param promoted constants to make parameters of
 * @param point values of parameters, with "*" for all that are not named, used only for those that
 *     leave no formula (see {@link Pin}); null if the caller takes no point, so that no message
 *     advises one
 * @param opensBounds whether an int with no value that only bounds properties becomes a parameter
 *     even if the point does not name it
 */
public record GivenValues(
    Map<String, String> fixed,
    Collection<String> promoted,
    @Nullable Map<String, String> point,
    boolean opensBounds) {
  public static final GivenValues NONE = new GivenValues(Map.of(), List.of(), null);

  public GivenValues(
      Map<String, String> fixed, Collection<String> promoted, @Nullable Map<String, String> point) {
    this(fixed, promoted, point, false);
  }
}
