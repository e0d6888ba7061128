package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The move nearest to a wanted one that stays within ends and raises each row by what it needs. It
 * climbs the dual, row by row (Hildreth 1957), with Newton steps where rows share axes.
 */
final class Projection {
  private static final int ROUNDS = 60;
  private static final long MOST_WORK = 300_000_000;
  private static final double RIDGE = 1e-13;
  private static final int CONJUGATE_STEPS = 1000;

  private final List<Row> rows;
  private final double[] needs;
  private final double[] metric;
  private final double[] from;
  private final double[] wanted;
  private final Ends ends;
  private final Meter meter;

  /** The move before it is cut to the ends. */
  private final double[] raw;

  private final double[] multipliers;
  private int[] pressed = {};
  private double[] free = {};
  private boolean met;

  /** The metric says how readily each coordinate gives way; with 0 it does not. */
  Projection(
      double[] from,
      double[] wanted,
      Ends ends,
      double[] metric,
      List<Row> rows,
      double[] needs,
      Meter meter) {
    this.meter = meter;
    this.from = from;
    this.wanted = wanted;
    this.ends = ends;
    this.metric = metric;
    this.rows = rows;
    this.needs = needs;
    raw = wanted.clone();
    multipliers = new double[rows.size()];
    long limit = meter.work() + MOST_WORK;
    for (int round = 0; round < ROUNDS && sweep() && meter.work() < limit; round++) {
      // A ridge lets the first steps pass many kinks at once.
      double ridge = Math.max(RIDGE, Math.pow(0.3, round));
      boolean again = round > 0;
      while (again && meter.work() < limit) {
        again = newtonStep(ridge);
      }
    }
    findFace();
  }

  /** Whether all rows got what they need. */
  boolean isMet() {
    return met;
  }

  double multiplier(int row) {
    return multipliers[row];
  }

  /** Where the move leads. */
  double[] place() {
    double[] place = new double[raw.length];
    for (int axis = 0; axis < place.length; axis++) {
      double low = ends.lows()[axis];
      double high = ends.highs()[axis];
      double moved = Math.max(low, Math.min(high, from[axis] + raw[axis]));
      place[axis] =
          raw[axis] <= low - from[axis] ? low : raw[axis] >= high - from[axis] ? high : moved;
    }
    return place;
  }

  private double cut(int axis, double move) {
    double least = ends.lows()[axis] - from[axis];
    double most = ends.highs()[axis] - from[axis];
    return move < least ? least : move > most ? most : move;
  }

  /** The row's rise if it were pushed further. */
  private double rise(Row row, double push) {
    double sum = 0;
    for (int k = 0; k < row.axes().length; k++) {
      int axis = row.axes()[k];
      sum += row.slopes()[k] * cut(axis, raw[axis] + push * metric[axis] * row.slopes()[k]);
    }
    meter.charge(10 + 4L * row.axes().length);
    return sum;
  }

  /** Whether anything changed. */
  private boolean sweep() {
    boolean changed = false;
    met = true;
    for (int j = 0; j < needs.length; j++) {
      Row row = rows.get(j);
      double lack = needs[j] - rise(row, 0);
      if ((lack > 0 || multipliers[j] > 0) && Math.abs(lack) > noise(row)) {
        double push = push(row, needs[j], lack > 0 ? Double.POSITIVE_INFINITY : -multipliers[j]);
        multipliers[j] += push;
        changed |= push != 0;
        met = false;
      }
    }
    return changed;
  }

  private double noise(Row row) {
    double sum = 0;
    for (int k = 0; k < row.axes().length; k++) {
      int axis = row.axes()[k];
      double move = cut(axis, raw[axis]);
      double blur =
          1e-12 * Math.abs(move) + (move == raw[axis] ? 2e-15 * Math.abs(wanted[axis]) : 0);
      sum += Math.abs(row.slopes()[k]) * blur;
    }
    return Row.HAIR / 16 * row.size() + sum;
  }

  /** Pushes along a row, at most to a limit of either sign, until it has risen by its need. */
  private double push(Row row, double need, double limit) {
    double sign = Math.signum(limit);
    double[] kinks = new double[2 * row.axes().length + 1];
    int count = 1;
    for (int k = 0; k < 2 * row.axes().length; k++) {
      int axis = row.axes()[k / 2];
      double end = k % 2 == 0 ? ends.lows()[axis] : ends.highs()[axis];
      double kink = (end - from[axis] - raw[axis]) / (sign * metric[axis] * row.slopes()[k / 2]);
      if (kink > 0 && kink < Double.POSITIVE_INFINITY) {
        kinks[count++] = kink;
      }
    }
    Arrays.sort(kinks, 0, count);
    meter.charge(40L * count);
    int below = 0;
    int above = count;
    while (above - below > 1) {
      int middle = (below + above) / 2;
      if (sign * (need - rise(row, sign * kinks[middle])) > 0) {
        below = middle;
      } else {
        above = middle;
      }
    }
    double length = kinks[below];
    if (above < count) {
      double low = rise(row, sign * length);
      double share = (need - low) / (rise(row, sign * kinks[above]) - low);
      length += share > 0 ? share * (kinks[above] - length) : 0;
    } else if (Double.isFinite(limit)) {
      length = Math.abs(limit);
    }
    double push = sign * Math.min(length, Math.abs(limit));
    for (int k = 0; k < row.axes().length; k++) {
      raw[row.axes()[k]] += push * metric[row.axes()[k]] * row.slopes()[k];
    }
    return push;
  }

  private void findFace() {
    pressed = IntStream.range(0, needs.length).filter(j -> multipliers[j] > 0).toArray();
    free = new double[raw.length];
    for (int axis = 0; axis < raw.length; axis++) {
      free[axis] = cut(axis, raw[axis]) == raw[axis] ? metric[axis] : 0;
    }
    meter.charge(200 + 8L * raw.length);
  }

  /**
   * Pushes along the sum of the pressed rows that would meet them all at once; true if that
   * released one of them.
   */
  private boolean newtonStep(double ridge) {
    findFace();
    double[] lacks = new double[pressed.length];
    Arrays.setAll(lacks, p -> needs[pressed[p]] - rise(rows.get(pressed[p]), 0));
    double[] shares = solve(lacks, ridge, 1e-12);
    double need = 0;
    double limit = Double.POSITIVE_INFINITY;
    int released = -1;
    for (int p = 0; p < shares.length; p++) {
      need += shares[p] * needs[pressed[p]];
      if (shares[p] < 0 && -multipliers[pressed[p]] / shares[p] < limit) {
        limit = -multipliers[pressed[p]] / shares[p];
        released = pressed[p];
      }
    }
    if (!Double.isFinite(need)) {
      return false;
    }
    Row sum = new Row(IntStream.range(0, raw.length).toArray(), combined(shares), 0, 0, 0);
    double push = push(sum, need, limit);
    for (int p = 0; p < shares.length; p++) {
      multipliers[pressed[p]] = Math.max(0, multipliers[pressed[p]] + push * shares[p]);
    }
    if (push == limit) {
      multipliers[released] = 0;
    }
    return push == limit;
  }

  private double[] combined(double[] shares) {
    double[] sum = new double[raw.length];
    for (int p = 0; p < shares.length; p++) {
      rows.get(pressed[p]).addTo(sum, shares[p]);
      meter.charge(20 + 4L * rows.get(pressed[p]).axes().length);
    }
    meter.charge(2L * sum.length);
    return sum;
  }

  /** The multiples of the pressed rows that raise them by so much, by conjugate gradients. */
  private double[] solve(double[] rises, double ridge, double squaredError) {
    double[] norms = new double[rises.length];
    for (int p = 0; p < norms.length; p++) {
      Row row = rows.get(pressed[p]);
      for (int k = 0; k < row.axes().length; k++) {
        norms[p] += free[row.axes()[k]] * row.slopes()[k] * row.slopes()[k];
      }
    }
    double[] shares = new double[rises.length];
    double[] rest = rises.clone();
    double[] way = new double[rises.length];
    double[] scaled = new double[rises.length];
    double first = 0;
    double last = 1;
    for (int step = 0; step < Math.min(CONJUGATE_STEPS, 2 * rises.length + 1); step++) {
      Arrays.setAll(scaled, p -> norms[p] > 0 ? rest[p] / norms[p] : 0);
      double size = Vectors.dot(scaled, rest);
      first = Math.max(first, size);
      if (!(size > squaredError * first)) {
        break;
      }
      double kept = size / last;
      Arrays.setAll(way, p -> scaled[p] + kept * way[p]);
      double[] move = Vectors.products(free, combined(way));
      // The ridge is for rows that depend on each other.
      Arrays.setAll(scaled, p -> rows.get(pressed[p]).times(move) + ridge * norms[p] * way[p]);
      double length = size / Vectors.dot(way, scaled);
      Vectors.addMultiple(shares, length, way);
      Vectors.addMultiple(rest, -length, scaled);
      last = size;
    }
    return shares;
  }

  /** The part of a move that runs along the ends and rows which this one presses on. */
  double[] along(double[] move) {
    double[] part = new double[move.length];
    for (int axis = 0; axis < part.length; axis++) {
      part[axis] = free[axis] > 0 ? move[axis] : 0;
    }
    if (pressed.length > 0) {
      double[] rises = new double[pressed.length];
      Arrays.setAll(rises, p -> rows.get(pressed[p]).times(part));
      Vectors.addMultiple(part, -1, Vectors.products(free, combined(solve(rises, RIDGE, 1e-24))));
    }
    meter.charge(30 + 3L * part.length);
    return part;
  }
}
