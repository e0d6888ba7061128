package dev.fragmc.internal.solvers.external;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the result lines of PRISM, old and new. */
final class PrismOutput {
  /** "Result", what kind it is, the region if there are parameters, and the rest. */
  private static final Pattern RESULT =
      Pattern.compile("Result(?: \\([^:]*\\))?: (?:\\(\\[[^:]*\\): )?([^:]*)");

  /** Such as " (exact) (~0.67)" or " (value in the initial state)". */
  private static final Pattern REMARKS = Pattern.compile(" \\((?:exact|value|~)");

  /** Up to version 4.8.1: "{ numerator | denominator }", or "{ polynomial }". */
  private static final Pattern BRACED = Pattern.compile("\\{([^|]*)(?:\\|([^|]*))?}");

  /** There a coefficient has only a space after it, as in "3 v0". */
  private static final Pattern COEFFICIENT = Pattern.compile("(?<=[\\d)]) +(?=[A-Za-z])");

  private PrismOutput() {}

  /** The expression that a line gives as a result, if it gives one. */
  static Optional<String> result(String line) {
    Matcher result = RESULT.matcher(line);
    if (!result.matches()) {
      return Optional.empty();
    }
    String value = REMARKS.split(result.group(1), 2)[0].strip();
    Matcher braced = BRACED.matcher(COEFFICIENT.matcher(value).replaceAll("*"));
    if (!braced.matches()) {
      return Optional.of(value);
    }
    String denominator = braced.group(2);
    return Optional.of(
        denominator == null ? braced.group(1) : "(" + braced.group(1) + ")/(" + denominator + ")");
  }
}
