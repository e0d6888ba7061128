package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.language.typed.NoValue;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers a value for each combination of the few variables that it depends on. Thread-safe. */
public final class StateMemo<T> {
  private static final int MAX_TABLE_BITS = 12;

  private final StateLayout.Field[] fields;
  private final boolean fitsLong;
  private final @Nullable AtomicReferenceArray<T> table;
  private final Map<Object, T> map = new ConcurrentHashMap<>(2);
  private volatile @Nullable Map<Object, NoValue> faults;

  public StateMemo(StateLayout layout, BitSet variables) {
    fields = new StateLayout.Field[variables.cardinality()];
    int bits = 0;
    for (int i = 0, v = variables.nextSetBit(0); v >= 0; i++, v = variables.nextSetBit(v + 1)) {
      fields[i] = layout.field(v);
      bits += fields[i].bits();
    }
    fitsLong = bits <= Long.SIZE;
    table =
        bits <= MAX_TABLE_BITS && layout.variables().size() > fields.length
            ? new AtomicReferenceArray<>(1 << bits)
            : null;
  }

  public @Nullable T get(long[] state) {
    return table != null ? table.get((int) packed(state)) : map.get(key(state));
  }

  /** The value for a state, worked out if it is new. That there is none is remembered too. */
  public T get(long[] state, Function<long[], T> function) {
    T known = get(state);
    return known != null ? known : compute(state, function);
  }

  private T compute(long[] state, Function<long[], T> function) {
    Map<Object, NoValue> failed = faults;
    NoValue fault = failed == null ? null : failed.get(key(state));
    if (fault != null) {
      throw fault;
    }
    try {
      return put(state, function.apply(state));
    } catch (NoValue e) {
      // Two threads may each start a map; what is lost with one is only worked out again.
      failed = failed == null ? new ConcurrentHashMap<>() : failed;
      failed.put(key(state), e);
      faults = failed;
      throw e;
    }
  }

  public T put(long[] state, T value) {
    if (table != null) {
      table.set((int) packed(state), value);
    } else {
      map.put(key(state), value);
    }
    return value;
  }

  private long packed(long[] state) {
    long key = 0;
    for (StateLayout.Field field : fields) {
      key = key << field.bits() | (field.read(state) - field.low());
    }
    return key;
  }

  private Object key(long[] state) {
    if (fitsLong) {
      return HashCommon.mix(packed(state));
    }
    LongArrayList values = new LongArrayList(fields.length);
    for (StateLayout.Field field : fields) {
      values.add(field.read(state));
    }
    return values;
  }
}
