package dev.fragmc.internal.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.common.Monitor;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class StepSeriesTest {
  /** State 0 goes to 1, which stays or reaches the goal 2 with equal chances. */
  private static StepSeries series(int watched) {
    SparsePattern pattern = new SparsePattern(3, new int[] {0, 1, 3, 4}, new int[] {1, 1, 2, 2});
    BitSet moving = BitSet.valueOf(new long[] {0b11});
    Recurrence recurrence =
        new Recurrence(
            pattern,
            moving,
            new double[][] {{1, 0.5, 0.5, 1}},
            null,
            new double[][] {{0, 0, 1}},
            null);
    return new StepSeries(
        recurrence,
        pattern,
        moving,
        new BitSet(),
        new byte[] {StepSeries.ZERO, StepSeries.ZERO, StepSeries.ONE},
        watched);
  }

  @Test
  void itGoesOnAndReplaysTheWatchedState() {
    StepSeries series = series(0);
    series.advanceTo(10, Monitor.silent());
    assertEquals(2, series.stepsTo(12));
    assertEquals(0, series.stepsTo(3));
    assertEquals(0.75, series.lanes(0, 3)[0][0]);
    assertEquals(1 - 0x1p-9, series.lanes(0, 10)[0][0]);
    assertEquals(StepSeries.ZERO, series.kind(0, 1));
    assertEquals(StepSeries.OTHER, series.kind(0, 2));
  }

  @Test
  void aValueThatRoundsToOneIsNotCertain() {
    StepSeries series = series(StepSeries.NO_STATE);
    series.advanceTo(1000, Monitor.silent());
    assertEquals(1, series.lanes(0, 1000)[0][0]);
    assertEquals(StepSeries.OTHER, series.kind(0, 1000));
    assertEquals(-1, series.stepsTo(3));
  }
}
