package dev.fragmc.internal.numerics.uniformisation;

import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.numerics.Recurrence;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of a uniformised chain after 0, 1, 2, ... steps, in some watched states. They do not
 * depend on the time bound, so for one state they are recorded, and a sweep over time replays them.
 */
public final class Iterates {
  private static final int MAX_RECORDED = 4_000_000;
  private static final int STEPS_PER_REVIEW = 64;

  /** Only a run this long repays the second iteration that shows when all paths are absorbed. */
  private static final int LONG_RUN = 20_000;

  private final Generator generator;
  private final double rate;
  private final Recurrence recurrence;
  private final int[] watched;
  private final DoubleSummaryStatistics resting;
  private final double spread;
  private final double largest;
  private final boolean nonNegative;
  private final DoubleArrayList record = new DoubleArrayList();
  private final DoubleArrayList reviews = new DoubleArrayList();
  private final double[] values;
  private @Nullable Recurrence unabsorbed;
  private long taken;
  private double drift;

  public Iterates(Generator generator, BitSet states) {
    this.generator = generator;
    rate = generator.uniformRate();
    recurrence = generator.uniformised(rate);
    watched = states.stream().map(recurrence::indexOf).toArray();
    values = new double[generator.rates().length * watched.length];
    BitSet touched = generator.matrix().reachable(generator.moving(), generator.moving());
    resting =
        touched.stream()
            .filter(state -> !generator.moving().get(state))
            .mapToDouble(state -> generator.start()[0][state])
            .summaryStatistics();
    DoubleSummaryStatistics all =
        touched.stream().mapToDouble(state -> generator.start()[0][state]).summaryStatistics();
    spread = all.getMax() - all.getMin();
    largest = Math.max(Math.abs(all.getMin()), Math.abs(all.getMax()));
    nonNegative = all.getMin() >= 0;
    drift = spread;
    observe();
  }

  public double rate() {
    return rate;
  }

  /** No value at any step is larger in size. */
  public double largest() {
    return largest;
  }

  /** If so, nothing cancels, and rounding errors are relative to each value. */
  public boolean isNonNegative() {
    return nonNegative;
  }

  public Recurrence recurrence() {
    return recurrence;
  }

  public boolean canReplay() {
    return record.size() == (taken + 1) * values.length;
  }

  /** How many steps have been taken, and can be replayed. */
  public long recorded() {
    return canReplay() ? taken : 0;
  }

  /** Whether there is room to record so many steps. */
  public boolean canRecord(double steps) {
    return watched.length == 1 && steps * values.length < MAX_RECORDED;
  }

  /** The watched values after k steps, lane after lane. Unless replayed, k must not go down. */
  public double[] after(long k, @Nullable Workers helpers, int slices) {
    while (taken < k) {
      recurrence.advance(helpers, slices);
      taken++;
      review(helpers, slices);
      observe();
    }
    if (canReplay()) {
      record.getElements((int) k * values.length, values, 0, values.length);
    }
    return values;
  }

  /** No value after more than k steps is further than this from that after k. */
  public double drift(long k) {
    return !canReplay()
        ? drift
        : k < STEPS_PER_REVIEW ? spread : reviews.getDouble((int) (k / STEPS_PER_REVIEW) - 1);
  }

  private void observe() {
    for (int lane = 0; lane * watched.length < values.length; lane++) {
      double[] all = recurrence.lanes()[lane];
      for (int i = 0; i < watched.length; i++) {
        values[lane * watched.length + i] = all[watched[i]];
      }
    }
    if (watched.length == 1 && record.size() < MAX_RECORDED) {
      record.addElements(record.size(), values);
    }
  }

  /**
   * Two sound reasons why later values stay close. Each is a mean of today's, so it lies between
   * their least and greatest; and only paths that are not yet absorbed can still change anything.
   * That successive values are close is no such reason, and would be wrong on stiff chains.
   */
  private void review(@Nullable Workers helpers, int slices) {
    if (taken == LONG_RUN && resting.getCount() > 0) {
      unabsorbed =
          generator
              .from(
                  IntStream.range(0, generator.matrix().rows())
                      .mapToDouble(state -> generator.moving().get(state) ? 1 : 0)
                      .toArray())
              .uniformised(rate);
    } else if (unabsorbed != null) {
      unabsorbed.advance(helpers, slices);
    }
    if (taken % STEPS_PER_REVIEW == 0) {
      double least = resting.getMin();
      double greatest = resting.getMax();
      for (double value : recurrence.lanes()[0]) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
      drift =
          Math.min(
              greatest - least,
              unabsorbed == null
                  ? spread
                  : spread * Arrays.stream(unabsorbed.lanes()[0]).max().orElse(0));
      if (record.size() < MAX_RECORDED) {
        reviews.add(drift);
      }
    }
  }
}
