package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The moving states that paths from the needed ones can be in after exactly 0, 1, 2, ... steps. A
 * step back has only to visit its layer, which in a chain with a counter is a handful of states.
 */
final class Layers {
  private static final int MAX_MEMBERS = 8_000_000;

  /** A longer walk has layers only if they run out, as they do without cycles. */
  private static final int MAX_CYCLIC_DEPTH = 1_000_000;

  /** Layers are of use if they hold at most one state in so many, after the first few. */
  private static final int SPARSITY = 8;

  private final IntArrayList members = new IntArrayList();
  private final IntArrayList starts = IntArrayList.of(0);

  private Layers() {}

  /** The layers of a walk, or null if they are too full to be of use. */
  static @Nullable Layers of(Walk walk) {
    Matrix matrix = walk.matrix();
    BitSet moving = walk.moving();
    long states = moving.cardinality();
    Layers layers = new Layers();
    IntArrayList members = layers.members;
    States.both(walk.needed(), moving).stream().forEach(members::add);
    int[] lastSeen = new int[matrix.rows()];
    int next = 0;
    for (int depth = 1; next < members.size(); depth++) {
      int end = members.size();
      if (end > Math.min(MAX_MEMBERS, states + depth * states / SPARSITY)
          || (depth > states && walk.count() > MAX_CYCLIC_DEPTH)) {
        return null;
      }
      layers.starts.add(end);
      for (; next < end && depth < walk.count(); next++) {
        int state = members.getInt(next);
        for (int e = matrix.start(state); e < matrix.end(state); e++) {
          int target = matrix.target(e);
          if (lastSeen[target] != depth && moving.get(target)) {
            lastSeen[target] = depth;
            members.add(target);
          }
        }
        if (next % 1024 == 0) {
          walk.context().monitor().check();
        }
      }
      next = end;
    }
    return layers;
  }

  /** How many layers there are. Later ones are empty, or beyond the walk. */
  int depth() {
    return starts.size() - 1;
  }

  int[] at(int depth) {
    return Arrays.copyOfRange(members.elements(), starts.getInt(depth), starts.getInt(depth + 1));
  }
}
