package dev.fragmc.internal.numerics;

import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Recurrence} that can go on from one number of steps to the next. It follows in which
 * states the graph makes the value exactly 0 or 1, and records the values of one watched state, so
 * that fewer steps can be asked for too.
 */
public final class StepSeries {
  public static final byte ZERO = 0;
  public static final byte ONE = 1;
  public static final byte OTHER = 2;

  /** In place of a watched state. */
  public static final int NO_STATE = -1;

  private static final int MAX_RECORDED = 4_000_000;

  private final Recurrence recurrence;
  private final SparsePattern matrix;
  private final int[] following;
  private final int[] earning;
  private final int watched;
  private final DoubleArrayList record = new DoubleArrayList();
  private final IntArrayList recordedKinds = new IntArrayList();
  private byte[] kinds;
  private byte[] nextKinds;
  private boolean kindsFixed;
  private long taken;

  /**
   * Starts at a recurrence that has taken no step.
   *
   * @param earners the moving states that add something in every step
   * @param kinds which of {@link #ZERO}, {@link #ONE} and {@link #OTHER} each first value is
   */
  public StepSeries(
      Recurrence recurrence,
      SparsePattern matrix,
      BitSet moving,
      BitSet earners,
      byte[] kinds,
      int watched) {
    this.recurrence = recurrence;
    this.matrix = matrix;
    this.kinds = kinds;
    this.watched = watched;
    following = moving.stream().filter(state -> !earners.get(state)).toArray();
    earning = moving.stream().filter(earners::get).toArray();
    nextKinds = kinds.clone();
    observe();
  }

  public Recurrence recurrence() {
    return recurrence;
  }

  /** How many more steps it takes to have the values after so many, or -1 if they are gone. */
  public long stepsTo(long count) {
    if (count >= taken) {
      return isFixed() ? 0 : count - taken;
    }
    return count < recordedKinds.size() ? 0 : -1;
  }

  private boolean isFixed() {
    return kindsFixed && recurrence.isFixed();
  }

  public void advanceTo(long count, Monitor monitor) {
    while (taken < count && !isFixed()) {
      recurrence.advance(null, 1);
      kindsFixed = kindsFixed || !advanceKinds();
      taken++;
      observe();
      if (taken % recurrence.stepsPerReport() == 0) {
        monitor.progress(taken, count);
      }
    }
  }

  /** Whether any changed. */
  private boolean advanceKinds() {
    for (int state : earning) {
      nextKinds[state] = OTHER;
    }
    for (int state : following) {
      byte kind = kinds[matrix.target(matrix.start(state))];
      for (int e = matrix.start(state); kind != OTHER && e < matrix.end(state); e++) {
        kind = kinds[matrix.target(e)] == kind ? kind : OTHER;
      }
      nextKinds[state] = kind;
    }
    byte[] before = kinds;
    kinds = nextKinds;
    nextKinds = before;
    return !Arrays.equals(kinds, before);
  }

  private void observe() {
    if (watched != NO_STATE && record.size() < MAX_RECORDED) {
      for (double[] lane : recurrence.lanes()) {
        record.add(lane[recurrence.indexOf(watched)]);
      }
      recordedKinds.add(kinds[watched]);
    }
  }

  /** The kind of a moving state's value after a count that needs no more steps. */
  public byte kind(int state, long count) {
    return count >= taken ? kinds[state] : (byte) recordedKinds.getInt((int) count);
  }

  /** That value and its derivatives, as lanes of one entry. */
  public double[][] lanes(int state, long count) {
    double[][] all = recurrence.lanes();
    double[][] lanes = new double[all.length][1];
    for (int lane = 0; lane < all.length; lane++) {
      lanes[lane][0] =
          count >= taken
              ? all[lane][recurrence.indexOf(state)]
              : record.getDouble((int) count * all.length + lane);
    }
    return lanes;
  }

  /** About how many numbers it and its key hold. */
  private long weight() {
    return record.size()
        + 4L * recurrence.lanes().length * (matrix.rows() + matrix.entries())
        + 100;
  }

  /** The series that were used last, as many as fit into some tens of megabytes, or a few. */
  public static final class Store {
    private static final long MAX_WEIGHT = 8_000_000;
    private static final int ALWAYS_KEPT = 8;

    private final Map<Object, StepSeries> kept = new LinkedHashMap<>();
    private long weight;

    /** Lends a series, so that no other property advances it meanwhile. */
    public synchronized @Nullable StepSeries take(Object key) {
      StepSeries series = kept.remove(key);
      weight -= series == null ? 0 : series.weight();
      return series;
    }

    public synchronized void put(Object key, StepSeries series) {
      StepSeries replaced = kept.put(key, series);
      weight += series.weight() - (replaced == null ? 0 : replaced.weight());
      Iterator<StepSeries> oldest = kept.values().iterator();
      while (weight > MAX_WEIGHT && kept.size() > ALWAYS_KEPT) {
        weight -= oldest.next().weight();
        oldest.remove();
      }
    }
  }
}
