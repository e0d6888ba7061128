package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** For each parameter of a program, its cone: the operations that depend on it. Thread-safe. */
public final class Cones {
  /** Repeating a step alone costs about as much as this many in a pass over all. */
  private static final int OVERHEAD = 6;

  /** The lists that are kept take at most a sixteenth of the heap. */
  private static final long MAX_KEPT_STEPS = Runtime.getRuntime().maxMemory() / 64;

  /** Rebalancing takes some hundred bytes a step. */
  private static final long MAX_STEPS = Runtime.getRuntime().maxMemory() / 1000;

  private static final int SAMPLES = 32;
  private static final int[] NONE = {};

  private final Program program;
  private final BitSet skipped;
  private final int[] leaves;
  private final int[] starts;
  private final int[] users;
  private final int[] all;
  private final AtomicReferenceArray<int[]> kept;
  private final BitSet reached = new BitSet();
  private long keptSteps;

  public Cones(Program program) {
    this(program, new BitSet());
  }

  /** Cones that leave some operations out, as their users do their work. */
  Cones(Program program, BitSet skipped) {
    this.program = program;
    this.skipped = skipped;
    leaves = new int[program.parameters().size()];
    Arrays.fill(leaves, -1);
    kept = new AtomicReferenceArray<>(leaves.length);
    starts = new int[program.size() + 1];
    for (int step = 0; step < program.size(); step++) {
      if (program.isOperation(step)) {

        starts[program.left(step)]++;
        starts[program.right(step)]++;
      } else if (program.isParameter(step)) {
        leaves[program.left(step)] = step;
      }
    }
    for (int step = 0; step < program.size(); step++) {
      starts[step + 1] += starts[step];
    }
    users = new int[2 * program.operations()];
    IntArrayList operations = new IntArrayList(program.operations());
    for (int step = 0; step < program.size(); step++) {
      if (program.isOperation(step)) {
        users[--starts[program.left(step)]] = step;
        users[--starts[program.right(step)]] = step;
        if (!skipped.get(step)) {
          operations.add(step);
        }
      }
    }
    all = operations.toIntArray();
  }

  /**
   * The cones of a program's first output, after rebalancing if that shrinks them. It is empty if
   * they stay so large that a full evaluation is as quick.
   */
  public static Optional<Cones> ifSmall(Program program, Monitor monitor) {
    if (program.usedParameters().cardinality() < 2 * OVERHEAD || program.size() > MAX_STEPS) {
      return Optional.empty();
    }
    Cones plain = new Cones(program);
    Cones balanced = new Cones(Rebalancing.of(Divisors.untied(program, monitor), monitor));
    double plainSize = plain.meanSize();
    double balancedSize = balanced.meanSize();
    return OVERHEAD * Math.min(plainSize, balancedSize) > program.operations()
        ? Optional.empty()
        : Optional.of(balancedSize < plainSize ? balanced : plain);
  }

  private double meanSize() {
    int[] used = program.usedParameters().stream().toArray();
    Random draws = new Random(used.length);
    long sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      sum += of(used[draws.nextInt(used.length)]).length;
    }
    return sum / (double) SAMPLES;
  }

  public Program program() {
    return program;
  }

  /** The step that reads a parameter, or -1 if none does. */
  public int leaf(int parameter) {
    return leaves[parameter];
  }

  /** How often a step is an operand. */
  int uses(int step) {
    return starts[step + 1] - starts[step];
  }

  /** Every operation, in order. Do not change them. */
  public int[] all() {
    return all;
  }

  /** The operations to repeat for a parameter, in order; all, if it is most. Do not change them. */
  public int[] of(int parameter) {
    int[] cone = kept.get(parameter);
    return cone != null ? cone : leaves[parameter] < 0 ? NONE : search(parameter);
  }

  private synchronized int[] search(int parameter) {
    IntArrayList found = IntArrayList.of(leaves[parameter]);
    for (int next = 0; next < found.size(); next++) {
      int step = found.getInt(next);
      for (int use = starts[step]; use < starts[step + 1]; use++) {
        if (!reached.get(users[use])) {
          reached.set(users[use]);
          found.add(users[use]);
        }
      }
    }
    reached.andNot(skipped);
    boolean most = reached.cardinality() > all.length / 2;
    int[] cone = most ? all : reached.stream().toArray();
    reached.clear();
    if (most || keptSteps + cone.length <= MAX_KEPT_STEPS) {
      keptSteps += most ? 0 : cone.length;
      kept.set(parameter, cone);
    }
    return cone;
  }
}
