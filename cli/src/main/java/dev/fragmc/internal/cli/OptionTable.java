package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a plain, correct command line without picocli, whose set-up takes longer than a small
 * check. It declines all else, so help, mistakes and rare spellings are picocli's alone. {@link
 * OptionTables} derives the tables from picocli's model of the commands.
 */
final class OptionTable {
  /** What an entry takes. */
  enum Kind {
    /** Nothing: its field holds further options. */
    MIXIN,
    FLAG,
    ONE,
    MANY,
    /** Many, which commas may separate. */
    SPLIT,
    /** Something that only picocli reads. */
    OTHER
  }

  /**
   * One annotated field.
   *
   * @param owner the object that has it: 0 is the command, and the mixins follow in their order
   * @param type the name of its class, or that of its elements
   * @param names an option's names, or a positional parameter's index
   */
  record Slot(
      Kind kind, int owner, String field, String type, boolean required, List<String> names) {
    String line() {
      return String.join(
              " ", kind.name(), "" + owner, field, type, "" + required, String.join(" ", names))
          .strip();
    }

    static Slot of(String line) {
      String[] words = line.split(" ", -1);
      return new Slot(
          Kind.valueOf(words[0]),
          Integer.parseInt(words[1]),
          words[2],
          words[3],
          Boolean.parseBoolean(words[4]),
          Arrays.asList(Arrays.copyOfRange(words, 5, words.length)));
    }
  }

  /** The class that the build writes, with each command's table in a field of its name. */
  static final String GENERATED = "dev.fragmc.internal.cli.GeneratedOptionTables";

  private final List<Slot> slots = new ArrayList<>();
  private final Map<String, Slot> byName = new HashMap<>();

  OptionTable(String text) {
    for (String line : text.split("\n", -1)) {
      Slot slot = Slot.of(line);
      slots.add(slot);
      for (String name : slot.names()) {
        byName.put(name, slot);
      }
    }
  }

  static OptionTable of(String command) {
    try {
      return new OptionTable((String) Class.forName(GENERATED).getField(command).get(null));
    } catch (ReflectiveOperationException notBuiltByMaven) {
      return new OptionTable(OptionTables.describe(command));
    }
  }

  boolean has(String option) {
    return byName.containsKey(option);
  }

  /** Fills a new command from the words after its name. If it declines, nothing has changed. */
  boolean fill(Subcommand command, List<String> words) {
    IdentityHashMap<Slot, List<String>> given = match(words);
    if (given == null) {
      return false;
    }
    try {
      IdentityHashMap<Slot, Object> values = new IdentityHashMap<>();
      for (Slot slot : slots) {
        List<String> texts = given.get(slot);
        Object value = texts == null ? null : value(slot, texts);
        if (value != null) {
          values.put(slot, value);
        } else if (texts != null || slot.required()) {
          return false;
        }
      }
      assign(command, values);
      return true;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the table of options is out of date", e);
    }
  }

  private @Nullable IdentityHashMap<Slot, List<String>> match(List<String> words) {
    IdentityHashMap<Slot, List<String>> given = new IdentityHashMap<>();
    int position = 0;
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      Slot slot;
      String text = word;
      if (!looksLikeOption(word)) {
        slot = byName.get(Integer.toString(position++));
      } else {
        int equals = word.indexOf('=');
        slot = byName.get(equals < 0 ? word : word.substring(0, equals));
        if (slot != null && slot.kind() == Kind.FLAG) {
          text = equals < 0 ? "true" : "";
        } else if (equals >= 0) {
          text = word.substring(equals + 1);
        } else if (rest.hasNext()) {
          text = rest.next();
        }
      }
      if (slot == null || text.isEmpty() || looksLikeOption(text)) {
        return null;
      }
      given.putIfAbsent(slot, new ArrayList<>());
      requireNonNull(given.get(slot)).add(text);
    }
    return given;
  }

  private static boolean looksLikeOption(String word) {
    return word.startsWith("-") && word.length() > 1;
  }

  private static @Nullable Object value(Slot slot, List<String> texts)
      throws ClassNotFoundException {
    if (slot.kind() == Kind.FLAG || slot.kind() == Kind.ONE) {
      return texts.size() == 1 ? convert(slot.type(), texts.get(0)) : null;
    }
    if (slot.kind() == Kind.OTHER) {
      return null;
    }
    boolean splits = slot.kind() == Kind.SPLIT;
    List<Object> values = new ArrayList<>();
    for (String text : texts) {
      for (String part : splits ? text.split(",", -1) : new String[] {text}) {
        // picocli has rules of its own for quotation marks and for empty parts.
        if (splits && (part.isEmpty() || part.contains("\""))) {
          return null;
        }
        Object value = convert(slot.type(), part);
        if (value == null) {
          return null;
        }
        values.add(value);
      }
    }
    return values;
  }

  private static @Nullable Object convert(String type, String text) throws ClassNotFoundException {
    try {
      return switch (type) {
        case "java.lang.String" -> text;
        case "java.nio.file.Path" -> Path.of(text);
        case "boolean" -> Boolean.valueOf(text);
        case "int", "java.lang.Integer" -> Integer.valueOf(text);
        case "long", "java.lang.Long" -> Long.valueOf(text);
        case "double", "java.lang.Double" -> Double.valueOf(text);
        default -> constant(Class.forName(type), text);
      };
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  private static @Nullable Object constant(Class<?> type, String text) {
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (((Enum<?>) constant).name().equalsIgnoreCase(text)) {
          return constant;
        }
      }
    }
    return null;
  }

  private void assign(Subcommand command, IdentityHashMap<Slot, Object> values)
      throws ReflectiveOperationException {
    List<Object> owners = new ArrayList<>();
    owners.add(command);
    for (Slot slot : slots) {
      Object owner = owners.get(slot.owner());
      if (slot.kind() == Kind.MIXIN) {
        Field field = field(owner, slot);
        if (field.get(owner) == null) {
          Constructor<?> constructor = field.getType().getDeclaredConstructor();
          constructor.setAccessible(true);
          field.set(owner, constructor.newInstance());
        }
        owners.add(field.get(owner));
      } else if (values.containsKey(slot)) {
        field(owner, slot).set(owner, values.get(slot));
      }
    }
  }

  private static Field field(Object owner, Slot slot) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(slot.field());
    field.setAccessible(true);
    return field;
  }
}
