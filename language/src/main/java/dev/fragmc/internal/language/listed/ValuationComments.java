package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects the comments in which Storm gives a state's variables, such as {@code //[!b & s=3]}.
 * Being comments, they are never at fault: a variable that is not clear in every state is left out.
 */
final class ValuationComments {
  /** What stands at one position of the comments. */
  private static final class Slot {
    final IntArrayList values = new IntArrayList();
    String name = "";
    @Nullable Type type;
    boolean clear = true;

    void add(String item) {
      int equals = item.indexOf('=');
      String value =
          equals < 0 ? String.valueOf(!item.startsWith("!")) : item.substring(equals + 1).strip();
      String named =
          (equals < 0 ? item.substring(item.startsWith("!") ? 1 : 0) : item.substring(0, equals))
              .strip();
      Type shown = value.equals("true") || value.equals("false") ? Type.BOOL : Type.INT;
      // Some versions of Storm leave the place of a true bool empty.
      clear &=
          (type == null || type == shown)
              && (named.isEmpty() || name.isEmpty() || name.equals(named));
      name = name.isEmpty() ? named : name;
      type = shown;
      try {
        values.add(shown == Type.INT ? Integer.parseInt(value) : value.equals("true") ? 1 : 0);
      } catch (NumberFormatException notAnInt) {
        clear = false;
      }
    }
  }

  private final List<Slot> slots = new ArrayList<>();
  private int states;
  private boolean regular = true;

  /** Takes a comment that follows the start of a state. */
  void add(int state, String comment) {
    if (!regular || state != states || !comment.startsWith("//") || !comment.endsWith("]")) {
      return;
    }
    String body = comment.substring(2).strip();
    if (!body.startsWith("[")) {
      return;
    }
    String[] items = body.substring(1, body.length() - 1).replace(',', '&').split("&", -1);
    while (states == 0 && slots.size() < items.length) {
      slots.add(new Slot());
    }
    regular = items.length == slots.size();
    for (int i = 0; regular && i < items.length; i++) {
      if (slots.get(i).clear) {
        slots.get(i).add(items[i].strip());
      }
    }
    states++;
  }

  /** The variables of a model with so many states, apart from those whose names are taken. */
  Valuations valuations(int count, Set<String> taken, Place place) {
    List<Valuations.Variable> variables = new ArrayList<>();
    Set<String> seen = new HashSet<>(taken);
    for (Slot slot : slots) {
      if (regular
          && states == count
          && slot.clear
          && slot.type != null
          && ExpressionReader.isName(slot.name)
          && seen.add(slot.name)) {
        variables.add(new Valuations.Variable(slot.name, slot.type, slot.values, place));
      }
    }
    return new Valuations(variables);
  }
}
