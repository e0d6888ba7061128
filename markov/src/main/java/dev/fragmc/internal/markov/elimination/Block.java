package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Some states of a problem, loaded into a {@link SparseSystem} and eliminated in one order. */
final class Block {
  /** Adds what a state's row holds beyond the block: exits and payoffs, counted from column 0. */
  interface Border {
    void add(int member, Columns columns);
  }

  /** Receives one state's entries for exits and payoffs. */
  interface Columns {
    void add(int column, long value);
  }

  private final Problem problem;
  private final int[] members;
  private final IntUnaryOperator local;

  /** A block in which {@code local} gives a target's index in {@code members}, or -1. */
  Block(Problem problem, int[] members, IntUnaryOperator local) {
    this.problem = problem;
    this.members = members;
    this.local = local;
  }

  /**
   * Eliminates every member, those in {@code last} last.
   *
   * <p>With {@code constantsFirst}, members with constant rows go before the others, in pure
   * numbers. For that, a parametric row reaches such a member through a stand-in that has one
   * certain transition to it; the stand-in's row absorbs the numbers, and the parametric row is
   * touched once, not at every step.
   */
  SparseSystem eliminate(
      Scalars scalars,
      int exits,
      int payoffs,
      Border border,
      BitSet last,
      boolean constantsFirst,
      Effort effort) {
    Matrix rows = problem.rows();
    BitSet early = new BitSet();
    for (int i = 0; constantsFirst && i < members.length; i++) {
      early.set(i, !last.get(i) && problem.hasConstantRow(members[i]));
    }
    int[] standIns = new int[members.length];
    int size = members.length;
    for (int i = 0; !early.isEmpty() && i < members.length; i++) {
      for (int e = rows.start(members[i]); !early.get(i) && e < rows.end(members[i]); e++) {
        int target = local.applyAsInt(rows.target(e));
        if (target >= 0 && early.get(target) && standIns[target] == 0) {
          standIns[target] = size++;
        }
      }
    }
    SparseSystem system = new SparseSystem(scalars, size, exits, payoffs);
    for (int i = 0; i < members.length; i++) {
      int state = i;
      system.row(i).looping = problem.looping().get(members[i]);
      for (int e = rows.start(members[i]); e < rows.end(members[i]); e++) {
        int target = local.applyAsInt(rows.target(e));
        if (target >= 0) {
          system.add(
              i, standIns[target] == 0 || early.get(i) ? target : standIns[target], rows.weight(e));
        }
      }
      border.add(members[i], (column, value) -> system.add(state, system.states() + column, value));
      if (standIns[i] != 0) {
        system.add(standIns[i], i, Scalars.ONE);
      }
    }
    for (BitSet phase : List.of(early, States.complement(States.either(early, last), size), last)) {
      if (!phase.isEmpty()) {
        MarkowitzOrder.eliminate(system, phase, effort);
      }
    }
    return system;
  }
}
