package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.IntervalCells;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A core in which each state chooses its own parameters from a box. */
final class Relaxation {
  /** No row is given more vertices than 2 to this power, and all rows together about the next. */
  private static final int MOST_FOR_A_ROW = 10;

  private static final int MOST_IN_ALL = 24;

  final Core core;
  final SparsePattern pattern;
  final Labelling labelling;
  final Components components;

  /** The menu of each state. */
  final Menu[] menus;

  /** Where each state's choice starts, in an array of them all. */
  final int[] offsets;

  /** Each state's index among the sorted members of its component. */
  final int[] ranks;

  final int[][] members;
  final int longestChoice;
  private final List<Menu> distinct;

  Relaxation(Core core, Program labels, Monitor monitor) {
    this.core = core;
    pattern = core.pattern();
    labelling = new Labelling(labels, core.weights());
    menus = new Menu[core.states()];
    offsets = new int[menus.length + 1];
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(pattern.entries());
    int most = Math.max(3, Math.min(MOST_FOR_A_ROW, MOST_IN_ALL - bits));
    Map<IntArrayList, Menu> known = new LinkedHashMap<>();
    int[] rewards = core.rewards();
    for (int state = 0; state < menus.length; state++) {
      if (state % 1024 == 0) {
        monitor.check();
      }
      int weights = pattern.end(state) - pattern.start(state);
      IntArrayList row = new IntArrayList(core.weights(), pattern.start(state), weights);
      if (rewards != null) {
        row.add(rewards[state]);
      }
      menus[state] =
          known.computeIfAbsent(row, k -> Menu.of(labelling, k.toIntArray(), weights, most));
      offsets[state + 1] = offsets[state] + menus[state].size();
    }
    labelling.layOut();
    distinct = List.copyOf(known.values());
    longestChoice = distinct.stream().mapToInt(Menu::size).max().orElse(0);
    components = core.isAverage() ? Components.one(menus.length) : new Components(pattern);
    members = new int[components.count()][];
    ranks = new int[menus.length];
    for (int index = 0; index < members.length; index++) {
      members[index] = components.sortedMembers(index);
      for (int i = 0; i < members[index].length; i++) {
        ranks[members[index][i]] = i;
      }
    }
  }

  /** Moves to a box, and says whether it may have a point at which no weight is negative. */
  boolean moveTo(Enclosure[] box) {
    if (!labelling.moveTo(box)) {
      return false;
    }
    distinct.forEach(Menu::move);
    return true;
  }

  boolean isInside(int target, int component) {
    return target < menus.length && components.of(target) == component;
  }

  /** The most that a state's reward can be, times a factor of 1, -1 or 0. */
  double mostReward(int state, double factor) {
    int[] rewards = core.rewards();
    if (rewards == null || factor == 0) {
      return 0;
    }
    IntervalCells ranges = labelling.cells();
    return factor > 0 ? ranges.high(rewards[state]) : -ranges.low(rewards[state]);
  }

  /** What is known of a result with no system solved. */
  Enclosure trivial(int result) {
    if (result < core.wantedExits()) {
      return new Enclosure(0, 1);
    }
    double gain = Double.NEGATIVE_INFINITY;
    double loss = Double.NEGATIVE_INFINITY;
    for (int state = 0; state < menus.length; state++) {
      gain = Math.max(gain, mostReward(state, 1));
      loss = Math.max(loss, mostReward(state, -1));
    }
    return core.isAverage()
        ? new Enclosure(-loss, gain)
        : new Enclosure(
            loss <= 0 ? 0 : Double.NEGATIVE_INFINITY, gain <= 0 ? 0 : Double.POSITIVE_INFINITY);
  }

  /** The nominal nanoseconds of all choices so far. */
  long work() {
    long work = 0;
    for (Menu menu : distinct) {
      work += menu.work();
    }
    return work;
  }
}
