package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Takes a walk on values that can be compared exactly, such as nodes. It visits only states with a
 * successor that changed, skips whole periods, and turns to {@link Layers} if the work mounts up.
 */
final class Propagation {
  /**
   * Until so many transitions are read, all states are kept up to date. That gives the circuit the
   * most nodes to find a short equal among.
   */
  private static final long WORK_BEFORE_LAYERS = 1_000_000;

  /** What a step does. */
  interface Rule {
    /** A state's next value, which depends only on those of its successors. */
    long next(int state, long[] values);

    /** Hears of each step that changed something, and of the transitions read so far. */
    default void taken(long steps, long work) {}
  }

  private final Walk walk;
  private final Matrix matrix;
  private final Rule rule;
  private final long[] values;
  private final int[] everyMoving;
  private final long[] fresh;
  private final boolean[] listed;
  private final IntArrayList changed = new IntArrayList();
  private long[] remembered;
  private int differences;
  private long steps;
  private long work;

  private Propagation(Walk walk, long[] values, Rule rule) {
    this.walk = walk;
    this.values = values;
    this.rule = rule;
    matrix = walk.matrix();
    everyMoving = walk.moving().stream().toArray();
    fresh = new long[everyMoving.length];
    listed = new boolean[values.length];
    remembered = values.clone();
  }

  /** Replaces the first values by the last, which are right in the needed states. */
  static void run(Walk walk, long[] values, Rule rule) {
    new Propagation(walk, values, rule).run();
  }

  private void run() {
    boolean layersTried = false;
    long rememberedAt = 0;
    for (long left = walk.count(); left > 0; ) {
      if (!layersTried && work > WORK_BEFORE_LAYERS) {
        layersTried = true;
        Layers layers = Layers.of(walk);
        if (layers != null) {
          for (int depth = (int) Math.min(left, layers.depth()) - 1; depth >= 0; depth--) {
            update(layers.at(depth));
          }
          return;
        }
      }
      update(steps == 0 ? everyMoving : affected());
      left--;
      // Brent's search for a cycle: compare with the values at the last power of two.
      if (changed.isEmpty()) {
        return;
      } else if (differences == 0) {
        left %= steps - rememberedAt;
      } else if (Long.bitCount(steps) == 1) {
        remembered = values.clone();
        rememberedAt = steps;
        differences = 0;
      }
    }
  }

  private void update(int[] states) {
    for (int i = 0; i < states.length; i++) {
      fresh[i] = rule.next(states[i], values);
      work += matrix.end(states[i]) - matrix.start(states[i]);
    }
    changed.clear();
    for (int i = 0; i < states.length; i++) {
      int state = states[i];
      if (values[state] != fresh[i]) {
        differences +=
            (values[state] == remembered[state] ? 1 : 0) - (fresh[i] == remembered[state] ? 1 : 0);
        values[state] = fresh[i];
        changed.add(state);
      }
    }
    steps++;
    if (!changed.isEmpty()) {
      rule.taken(steps, work);
    }
    walk.context().monitor().progress(steps, walk.count());
  }

  /** The moving states with a successor that changed, in order; or all, if that is as quick. */
  private int[] affected() {
    if (changed.size() > everyMoving.length / 8) {
      return everyMoving;
    }
    Matrix predecessors = walk.context().chain().predecessors();
    IntArrayList found = new IntArrayList();
    for (int i = 0; i < changed.size(); i++) {
      int state = changed.getInt(i);
      for (int e = predecessors.start(state); e < predecessors.end(state); e++) {
        int source = predecessors.target(e);
        if (!listed[source] && walk.moving().get(source)) {
          listed[source] = true;
          found.add(source);
        }
      }
    }
    int[] states = found.toIntArray();
    for (int state : states) {
      listed[state] = false;
    }
    Arrays.sort(states);
    return states;
  }
}
