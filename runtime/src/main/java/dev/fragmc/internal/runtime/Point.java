package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values for some or all parameters. They are kept as text, and made exact only when need be. */
public final class Point {
  /** In place of a name, every parameter that is not named. */
  public static final String OTHERS = "*";

  /** Different decimals of so many digits are different doubles. */
  private static final int DISTINCT_DIGITS = 15;

  private final List<String> parameters;
  private final @Nullable String[] texts;
  private final double[] doubles;
  private Rational @Nullable [] exact;

  private Point(List<String> parameters, @Nullable String[] texts, double[] doubles) {
    this.parameters = parameters;
    this.texts = texts;
    this.doubles = doubles;
  }

  /** The point with these decimals or fractions by parameter name, or by {@link #OTHERS}. */
  public static Point of(List<String> parameters, Map<String, String> values) {
    Map<String, Integer> indices = indices(parameters);
    @Nullable String[] texts = new String[parameters.size()];
    String others = values.get(OTHERS);
    if (others != null) {
      // A fault is reported under this name, even if no parameter is left for it.
      of(List.of(OTHERS), new String[] {others});
      Arrays.fill(texts, others);
    }
    values.forEach(
        (name, text) -> {
          if (!name.equals(OTHERS)) {
            texts[indexOf(name, indices)] = text;
          }
        });
    return of(parameters, texts);
  }

  /** The point with these decimals or fractions in the parameters' order; null leaves one open. */
  public static Point of(List<String> parameters, @Nullable String[] texts) {
    double[] doubles = new double[texts.length];
    for (int i = 0; i < texts.length; i++) {
      String text = texts[i];
      try {
        doubles[i] =
            text == null
                ? 0
                : isPlain(text) ? Double.parseDouble(text) : Rational.parse(text).doubleValue();
      } catch (NumberFormatException e) {
        throw Failures.input(
            "the value of "
                + parameters.get(i)
                + " must be a decimal or a fraction, but "
                + e.getMessage());
      }
    }
    return new Point(parameters, texts, doubles);
  }

  public static Map<String, Integer> indices(List<String> parameters) {
    Map<String, Integer> indices = new HashMap<>();
    for (String name : parameters) {
      indices.put(name, indices.size());
    }
    return indices;
  }

  /** A parameter's index in {@link #indices}, or an error that suggests the nearest name. */
  public static int indexOf(String name, Map<String, Integer> indices) {
    Integer index = indices.get(name);
    if (index == null) {
      String hint = Words.suggestion(name, indices.keySet());
      throw Failures.input(
          "'"
              + Words.abridged(name, 40)
              + "' is not a parameter"
              + (!hint.isEmpty()
                  ? hint
                  : indices.isEmpty()
                      ? "; there are none, but --param makes one of a constant"
                      : "; the parameters are "
                          + Words.some(indices.keySet().stream().sorted().toList())));
    }
    return index;
  }

  /** Digits with at most one point, which Java reads as fragmc does. */
  private static boolean isPlain(String text) {
    int digits = 0;
    for (int i = 0; i < text.length(); i++) {
      digits += text.charAt(i) >= '0' && text.charAt(i) <= '9' ? 1 : 0;
    }
    return digits > 0 && digits < 40 && digits + (text.indexOf('.') >= 0 ? 1 : 0) == text.length();
  }

  /** The values in the parameters' order, with 0 for those left open. Do not change them. */
  public double[] doubles() {
    return doubles;
  }

  public Rational[] exact() {
    if (exact == null) {
      exact =
          Arrays.stream(texts)
              .map(text -> text == null ? Rational.ZERO : Rational.parse(text))
              .toArray(Rational[]::new);
    }
    return exact;
  }

  /** A parameter's value as it was given, or null. */
  public @Nullable String text(int index) {
    return texts[index];
  }

  /** Whether a parameter is exactly 0 or 1, and not merely rounds to it. */
  boolean isZeroOrOne(int index) {
    String text = texts[index];
    if (text == null || (doubles[index] != 0 && doubles[index] != 1)) {
      return false;
    }
    return (text.length() <= DISTINCT_DIGITS && isPlain(text))
        || Rational.parse(text).equals(doubles[index] == 0 ? Rational.ZERO : Rational.ONE);
  }

  /** Whether the point has a value for each of {@code needed}. */
  boolean has(BitSet needed) {
    for (int index = needed.nextSetBit(0); index >= 0; index = needed.nextSetBit(index + 1)) {
      if (texts[index] == null) {
        return false;
      }
    }
    return true;
  }

  /** Fails unless the point has a value for each of {@code needed}. */
  public void require(BitSet needed) {
    if (!has(needed)) {
      throw Failures.input(
          "the point has no value for "
              + Words.some(
                  needed.stream()
                      .filter(i -> texts[i] == null)
                      .mapToObj(parameters::get)
                      .toList()));
    }
  }

  /** Some of the values, such as "p=0.5, q=1". */
  public String describe(BitSet which) {
    return Words.some(which.stream().mapToObj(i -> parameters.get(i) + "=" + texts[i]).toList());
  }

  /** This point with another value for one parameter. */
  public Point with(int index, String text) {
    @Nullable String[] changed = texts.clone();
    changed[index] = text;
    return of(parameters, changed);
  }

  /** A copy of the values as they were given, with null for those left open. */
  public @Nullable String[] texts() {
    return texts.clone();
  }
}
