package dev.fragmc.internal.logic.ltl;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.logic.paths.DerivedChain;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.numerics.Components;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * A chain whose states also hold an obligation: what the path after that state must satisfy. Its
 * weights are the original ones, so it is solved like any other chain.
 */
final class Product {
  private final DerivedChain base;
  private final Obligations obligations;
  private final boolean endsWhenDecided;
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final IntArrayList states = new IntArrayList();
  private final IntArrayList owed = new IntArrayList();
  private final int[] starts;
  private final DerivedChain chain;

  /**
   * Explores from some states of a chain, each with what it {@code owes} once it has been read.
   *
   * @param endsWhenDecided whether one absorbing state stands for all in which the obligation is
   *     met, and one for all in which it is broken
   */
  Product(
      DerivedChain base,
      Obligations obligations,
      int[] from,
      IntUnaryOperator owes,
      boolean endsWhenDecided,
      Circuit circuit) {
    this.base = base;
    this.obligations = obligations;
    this.endsWhenDecided = endsWhenDecided;
    starts = Arrays.stream(from).map(state -> number(state, owes.applyAsInt(state))).toArray();
    Matrix matrix = base.chain().matrix();
    Matrix.Builder rows = new Matrix.Builder(circuit);
    for (int at = 0; at < states.size(); at++) {
      if (at % 1024 == 0) {
        obligations.monitor().progress(at, 0);
      }
      int state = states.getInt(at);
      if (isEnd(owed.getInt(at))) {
        rows.add(at, Circuit.ONE);
      } else {
        for (int e = matrix.start(state); e < matrix.end(state); e++) {
          rows.add(after(at, matrix.target(e)), matrix.weight(e));
        }
      }
      if (base.chain().isContinuous()) {
        rows.endRow();
      } else {
        rows.endDistribution();
      }
    }
    chain =
        new DerivedChain(
            new Chain(rows.build(), base.chain().isContinuous()),
            states.intStream().map(base::origin).toArray());
  }

  /** The product for one obligation on the paths from each of some states. */
  static Product from(
      DerivedChain base,
      Obligations obligations,
      int[] from,
      int obligation,
      boolean endsWhenDecided,
      Circuit circuit) {
    return new Product(
        base,
        obligations,
        from,
        state -> obligations.after(obligation, base.origin(state)),
        endsWhenDecided,
        circuit);
  }

  /** The state after a step to a state of the chain that it is built on. */
  int after(int state, int target) {
    return number(target, obligations.after(owed.getInt(state), base.origin(target)));
  }

  private boolean isEnd(int obligation) {
    return endsWhenDecided && obligation <= Obligations.MET;
  }

  private int number(int state, int obligation) {
    long key = Obligations.pair(obligation, isEnd(obligation) ? 0 : state);
    int number = numbers.getOrDefault(key, states.size());
    if (number == states.size()) {
      numbers.put(key, number);
      states.add(state);
      owed.add(obligation);
    }
    return number;
  }

  DerivedChain chain() {
    return chain;
  }

  int size() {
    return states.size();
  }

  /** The states from which it was explored, in the order given. */
  int[] starts() {
    return starts;
  }

  /** The state of the chain that it was built on. */
  int baseOf(int state) {
    return states.getInt(state);
  }

  int obligationOf(int state) {
    return owed.getInt(state);
  }

  /** The states with this obligation. */
  BitSet owing(int obligation) {
    BitSet owing = new BitSet();
    for (int state = 0; state < size(); state++) {
      if (owed.getInt(state) == obligation) {
        owing.set(state);
      }
    }
    return owing;
  }

  /** One state of each bottom component. */
  int[] recurrent() {
    Matrix matrix = chain.chain().matrix();
    Components components = matrix.components();
    return components.bottom(matrix.pattern()).stream().map(components::root).toArray();
  }
}
