package dev.fragmc.internal.logic.paths;

import java.util.BitSet;
import java.util.List;

/** The measures whose meaning depends on whether time is discrete or continuous. */
public interface TimedMeasures {
  int[] next(BitSet goal, List<Interval> bounds, BitSet needed);

  int[] until(Until until, List<Interval> bounds, BitSet needed);

  int[] rewardAt(int[] rewards, Interval time, BitSet needed);

  int[] rewardDuring(int[] rewards, Interval time, BitSet needed);
}
