package dev.fragmc.internal.algebra.incremental;

import java.util.function.Consumer;

/** The parameters that changed since a program was last evaluated. Not thread-safe. */
public final class Changes {
  private final Cones cones;
  private final int[] changed;
  private final boolean[] listed;
  private int count;
  private boolean everything = true;

  /** At first, everything is to be evaluated. */
  public Changes(Cones cones) {
    this.cones = cones;
    changed = new int[cones.program().parameters().size()];
    listed = new boolean[changed.length];
  }

  public void add(int parameter) {
    if (!listed[parameter]) {
      listed[parameter] = true;
      changed[count++] = parameter;
    }
  }

  /**
   * Hands over lists of operations to repeat, and forgets the changes. One cone after another will
   * do: the last that holds a step finds its operands up to date.
   */
  public void repeat(Consumer<int[]> steps) {
    long work = 0;
    for (int i = 0; i < count; i++) {
      listed[changed[i]] = false;
      work += everything ? 0 : cones.of(changed[i]).length;
      everything |= work > cones.all().length;
    }
    if (everything) {
      steps.accept(cones.all());
    }
    for (int i = 0; !everything && i < count; i++) {
      steps.accept(cones.of(changed[i]));
    }
    count = 0;
    everything = false;
  }
}
