package dev.fragmc.internal.runtime.file;

import dev.fragmc.internal.common.Words;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Typed access to a JSON object. What is missing or of another type is an {@code
 * IllegalArgumentException}.
 */
record Fields(Map<?, ?> members) {
  static Fields of(Object value) {
    return new Fields(as(Map.class, value, "an entry"));
  }

  boolean has(String name) {
    return members.containsKey(name);
  }

  Object get(String name) {
    Object value = members.get(name);
    if (value == null) {
      throw new IllegalArgumentException("\"" + name + "\" is missing");
    }
    return value;
  }

  String text(String name) {
    return as(String.class, get(name), '"' + name + '"');
  }

  String text(String name, String otherwise) {
    return has(name) ? text(name) : otherwise;
  }

  boolean truth(String name, boolean otherwise) {
    return has(name) ? as(Boolean.class, get(name), '"' + name + '"') : otherwise;
  }

  int whole(String name) {
    return as(Integer.class, get(name), '"' + name + '"');
  }

  int whole(String name, int otherwise) {
    return has(name) ? whole(name) : otherwise;
  }

  double number(String name, double otherwise) {
    return !has(name)
        ? otherwise
        : get(name) instanceof Json.Digits digits ? Double.parseDouble(digits.text()) : whole(name);
  }

  Fields object(String name) {
    return new Fields(as(Map.class, get(name), '"' + name + '"'));
  }

  int[] wholes(String name) {
    return as(IntArrayList.class, get(name), '"' + name + '"').toIntArray();
  }

  /** The strings of a list, of which there are none if it is missing. */
  List<String> texts(String name) {
    return list(name).stream()
        .map(element -> as(String.class, element, "an element of \"" + name + '"'))
        .toList();
  }

  /** The objects of a list, of which there are none if it is missing. */
  List<Fields> objects(String name) {
    return list(name).stream().map(Fields::of).toList();
  }

  /** The constant of an enum whose name, in lower case, is the field's text. */
  <E extends Enum<E>> E choice(String name, Class<E> type) {
    for (E constant : type.getEnumConstants()) {
      if (spelling(constant).equals(text(name))) {
        return constant;
      }
    }
    throw new IllegalArgumentException(
        "\"" + name + "\" cannot be \"" + Words.abridged(text(name), 30) + '"');
  }

  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static void require(boolean sound, String fault) {
    if (!sound) {
      throw new IllegalArgumentException(fault);
    }
  }

  private List<?> list(String name) {
    return has(name) ? as(List.class, get(name), '"' + name + '"') : List.of();
  }

  private static <T> T as(Class<T> type, Object value, String what) {
    require(type.isInstance(value), what + " has the wrong type");
    return type.cast(value);
  }
}
