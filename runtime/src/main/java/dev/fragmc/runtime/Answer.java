package dev.fragmc.runtime;

import dev.fragmc.FragmcException;
import java.util.Map;
import java.util.Optional;

/**
 * One property of a {@link Result}. The methods that take a point check that it is valid, and are
 * right on the boundary too. They throw {@link dev.fragmc.FragmcException} where there is no value.
 * In a point, the key {@code "*"} stands for every parameter that is not named.
 */
public interface Answer {
  /** The property's name, or its text if it has none. */
  String name();

  /** Why the property was not answered, if it was not. */
  Optional<String> error();

  /**
   * The closed form or numeric core, if there is one. For a comparison it is that of the number
   * compared.
   */
  Optional<Formula> formula();

  /** The value of a numeric property; it may be infinite. */
  double valueAt(Map<String, ? extends Number> point);

  /** The truth of a property such as {@code P>=0.99 [ F "done" ]}. */
  boolean holdsAt(Map<String, ? extends Number> point);

  /**
   * A proved bound on how far a numerical method may have put {@link #valueAt} from the true value.
   * It is 0 where none ran, and NaN where there is no bound.
   */
  default double errorBoundAt(Map<String, ? extends Number> point) {
    return Double.NaN;
  }

  /** The derivative by each parameter, in their order. */
  Map<String, Double> gradientAt(Map<String, ? extends Number> point);

  /**
   * The second derivative by each two of the named parameters, or of all if none is named and there
   * are at most 200. It needs a closed form or a numeric core.
   */
  default Map<String, Map<String, Double>> hessianAt(
      Map<String, ? extends Number> point, String... parameters) {
    throw new FragmcException(
        FragmcException.Kind.UNSUPPORTED, name() + " has no second derivatives");
  }
}
