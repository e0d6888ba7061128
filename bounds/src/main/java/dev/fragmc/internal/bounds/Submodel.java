package dev.fragmc.internal.bounds;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.language.explore.StateStore;
import dev.fragmc.internal.language.explore.Successors;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * The states expanded so far, and around them those that decide the property or are still unknown.
 */
final class Submodel {
  private final Explorable model;
  private final StateStore states;
  private final long[] scratch;
  private final BitSet goal = new BitSet();
  private final BitSet decided = new BitSet();
  // For each expansion in turn: its state, its reward, and the end of its transitions.
  private final IntArrayList expanded = new IntArrayList();
  private final IntArrayList rewards = new IntArrayList();
  private final IntArrayList ends = IntArrayList.of(0);
  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList weights = new IntArrayList();

  /** The chain after some expansions. Every other state has a self-loop. */
  record Snapshot(Chain chain, int[] rewards, BitSet inside, BitSet goal, BitSet unknown) {}

  Submodel(Explorable model) {
    this.model = model;
    scratch = model.initial();
    states = new StateStore(scratch.length);
    number(scratch.clone(), 0);
  }

  int expansions() {
    return expanded.size();
  }

  int known() {
    return states.size();
  }

  /** Whether a state that is not yet expanded may be. */
  boolean mayExpand(int state, Invariant invariant) {
    return !decided.get(state) && invariant.allows(states.read(state, scratch));
  }

  /** Adds a state's transitions, which are then those from {@link #firstTransition} on. */
  void expand(int state) {
    Successors successors = model.successors(states.read(state, scratch));
    int reward = model.reward(scratch);
    for (int i = 0; i < successors.size(); i++) {
      targets.add(number(successors.states(), successors.start(i)));
      weights.add(successors.weight(i));
    }
    rewards.add(reward);
    ends.add(targets.size());
    expanded.add(state);
  }

  int firstTransition() {
    return ends.getInt(ends.size() - 2);
  }

  int transitions() {
    return targets.size();
  }

  int target(int transition) {
    return targets.getInt(transition);
  }

  int weight(int transition) {
    return weights.getInt(transition);
  }

  private int number(long[] words, int start) {
    int before = states.size();
    int state = states.add(words, start);
    if (state == before) {
      states.read(state, scratch);
      decided.set(state, model.decides(scratch));
      goal.set(state, model.isGoal(scratch));
    }
    return state;
  }

  /** The submodel of the first {@code count} expansions, with its nodes mapped into a circuit. */
  Snapshot snapshot(int count, Circuit circuit, IntUnaryOperator nodeOf, boolean continuous) {
    int size = 1;
    for (int t = 0; t < ends.getInt(count); t++) {
      size = Math.max(size, targets.getInt(t) + 1);
    }
    int[] expansionOf = new int[size];
    BitSet inside = new BitSet();
    int[] nodes = new int[size];
    for (int i = 0; i < count; i++) {
      expansionOf[expanded.getInt(i)] = i;
      inside.set(expanded.getInt(i));
      nodes[expanded.getInt(i)] = nodeOf.applyAsInt(rewards.getInt(i));
    }
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int state = 0; state < size; state++) {
      boolean moves = false;
      for (int t = ends.getInt(expansionOf[state]);
          inside.get(state) && t < ends.getInt(expansionOf[state] + 1);
          t++) {
        int weight = nodeOf.applyAsInt(weights.getInt(t));
        rows.add(targets.getInt(t), weight);
        moves |= weight != Circuit.ZERO;
      }
      rows.add(state, moves ? Circuit.ZERO : Circuit.ONE);
      rows.endRow();
    }
    return new Snapshot(
        new Chain(rows.build(), continuous),
        nodes,
        inside,
        goal.get(0, size),
        States.complement(States.either(inside, decided), size));
  }
}
