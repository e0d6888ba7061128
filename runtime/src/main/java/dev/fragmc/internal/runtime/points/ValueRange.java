package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values that one text stands for, wherever a command takes several: {@code LOW:HIGH}, {@code
 * LOW:STEP:HIGH}, {@code list:A:B:C}, {@code log:LOW:HIGH} or {@code log:LOW:HIGH:COUNT}. Each
 * value is a text that reads back as exactly the number meant, so 0.1:0.1:0.3 ends at 0.3.
 */
public final class ValueRange {
  public static final int MAX_VALUES = 1_000_000_000;

  private static final String SPELLINGS =
      "a range is LOW:HIGH, LOW:STEP:HIGH, list:A:B:C, log:LOW:HIGH or log:LOW:HIGH:COUNT";

  private final int size;
  private final IntFunction<String> values;
  private final boolean logarithmic;

  /** So many first values show whether all are whole. */
  private final int telling;

  private ValueRange(int size, IntFunction<String> values, boolean logarithmic, int telling) {
    this.size = size;
    this.values = values;
    this.logarithmic = logarithmic;
    this.telling = telling;
  }

  private static ValueRange of(List<String> values, boolean logarithmic) {
    return new ValueRange(values.size(), values::get, logarithmic, values.size());
  }

  /** Whether a text is meant as a range, and not as one value. */
  public static boolean isRange(String text) {
    return text.indexOf(':') >= 0;
  }

  /**
   * Reads a range, or a single value as a range of one.
   *
   * @param name what it is the range of, for messages
   */
  public static ValueRange parse(String name, String text) {
    List<String> parts = Stream.of(text.split(":", -1)).map(String::strip).toList();
    List<String> rest = parts.subList(1, parts.size());
    try {
      if (rest.isEmpty()) {
        return listed(parts);
      }
      return switch (parts.get(0)) {
        case "list" -> listed(rest);
        case "log" -> logarithmic(rest);
        default -> stepped(parts);
      };
    } catch (IllegalArgumentException e) {
      throw Failures.input(
          "the range of " + Words.abridged(name, 40) + " is wrong: " + e.getMessage());
    }
  }

  private static ValueRange listed(List<String> values) {
    long truths = values.stream().filter(ValueRange::isTruth).count();
    if (truths == 0) {
      values.forEach(Rational::parse);
    } else if (truths < values.size()) {
      throw new IllegalArgumentException("a list has either numbers or true and false");
    }
    return of(values, false);
  }

  private static boolean isTruth(String text) {
    return text.equals("true") || text.equals("false");
  }

  private static ValueRange stepped(List<String> parts) {
    if (parts.stream().allMatch(ValueRange::isTruth)) {
      throw new IllegalArgumentException("truth values take a list, as in list:false:true");
    }
    if (parts.size() > 3 || parts.get(0).chars().allMatch(Character::isLetter)) {
      throw new IllegalArgumentException(SPELLINGS);
    }
    Rational first = Rational.parse(parts.get(0));
    Rational step = parts.size() == 2 ? Rational.ONE : Rational.parse(parts.get(1));
    Rational span = Rational.parse(parts.get(parts.size() - 1)).subtract(first);
    if (step.signum() == 0 || span.signum() == -step.signum()) {
      throw new IllegalArgumentException(
          "it needs a step that leads from one end to the other, as in 0.5:0.01:0.99 or 5:-1:1");
    }
    BigInteger count = span.divide(step).floor().add(BigInteger.ONE);
    if (count.compareTo(BigInteger.valueOf(MAX_VALUES)) > 0) {
      throw new IllegalArgumentException("it has more than " + Words.count(MAX_VALUES, "value"));
    }
    int size = count.intValueExact();
    return new ValueRange(
        size, i -> first.add(step.multiply(Rational.of(i))).toString(), false, Math.min(size, 2));
  }

  private static ValueRange logarithmic(List<String> parts) {
    if (parts.size() != 2 && parts.size() != 3) {
      throw new IllegalArgumentException(SPELLINGS);
    }
    LogScale scale = new LogScale(Rational.parse(parts.get(0)), Rational.parse(parts.get(1)));
    List<Rational> values =
        parts.size() == 2 ? scale.roundNumbers() : scale.spread(Rational.parse(parts.get(2)));
    return of(values.stream().map(Rational::toString).toList(), true);
  }

  /** Whether a text is LOW:HIGH with ends so close that the step of 1 gives LOW alone. */
  public static boolean skipsItsEnd(String name, String text) {
    String[] parts = text.split(":", -1);
    return parts.length == 2
        && !parts[0].strip().equals("list")
        && parse(name, text).size == 1
        && !Rational.parse(parts[0]).equals(Rational.parse(parts[1]));
  }

  public int size() {
    return size;
  }

  /** A decimal, a fraction, true or false. */
  public String value(int position) {
    return values.apply(position);
  }

  /** A value as a coordinate, with 1 for true. */
  public double coordinate(int position) {
    String text = value(position);
    return isTruth(text) ? (text.equals("true") ? 1 : 0) : Rational.parse(text).doubleValue();
  }

  public boolean isLogarithmic() {
    return logarithmic;
  }

  public boolean isNumeric() {
    return !isTruth(value(0));
  }

  /** The first value that is not a whole number. */
  public Optional<String> firstBroken() {
    return IntStream.range(0, telling)
        .mapToObj(values)
        .filter(text -> isTruth(text) || !Rational.parse(text).isWhole())
        .findFirst();
  }

  /**
   * The range for something that takes whole numbers only. The values between the ends of a
   * logarithmic one are rounded anyway, and become whole; all others stay.
   */
  public ValueRange forWholeNumbers() {
    if (!logarithmic
        || !Rational.parse(value(0)).isWhole()
        || !Rational.parse(value(size - 1)).isWhole()) {
      return this;
    }
    return of(
        IntStream.range(0, size)
            .mapToObj(i -> Rational.parse(value(i)).add(Rational.of(1, 2)).floor().toString())
            .distinct()
            .toList(),
        true);
  }
}
