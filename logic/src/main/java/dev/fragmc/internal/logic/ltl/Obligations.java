package dev.fragmc.internal.logic.ltl;

import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * What the rest of a path must still satisfy, as a choice among sets of formulae. Reading a state
 * turns one obligation into the next (Bacchus and Kabanza 1998), and there are finitely many. An
 * obligation is an int, and only those that paths give rise to are ever made.
 */
final class Obligations {
  static final int BROKEN = 0;
  static final int MET = 1;

  private final Formulas formulas;
  private final Monitor monitor;

  /** Each obligation's alternatives, none of which implies another, in a fixed order. */
  private final List<List<IntList>> alternatives = new ArrayList<>();

  private final Map<List<IntList>, Integer> numbers = new HashMap<>();
  private final Long2IntOpenHashMap successors = new Long2IntOpenHashMap();
  private final Long2IntOpenHashMap progressed = new Long2IntOpenHashMap();

  /** For each state of the model, the first one that is in just the same sets. */
  private final int[] letters;

  Obligations(Formulas formulas, int states, Monitor monitor) {
    this.formulas = formulas;
    this.monitor = monitor;
    successors.defaultReturnValue(-1);
    progressed.defaultReturnValue(-1);
    intern(List.of());
    intern(List.of(IntList.of()));
    letters = new int[states];
    for (BitSet set : formulas.sets()) {
      monitor.check();
      Int2IntOpenHashMap inside = new Int2IntOpenHashMap();
      Int2IntOpenHashMap outside = new Int2IntOpenHashMap();
      for (int state = 0; state < states; state++) {
        Int2IntOpenHashMap firsts = set.get(state) ? inside : outside;
        firsts.putIfAbsent(letters[state], state);
        letters[state] = firsts.get(letters[state]);
      }
    }
  }

  Formulas formulas() {
    return formulas;
  }

  Monitor monitor() {
    return monitor;
  }

  /** States with the same letter have the same effect on every obligation. */
  int letterOf(int state) {
    return letters[state];
  }

  /** The obligation to satisfy a formula. */
  int of(int formula) {
    Formulas.Node node = formulas.node(formula);
    return switch (node.connective()) {
      case CONSTANT -> formula == Formulas.TRUE ? MET : BROKEN;
      case AND -> both(of(node.left()), of(node.right()));
      case OR -> either(of(node.left()), of(node.right()));
      default -> intern(List.of(IntList.of(formula)));
    };
  }

  /** What is left of an obligation for the path after a state of the model. */
  int after(int obligation, int state) {
    if (obligation <= MET) {
      return obligation;
    }
    long key = pair(obligation, letters[state]);
    int successor = successors.get(key);
    if (successor < 0) {
      successor = replaced(obligation, formula -> progress(formula, letters[state]));
      successors.put(key, successor);
    }
    return successor;
  }

  /** An obligation with another one in place of each formula in it. */
  int replaced(int obligation, IntUnaryOperator replacement) {
    int result = BROKEN;
    for (IntList alternative : alternatives.get(obligation)) {
      int all = MET;
      for (int i = 0; i < alternative.size() && all != BROKEN; i++) {
        all = both(all, replacement.applyAsInt(alternative.getInt(i)));
      }
      result = either(result, all);
    }
    return result;
  }

  private int progress(int formula, int letter) {
    long key = pair(formula, letter);
    int known = progressed.get(key);
    if (known >= 0) {
      return known;
    }
    Formulas.Node node = formulas.node(formula);
    int rest =
        switch (node.connective()) {
          case CONSTANT -> of(formula);
          case HOLDS -> formulas.sets().get(node.left()).get(letter) ? MET : BROKEN;
          case FAILS -> formulas.sets().get(node.left()).get(letter) ? BROKEN : MET;
          case AND -> both(progress(node.left(), letter), progress(node.right(), letter));
          case OR -> either(progress(node.left(), letter), progress(node.right(), letter));
          case NEXT -> of(node.left());
          case UNTIL ->
              either(
                  node.first() > 0 ? BROKEN : progress(node.right(), letter),
                  node.last() == 0
                      ? BROKEN
                      : both(progress(node.left(), letter), of(formulas.later(node))));
          case RELEASE ->
              both(
                  node.first() > 0 ? MET : progress(node.right(), letter),
                  node.last() == 0
                      ? MET
                      : either(progress(node.left(), letter), of(formulas.later(node))));
        };
    progressed.put(key, rest);
    return rest;
  }

  private int either(int a, int b) {
    if (a <= MET || b <= MET || a == b) {
      return a == MET || b == BROKEN ? a : b;
    }
    List<IntList> all = new ArrayList<>(alternatives.get(a));
    alternatives.get(b).forEach(alternative -> offer(all, alternative));
    return intern(all);
  }

  private int both(int a, int b) {
    if (a <= MET || b <= MET || a == b) {
      return a == BROKEN || b == MET ? a : b;
    }
    List<IntList> all = new ArrayList<>();
    for (IntList first : alternatives.get(a)) {
      for (IntList second : alternatives.get(b)) {
        offer(all, joined(first, second));
      }
    }
    return intern(all);
  }

  private IntList joined(IntList first, IntList second) {
    IntArrayList joined = new IntArrayList(first);
    for (int formula : second.toIntArray()) {
      if (!implies(joined, formula)) {
        joined.removeIf((int other) -> formulas.implies(formula, other));
        joined.add(formula);
      }
    }
    joined.sort(null);
    return joined;
  }

  /** Adds an alternative unless an easier one is there, and drops those that are harder. */
  private void offer(List<IntList> all, IntList alternative) {
    monitor.check();
    for (IntList other : all) {
      if (implies(alternative, other)) {
        return;
      }
    }
    all.removeIf(other -> implies(other, alternative));
    all.add(alternative);
  }

  private boolean implies(IntList stronger, IntList weaker) {
    for (int i = 0; i < weaker.size(); i++) {
      if (!implies(stronger, weaker.getInt(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean implies(IntList stronger, int formula) {
    for (int i = 0; i < stronger.size(); i++) {
      if (formulas.implies(stronger.getInt(i), formula)) {
        return true;
      }
    }
    return false;
  }

  private int intern(List<IntList> unordered) {
    List<IntList> ordered = new ArrayList<>(unordered);
    Collections.sort(ordered);
    Integer known = numbers.putIfAbsent(ordered, alternatives.size());
    if (known != null) {
      return known;
    }
    alternatives.add(ordered);
    return alternatives.size() - 1;
  }

  static long pair(int high, int low) {
    return (long) high << 32 | low;
  }
}
