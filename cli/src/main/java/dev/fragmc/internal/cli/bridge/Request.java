package dev.fragmc.internal.cli.bridge;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import java.nio.DoubleBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A JSON object from Python, in which numbers are text, and the doubles that came with it. */
record Request(Map<?, ?> fields, DoubleBuffer doubles) {
  boolean has(String name) {
    return fields.containsKey(name);
  }

  String text(String name) {
    return requireNonNull(fields.get(name), name).toString();
  }

  double number(String name) {
    try {
      return Rational.parse(text(name)).doubleValue();
    } catch (NumberFormatException e) {
      throw Failures.input(name + ": " + e.getMessage());
    }
  }

  int whole(String name) {
    return Integer.parseInt(text(name));
  }

  boolean flag(String name) {
    return Boolean.parseBoolean(text(name));
  }

  List<String> texts(String name) {
    return list(name).map(Object::toString).toList();
  }

  List<Request> parts(String name) {
    return list(name).map(part -> new Request((Map<?, ?>) part, doubles)).toList();
  }

  Map<String, String> named(String name) {
    Map<String, String> named = new LinkedHashMap<>();
    if (fields.get(name) instanceof Map<?, ?> given) {
      given.forEach((key, value) -> named.put(key.toString(), value.toString()));
    }
    return named;
  }

  private Stream<?> list(String name) {
    return fields.get(name) instanceof List<?> list ? list.stream() : Stream.empty();
  }
}
