package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.DoubleBalls;
import dev.fragmc.internal.algebra.Program;

/**
 * A program's first output in {@link DoubleBalls}, at a point that changes a little at a time. The
 * value and its bound depend on the point alone. Not thread-safe.
 */
public final class TrackedBalls {
  private static final int WIDTH = DoubleBalls.WIDTH;

  private final Cones cones;
  private final Program program;
  private final double[] cells;
  private final Changes changes;
  private final int output;

  /** Starts with 0 for every parameter. */
  public TrackedBalls(Cones cones) {
    this.cones = cones;
    program = cones.program();
    changes = new Changes(cones);
    cells = new double[WIDTH * program.size()];
    output = WIDTH * program.output(0);
    for (int step = 0; step < program.size(); step++) {
      if (program.isConstant(step)) {
        DoubleBalls.set(cells, WIDTH * step, program.constant(step));
      }
    }
  }

  /** Sets a parameter to a valid decimal or fraction, whose nearest double is known. */
  public void set(int parameter, String text, double nearest) {
    int leaf = cones.leaf(parameter);
    if (leaf >= 0) {
      DoubleBalls.set(cells, WIDTH * leaf, text, nearest);
      changes.add(parameter);
    }
  }

  /** The value, or NaN unless it is proved to this share of itself before it is made a double. */
  public double value(double share) {
    changes.repeat(this::repeat);
    return DoubleBalls.isWithin(share, cells, output) ? cells[output] : Double.NaN;
  }

  /** How far the true value may be from the last {@link #value}. */
  public double error() {
    return DoubleBalls.error(cells, output);
  }

  private void repeat(int[] steps) {
    for (int step : steps) {
      DoubleBalls.apply(
          program.op(step),
          cells,
          WIDTH * program.left(step),
          cells,
          WIDTH * program.right(step),
          cells,
          WIDTH * step);
    }
  }
}
