package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Guard;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.typed.Term;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * For any number of guards: a tree that switches on the variables that guards pin to one value.
 * Each guard lies in one leaf, so the size is linear.
 */
final class GuardIndex implements Guards {
  private static final int MAX_DEPTH = 6;
  private static final int LEAF = 3;

  /** The subtrees for a variable's values, in an array where they are dense and else in a map. */
  private record Switch(
      StateLayout.Field field,
      long first,
      @Nullable GuardIndex[] dense,
      Long2ObjectOpenHashMap<GuardIndex> sparse) {
    @Nullable GuardIndex choose(long[] state) {
      long value = field.read(state);
      if (dense.length == 0) {
        return sparse.get(value);
      }
      return value >= first && value - first < dense.length ? dense[(int) (value - first)] : null;
    }
  }

  private final Guard[] guards;
  private final int[] tested;
  private final Switch[] switches;

  static GuardIndex of(List<Term> terms, CodeCompiler compiler, Monitor monitor) {
    Guard[] guards = new Guard[terms.size()];
    IntArrayList possible = new IntArrayList();
    for (int i = 0; i < guards.length; i++) {
      monitor.check();
      guards[i] = new Guard(Guard.conjuncts(terms.get(i)), compiler);
      if (!guards[i].isImpossible()) {
        possible.add(i);
      }
    }
    return new GuardIndex(guards, possible, new IntArrayList(), compiler.layout());
  }

  private GuardIndex(Guard[] guards, IntArrayList members, IntArrayList used, StateLayout layout) {
    this.guards = guards;
    Int2IntOpenHashMap popularity = new Int2IntOpenHashMap();
    for (int i = 0; members.size() > LEAF && used.size() < MAX_DEPTH && i < members.size(); i++) {
      for (int variable : guards[members.getInt(i)].required().keySet().toIntArray()) {
        popularity.addTo(variable, used.contains(variable) ? 0 : 1);
      }
    }
    IntArrayList direct = new IntArrayList();
    Map<Integer, TreeMap<Long, IntArrayList>> buckets = new TreeMap<>();
    for (int member : members.toIntArray()) {
      int variable = bestVariable(guards[member], popularity, layout);
      IntArrayList bucket =
          variable < 0
              ? direct
              : buckets
                  .computeIfAbsent(variable, key -> new TreeMap<>())
                  .computeIfAbsent(
                      guards[member].required().get(variable), key -> new IntArrayList());
      bucket.add(member);
    }
    tested = direct.toIntArray();
    List<Switch> built = new ArrayList<>();
    buckets.forEach(
        (variable, byValue) -> {
          IntArrayList path = new IntArrayList(used);
          path.add((int) variable);
          long span = byValue.lastKey() - byValue.firstKey() + 1;
          Switch choice =
              new Switch(
                  layout.field(variable),
                  byValue.firstKey(),
                  new GuardIndex[span <= 8L * byValue.size() ? (int) span : 0],
                  new Long2ObjectOpenHashMap<>(0));
          byValue.forEach(
              (value, bucket) -> {
                GuardIndex subtree = new GuardIndex(guards, bucket, path, layout);
                if (choice.dense().length > 0) {
                  choice.dense()[(int) (value - choice.first())] = subtree;
                } else {
                  choice.sparse().put((long) value, subtree);
                }
              });
          built.add(choice);
        });
    switches = built.toArray(new Switch[0]);
  }

  /** The pinned variable that most other guards pin too, the wider of equals; -1 if none does. */
  private static int bestVariable(Guard guard, Int2IntOpenHashMap popularity, StateLayout layout) {
    int best = -1;
    long bestScore = 2L * Long.SIZE - 1;
    for (int variable : guard.required().keySet().toIntArray()) {
      long score = (long) popularity.get(variable) * Long.SIZE + layout.field(variable).bits();
      if (score > bestScore || (score == bestScore && variable < best)) {
        best = variable;
        bestScore = score;
      }
    }
    return best;
  }

  @Override
  public int find(long[] state, int[] found, boolean orUndefined) {
    int count = collect(state, found, 0, orUndefined);
    if (count > 1) {
      Arrays.sort(found, 0, count);
    }
    return count;
  }

  @Override
  public void requireValue(int index, long[] state) {
    guards[index].run(state);
  }

  private int collect(long[] state, int[] found, int before, boolean orUndefined) {
    int count = before;
    for (int index : tested) {
      if (guards[index].holds(state, orUndefined)) {
        found[count++] = index;
      }
    }
    for (Switch choice : switches) {
      GuardIndex subtree = choice.choose(state);
      count = subtree == null ? count : subtree.collect(state, found, count, orUndefined);
    }
    return count;
  }
}
