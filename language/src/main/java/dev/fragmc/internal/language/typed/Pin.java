package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.language.syntax.Place;

/**
 * A parameter that was fixed at the point, because it stands where no rational function of it is
 * possible. It is then a constant throughout the model and its properties.
 *
 * @param place the first such place
 * @param cause such as "a guard depends on the parameter 'p'"
 */
public record Pin(String name, String value, Place place, String cause) {
  /** Says why there is no formula in this parameter. */
  public String explanation() {
    return place
        + ": "
        + cause
        + ", so there is no formula in "
        + name
        + ", and the results hold only for "
        + name
        + "="
        + value;
  }
}
