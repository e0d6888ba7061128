package dev.fragmc.internal.runtime;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Which derivatives go with a value.
 *
 * @param order 0 for none, 1 for the gradient, and 2 for second derivatives too
 * @param named the parameters of the second derivatives, or none to leave the choice open
 */
public record Differentiation(int order, List<String> named) {
  public static final Differentiation NONE = new Differentiation(0, List.of());
  public static final Differentiation GRADIENT = new Differentiation(1, List.of());

  /** With none named, up to so many parameters all get second derivatives. */
  public static final int MAX_UNNAMED = 200;

  /** Among more, so many with the largest derivatives get them. */
  public static final int LARGEST = 20;

  private static final int MAX_NAMED = 1_000;

  public boolean hasGradient() {
    return order >= 1;
  }

  public boolean hasHessian() {
    return order >= 2;
  }

  /**
   * The indices of the parameters that get second derivatives, unless those depend on the point.
   *
   * @throws dev.fragmc.FragmcException if a name is no parameter, or there are too many
   */
  public Optional<int[]> among(List<String> parameters) {
    if (!hasHessian()) {
      return Optional.of(new int[0]);
    }
    if (named.isEmpty()) {
      return parameters.size() > MAX_UNNAMED
          ? Optional.empty()
          : Optional.of(IntStream.range(0, parameters.size()).toArray());
    }
    Map<String, Integer> indices = Point.indices(parameters);
    int[] among =
        named.stream().mapToInt(name -> Point.indexOf(name, indices)).distinct().toArray();
    if (among.length > MAX_NAMED) {
      throw Failures.input(
          "second derivatives take at most "
              + Words.count(MAX_NAMED, "parameter")
              + ", not "
              + Words.grouped(among.length));
    }
    return Optional.of(among);
  }

  /** The same where they must not depend on the point; {@code remedy} says how to name some. */
  public int[] fixedAmong(List<String> parameters, String remedy) {
    return among(parameters)
        .orElseThrow(
            () ->
                Failures.input(
                    Words.count(parameters.size(), "parameter")
                        + " have "
                        + Words.grouped((long) parameters.size() * parameters.size())
                        + " second derivatives; past "
                        + MAX_UNNAMED
                        + " parameters, "
                        + remedy));
  }

  /** The same at a point with this gradient. */
  int[] among(List<String> parameters, double[] gradient) {
    return among(parameters)
        .orElseGet(
            () ->
                IntStream.range(0, gradient.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -Math.abs(gradient[i])))
                    .limit(LARGEST)
                    .mapToInt(i -> i)
                    .toArray());
  }
}
