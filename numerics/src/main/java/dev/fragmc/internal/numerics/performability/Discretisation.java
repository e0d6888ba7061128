package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.numerics.Recurrence;

/**
 * Tijms and Veldman (2000): time passes in steps short enough for one jump each, and the budget is
 * a grid. Interpolating on that grid lifts their need for whole rewards. The error falls with the
 * step.
 */
public final class Discretisation {
  /** However low the resolution, a step holds no more than this share of a mean delay. */
  private static final double MAX_JUMP_PROBABILITY = 0.1;

  private Discretisation() {}

  public static double[] solve(Task task) {
    int cells = task.resolution();
    long count =
        (long)
            Math.max(
                cells,
                Math.ceil(task.generator().uniformRate() * task.time() / MAX_JUMP_PROBABILITY));
    double step = task.time() / count;
    Recurrence steps = task.generator().uniformised(1 / step);
    // By the budget that is left. Cell 0 stands for a budget overspent.
    double[][] values = task.vectors(cells + 1.0);
    double[][] jumped = task.vectors(cells + 1.0);
    for (long n = 0; n < count; n++) {
      task.monitor().progress(n, count);
      for (int cell = 1; cell <= cells; cell++) {
        steps.apply(values[cell], jumped[cell]);
      }
      for (int i = 0; i < task.rewards().length; i++) {
        double spent = Math.min(cells, task.rewards()[i] * step * cells / task.budget());
        int whole = (int) spent;
        for (int cell = 1; cell <= cells; cell++) {
          values[cell][i] =
              (1 - (spent - whole)) * jumped[Math.max(0, cell - whole)][i]
                  + (spent - whole) * jumped[Math.max(0, cell - whole - 1)][i];
        }
      }
    }
    return values[cells];
  }
}
