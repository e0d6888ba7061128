package dev.fragmc.internal.checker;

import dev.fragmc.internal.language.explore.StateLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Names sets of states by the values of variables that they share, as an expression. */
final class SharedValues implements Function<int[], String> {
  /** A longer name would tell nothing at a glance. */
  private static final int MAX_VARIABLES = 4;

  private final StateLayout layout;
  private final IntFunction<long[]> packed;
  private final int[] all;
  private final Extent whole;
  private final Map<Integer, long[]> sortedValues = new HashMap<>();

  /** The least and the greatest value of each variable. */
  private record Extent(long[] lows, long[] highs) {}

  /** A variable whose range is narrower than among all states, and how many lie in that range. */
  private record Trait(int variable, long low, long high, int holders) {}

  /** Tells sets of states from the rest of {@code all}; {@code packed} reads a state. */
  SharedValues(StateLayout layout, IntFunction<long[]> packed, int[] all) {
    this.layout = layout;
    this.packed = packed;
    this.all = all;
    whole = extentOf(all);
  }

  /**
   * One trait that these states alone have; else the rarest values that they share; else their
   * narrowest range. It is empty if they have none of these.
   */
  @Override
  public String apply(int[] states) {
    Extent own = extentOf(states);
    List<Trait> values = new ArrayList<>();
    Trait range = null;
    for (int variable = 0; variable < own.lows.length; variable++) {
      long low = own.lows[variable];
      long high = own.highs[variable];
      if (low == whole.lows[variable] && high == whole.highs[variable]) {
        continue;
      }
      Trait trait =
          new Trait(variable, low, high, below(variable, high + 1) - below(variable, low));
      if (low == high && trait.holders == states.length) {
        return text(trait, states[0]);
      }
      if (low == high) {
        values.add(trait);
      } else if (range == null || trait.holders < range.holders) {
        range = trait;
      }
    }
    if (range != null && (values.isEmpty() || range.holders == states.length)) {
      return text(range, states[0]);
    }
    while (values.size() > MAX_VARIABLES) {
      values.remove(Collections.max(values, Comparator.comparingInt(Trait::holders)));
    }
    StringJoiner name = new StringJoiner(" & ");
    for (Trait trait : values) {
      name.add(text(trait, states[0]));
    }
    return name.toString();
  }

  private String text(Trait trait, int member) {
    if (trait.low == trait.high) {
      return layout.describe(packed.apply(member), trait.variable);
    }
    String name = layout.variables().get(trait.variable).name();
    StringJoiner bounds = new StringJoiner(" & ");
    if (trait.low > whole.lows[trait.variable]) {
      bounds.add(name + ">=" + trait.low);
    }
    if (trait.high < whole.highs[trait.variable]) {
      bounds.add(name + "<=" + trait.high);
    }
    return bounds.toString();
  }

  private Extent extentOf(int[] states) {
    Extent extent =
        new Extent(new long[layout.variables().size()], new long[layout.variables().size()]);
    Arrays.fill(extent.lows, Long.MAX_VALUE);
    Arrays.fill(extent.highs, Long.MIN_VALUE);
    for (int state : states) {
      long[] values = packed.apply(state);
      for (int variable = 0; variable < extent.lows.length; variable++) {
        long value = layout.value(values, variable);
        extent.lows[variable] = Math.min(extent.lows[variable], value);
        extent.highs[variable] = Math.max(extent.highs[variable], value);
      }
    }
    return extent;
  }

  /** How many of all the states have a smaller value. */
  private int below(int variable, long value) {
    long[] sorted = sortedValues.get(variable);
    if (sorted == null) {
      // Doubled, so that the odd number before a value is never found, and gives its first place.
      sorted = new long[all.length];
      for (int i = 0; i < all.length; i++) {
        sorted[i] = 2 * (layout.value(packed.apply(all[i]), variable) - whole.lows[variable]);
      }
      Arrays.sort(sorted);
      sortedValues.put(variable, sorted);
    }
    return -1 - Arrays.binarySearch(sorted, 2 * (value - whole.lows[variable]) - 1);
  }
}
