package dev.fragmc.internal.algebra.incremental;

import java.util.function.Consumer;

/**
 * A program's first output in doubles, at a point that changes a little at a time. Each step is
 * always computed from its operands, so the value depends on the point alone. Not thread-safe.
 */
public final class TrackedDoubles {
  /**
   * While no step is larger, a partial product neither overflows nor magnifies an underflow much.
   */
  private static final double LARGE = 0x1p100;

  private final Instructions instructions;
  private final Cones cones;
  private final int output;
  private final double[] values;
  private final Changes changes;
  private final Consumer<int[]> repetition = this::repeat;
  private boolean mayBeLarge = true;

  /** Starts with 0 for every parameter. */
  public TrackedDoubles(Instructions instructions) {
    this.instructions = instructions;
    cones = instructions.cones();
    output = cones.program().output(0);
    values = instructions.newCells();
    changes = new Changes(cones);
  }

  public void set(int parameter, double value) {
    int leaf = cones.leaf(parameter);
    if (leaf >= 0 && Double.compare(values[leaf], value) != 0) {
      values[leaf] = value;
      mayBeLarge |= !(Math.abs(value) <= LARGE);
      changes.add(parameter);
    }
  }

  /** The value, or NaN where a step is so large that the order of a product may matter. */
  public double value() {
    changes.repeat(repetition);
    mayBeLarge = mayBeLarge && hasLarge();
    return mayBeLarge ? Double.NaN : values[output];
  }

  private void repeat(int[] steps) {
    mayBeLarge |= !(instructions.run(steps, values) <= LARGE);
  }

  private boolean hasLarge() {
    for (double value : values) {
      if (!(Math.abs(value) <= LARGE)) {
        return true;
      }
    }
    return false;
  }
}
