package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A JSON value that knows its place. Asking for a kind that it is not is a fault of the input. */
final class Json {
  /** A number as it was written. */
  record Digits(String text) {}

  static final String UNSUPPORTED = " are not supported";

  private final Source source;
  private final int offset;
  // A String, Digits or Boolean; for an object or a list a Json[]; null for null.
  private final @Nullable Object value;
  private final String @Nullable [] keys;

  Json(Source source, int offset, @Nullable Object value, String @Nullable [] keys) {
    this.source = source;
    this.offset = offset;
    this.value = value;
    this.keys = keys;
  }

  Place place() {
    return new Place(source, offset);
  }

  FragmcException error(String cause) {
    return place().error(cause);
  }

  /** The failure for a feature that fragmc lacks; {@code what} is in the plural. */
  FragmcException unsupported(String what) {
    return unsupported(place(), what);
  }

  static FragmcException unsupported(Place place, String what) {
    return Failures.unsupported(place.error(what + UNSUPPORTED).getMessage());
  }

  /** A name as messages quote it. */
  static String quoted(String name) {
    return "'" + Words.abridged(name, 60).replaceAll("[\\p{Cntrl}\\p{Cf}]", " ") + "'";
  }

  boolean isObject() {
    return keys != null;
  }

  boolean isText() {
    return value instanceof String;
  }

  boolean isNumber() {
    return value instanceof Digits;
  }

  boolean isTruth() {
    return value instanceof Boolean;
  }

  boolean isNull() {
    return value == null;
  }

  String text() {
    if (value instanceof String text) {
      return text;
    }
    throw expected("a string");
  }

  /** A string that names something. */
  String name() {
    String name = text();
    if (name.isEmpty() || name.charAt(0) == '#') {
      throw error("a name cannot be empty or start with #");
    }
    return name;
  }

  boolean truth() {
    if (value instanceof Boolean truth) {
      return truth;
    }
    throw expected("true or false");
  }

  String digits() {
    if (value instanceof Digits digits) {
      return digits.text();
    }
    throw expected("a number");
  }

  Rational number() {
    try {
      return Rational.parse(digits());
    } catch (NumberFormatException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  List<Json> list() {
    if (keys == null && value instanceof Json[] elements) {
      return Arrays.asList(elements);
    }
    throw expected("a list");
  }

  /** A member, unless it is absent or null. */
  @Nullable Json find(String key) {
    if (keys == null) {
      throw expected("an object");
    }
    for (int i = 0; i < keys.length; i++) {
      if (keys[i].equals(key)) {
        return parts()[i].isNull() ? null : parts()[i];
      }
    }
    return null;
  }

  Json get(String key) {
    Json member = find(key);
    if (member == null) {
      throw error("this object needs the member \"" + key + '"');
    }
    return member;
  }

  /** The elements of a member that may be absent. */
  List<Json> all(String key) {
    Json member = find(key);
    return member == null ? List.of() : member.list();
  }

  /** The elements of a member that must have some. */
  List<Json> some(String key) {
    List<Json> elements = get(key).list();
    if (elements.isEmpty()) {
      throw get(key).error('"' + key + "\" cannot be empty");
    }
    return elements;
  }

  /** Whether a member that may be absent is true. */
  boolean flag(String key) {
    Json member = find(key);
    return member != null && member.truth();
  }

  /** The operator of an expression, or nothing for a value or a name. */
  String operator() {
    Json operator = isObject() ? find("op") : null;
    return operator == null ? "" : operator.text();
  }

  /** Refuses any other member, since to skip a misspelt "guard" would give another model. */
  Json only(String... known) {
    if (keys == null) {
      throw expected("an object");
    }
    List<String> allowed = Arrays.asList(known);
    for (int i = 0; i < keys.length; i++) {
      if (!allowed.contains(keys[i]) && !parts()[i].isNull()) {
        String hint = Words.suggestion(keys[i], allowed);
        throw parts()[i].error(
            "unknown member "
                + quoted(keys[i])
                + (hint.isEmpty() ? "; here JANI has " + String.join(", ", known) : hint));
      }
    }
    return this;
  }

  /** Whether another value is written the same, but for white space and comments. */
  boolean isWrittenAs(Json other) {
    Deque<Json> pending = new ArrayDeque<>(List.of(this, other));
    while (!pending.isEmpty()) {
      Json a = pending.pop();
      Json b = pending.pop();
      if (a.value instanceof Json[] left && b.value instanceof Json[] right) {
        if (left.length != right.length || !Arrays.equals(a.keys, b.keys)) {
          return false;
        }
        for (int i = 0; i < left.length; i++) {
          pending.push(left[i]);
          pending.push(right[i]);
        }
      } else if (!Objects.equals(a.value, b.value)) {
        return false;
      }
    }
    return true;
  }

  FragmcException expected(String what) {
    String found =
        isObject()
            ? "an object"
            : value instanceof Json[]
                ? "a list"
                : isText()
                    ? "the string " + quoted(text())
                    : isNumber() ? "a number" : String.valueOf(value);
    return error("expected " + what + ", but found " + found);
  }

  private Json[] parts() {
    return (Json[]) requireNonNull(value);
  }
}
