package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Program;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Keeps {@link Enclosures} up to date, and tells which outputs a change reaches. Not thread-safe.
 */
public final class TrackedEnclosures {
  private final Enclosures enclosures;
  private final IntConsumer reached;
  private final Cones cones;
  private final Changes changes;

  // The outputs of each step, as linked lists that end in -1.
  private final int[] firstOutputs;
  private final int[] nextOutputs;

  /** Takes over the program's enclosures, which have been evaluated at some point. */
  public TrackedEnclosures(Program program, Enclosures enclosures, IntConsumer reached) {
    this.enclosures = enclosures;
    this.reached = reached;
    cones = new Cones(program);
    changes = new Changes(cones);
    firstOutputs = new int[program.size()];
    Arrays.fill(firstOutputs, -1);
    nextOutputs = new int[program.outputCount()];
    for (int output = 0; output < nextOutputs.length; output++) {
      nextOutputs[output] = firstOutputs[program.output(output)];
      firstOutputs[program.output(output)] = output;
    }
  }

  public void set(int parameter, double nearest) {
    int leaf = cones.leaf(parameter);
    if (leaf >= 0) {
      enclosures.move(leaf, nearest);
      changes.add(parameter);
      report(leaf);
    }
  }

  /** Computes what depends on the parameters that were set. */
  public void update() {
    changes.repeat(
        steps -> {
          for (int step : steps) {
            enclosures.repeat(step);
            report(step);
          }
        });
  }

  private void report(int step) {
    for (int output = firstOutputs[step]; output >= 0; output = nextOutputs[output]) {
      reached.accept(output);
    }
  }
}
