package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers the distinct weights and rewards of a model's files, and parses each once. */
final class ValuePool {
  /** The number of the value 0, which is also that of no value at all. */
  static final int NONE = 0;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Expr> values = new ArrayList<>();
  private final Map<String, Place> names = new LinkedHashMap<>();

  ValuePool(Source source) {
    number("0", source, 0);
  }

  /** The number of a value, or of a placeholder such as $3, that stands at an offset. */
  int number(String text, Source source, int offset) {
    Integer known = numbers.get(text);
    if (known != null) {
      return known;
    }
    Place place = new Place(source, offset);
    if (text.startsWith("$")) {
      throw place.error(
          "the placeholder " + Words.abridged(text, 30) + " is not defined under @placeholders");
    }
    values.add(
        ValueParser.parse(text, place, name -> names.putIfAbsent(name.name(), name.place())));
    numbers.put(text, values.size() - 1);
    return values.size() - 1;
  }

  /** Lets a placeholder stand for a value, and says whether it is new. */
  boolean define(String placeholder, int value) {
    return numbers.putIfAbsent(placeholder, value) == null;
  }

  List<Expr> values() {
    return values;
  }

  /** Each name in the values, and where it first stands. */
  Map<String, Place> names() {
    return names;
  }
}
