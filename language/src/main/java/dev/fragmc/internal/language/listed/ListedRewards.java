package dev.fragmc.internal.language.listed;

import dev.fragmc.FragmcException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One reward structure of a file, as the numbers of its values. */
final class ListedRewards {
  /** Values by the number of a state or a transition. Those past the last that is set are 0. */
  static final class Vector {
    private final IntArrayList values = new IntArrayList();

    void set(int index, int value) {
      if (value != ValuePool.NONE) {
        while (values.size() <= index) {
          values.add(ValuePool.NONE);
        }
        values.set(index, value);
      }
    }

    int get(int index) {
      return index < values.size() ? values.getInt(index) : ValuePool.NONE;
    }

    /** The values other than 0 that occur. */
    int[] distinct() {
      IntLinkedOpenHashSet found = new IntLinkedOpenHashSet();
      values.forEach(found::add);
      found.remove(ValuePool.NONE);
      return found.toIntArray();
    }
  }

  final String name;
  final Vector inState = new Vector();

  /** What every transition from a state earns. */
  final Vector onLeaving = new Vector();

  final Vector onTransition = new Vector();

  /** The states whose transitions' rewards are unknown. Only a property that reads one fails. */
  final Map<Integer, Supplier<FragmcException>> ambiguous = new HashMap<>();

  ListedRewards(String name) {
    this.name = name;
  }
}
