package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.incremental.Instructions;
import dev.fragmc.internal.algebra.incremental.TrackedDoubles;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Tracker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a point, and evaluates a formula there when it has changed. */
public final class PointTracker implements Tracker {
  private final Formula formula;
  private final double[] point;
  private final @Nullable TrackedDoubles steps;
  private boolean known;
  private double value;

  /**
   * With the formula's {@code instructions}, the whole of it is evaluated only where those give no
   * value.
   */
  public PointTracker(Formula formula, double[] start, @Nullable Instructions instructions) {
    this.formula = formula;
    point = start.clone();
    steps = instructions == null ? null : new TrackedDoubles(instructions);
    for (int i = 0; steps != null && i < point.length; i++) {
      steps.set(i, point[i]);
    }
  }

  @Override
  public void set(int parameter, double to) {
    known &= Double.compare(point[Objects.checkIndex(parameter, point.length)], to) == 0;
    point[parameter] = to;
    if (steps != null) {
      steps.set(parameter, to);
    }
  }

  @Override
  public double value() {
    if (!known) {
      double quick = steps == null ? Double.NaN : steps.value();
      value = Double.isNaN(quick) ? formula.evaluate(point) : quick;
      known = true;
    }
    return value;
  }
}
