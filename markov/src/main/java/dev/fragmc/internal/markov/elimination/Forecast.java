package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** Predicts from its graph how many operations the elimination of a problem would take. */
public final class Forecast {
  private static final int FIRST_SAMPLE = 128;
  private static final int SAMPLES = 3;

  /** Four times the states cost 8 times as much in a plane, and 16 times in a large cube. */
  private static final double STEEP = 32;

  private final Problem problem;
  private final SparsePattern pattern;
  private final Components components;
  private final Monitor monitor;
  private final int[] local;
  private final boolean constant;
  private final int parametricRows;

  public Forecast(Problem problem, Monitor monitor) {
    this.problem = problem;
    this.monitor = monitor;
    pattern = problem.rows().pattern();
    components =
        problem.exits() == 0 ? Components.one(problem.states()) : problem.rows().components();
    local = new int[problem.states() + problem.exits()];
    constant = problem.isConstant();
    int parametric = 0;
    for (int state = 0; !constant && state < problem.states(); state++) {
      parametric += problem.hasConstantRow(state) ? 0 : 1;
    }
    parametricRows = parametric;
  }

  /** Whether even a full matrix over so many states stays within so many operations. */
  public static boolean isSurelyWithin(int states, double operations) {
    return 2 * Math.pow(states, 3) / 3 <= operations;
  }

  public boolean exceeds(double operations) {
    double left = operations;
    for (int index = 0; left >= 0 && index < components.count(); index++) {
      left -= operations(index, left);
    }
    return left < 0;
  }

  /** States that lead only to each other and to exits, and take no more than so many operations. */
  public BitSet tail(double operations) {
    BitSet tail = new BitSet();
    double left = operations;
    for (int index = 0; index < components.count(); index++) {
      double cost = leadsOnlyInto(tail, index) ? operations(index, left) : Double.POSITIVE_INFINITY;
      if (cost <= left) {
        left -= cost;
        for (int member : components.members(index)) {
          tail.set(member);
        }
      }
    }
    return tail;
  }

  private boolean leadsOnlyInto(BitSet tail, int index) {
    for (int state : components.members(index)) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        int target = pattern.target(e);
        if (target < problem.states() && !tail.get(target) && components.of(target) != index) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * A component's operations, or some number past the limit. Numbers with no cycle cost nothing.
   */
  private double operations(int index, double limit) {
    int size = components.size(index);
    if (size == 1) {
      int state = components.root(index);
      return constant ? 0 : 2.0 * (pattern.end(state) - pattern.start(state));
    }
    double formulae = 2 * multiplications(index, limit / 2, false);
    if (formulae <= limit || constant || parametricRows > Elimination.MAX_LINKED_ROWS) {
      return formulae;
    }
    // The constant rows go first, in plain numbers, and leave the others all linked.
    double linked = 2 * Math.pow(Math.min(size, parametricRows), 3) / 3 + (double) size * size;
    return linked > limit
        ? formulae
        : linked + 2 * multiplications(index, (limit - linked) / 2, true);
  }

  /**
   * The cost grows at least in proportion to the states, and as their square where it is seen to
   * grow far faster. So if that takes each of a few neighbourhoods past the limit, the whole need
   * not be tried.
   */
  private double multiplications(int index, double limit, boolean numbers) {
    int[] members = components.sortedMembers(index);
    double[] costs = new double[SAMPLES];
    for (int sample = FIRST_SAMPLE;
        Math.max(sample, 4 * FIRST_SAMPLE) < members.length / 4;
        sample *= 4) {
      double scale = (double) members.length / sample;
      boolean tooMuch = sample > FIRST_SAMPLE;
      for (int i = 0; i < SAMPLES; i++) {
        int[] near = around(members[(int) (members.length * (i + 1L) / (SAMPLES + 1))], sample);
        double cost = dryRun(near, limit / scale, numbers);
        tooMuch &= cost * scale * (cost > STEEP * costs[i] ? scale : 1) > limit;
        costs[i] = cost;
      }
      if (tooMuch) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return dryRun(members, limit, numbers);
  }

  /** So many states of a state's component, nearest first. */
  private int[] around(int centre, int count) {
    IntArrayList found = IntArrayList.of(centre);
    BitSet seen = States.of(centre);
    for (int i = 0; found.size() < count; i++) {
      for (int e = pattern.start(found.getInt(i)); e < pattern.end(found.getInt(i)); e++) {
        int target = pattern.target(e);
        if (target < problem.states()
            && !seen.get(target)
            && components.of(target) == components.of(centre)) {
          seen.set(target);
          found.add(target);
        }
      }
    }
    return Arrays.copyOf(found.elements(), count);
  }

  private double dryRun(int[] members, double limit, boolean numbers) {
    for (int i = 0; i < members.length; i++) {
      local[members[i]] = i + 1;
    }
    DryRun run = new DryRun(pattern, members, local);
    for (int member : members) {
      local[member] = 0;
    }
    return run.multiplications(limit, numbers, monitor);
  }
}
