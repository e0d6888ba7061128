package dev.fragmc.internal.numerics.linear;

import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded flows that mix slowly or leak rarely, with solutions by Gauss-Jordan in 250 digits. */
record HardChain(Flows flows, double[] payoffs) {
  private static final MathContext WIDE = new MathContext(250);

  /** What makes it hard. */
  enum Shape {
    /** A walk that drifts away from the leak, so that the payoff is rare or the time long. */
    DRIFT,
    /** Clusters with weak links. */
    CLUSTERS,
    /** Weights of any size, between any states. */
    SCATTERED,
    /** A grid with even weights. */
    GRID,
    /** Several components, one after another. */
    STAGES
  }

  static HardChain of(long seed, Shape shape, boolean leaking) {
    Random random = new Random(seed);
    int size = 6 + random.nextInt(20);
    double weak = Math.pow(10, -random.nextInt(shape == Shape.DRIFT ? 4 : 15));
    double[][] dense = new double[size][size];
    for (int s = 0; s < size; s++) {
      int step = shape == Shape.GRID ? 5 : 1 + random.nextInt(size - 1);
      for (int t : new int[] {s + 1, s - 1, s + step, s - step}) {
        if (t >= 0 && t < size) {
          dense[s][t] = (0.1 + random.nextDouble()) * scale(shape, s, t, weak, leaking, random);
        }
      }
    }
    double[] leaks = new double[size];
    double[] payoffs = new double[size];
    leaks[size - 1] = leaking ? (random.nextBoolean() ? weak : 1) : 0;
    int kind = random.nextInt(3);
    leaks[0] = leaking && kind == 0 ? 1 : 0;
    for (int s = 0; s < size; s++) {
      payoffs[s] = kind == 1 ? 1 : kind == 2 && random.nextBoolean() ? random.nextDouble() : 0;
    }
    payoffs[size - 1] = kind == 0 && leaking ? leaks[size - 1] : 1;
    return new HardChain(sparse(dense, leaks), payoffs);
  }

  private static double scale(
      Shape shape, int from, int to, double weak, boolean leaking, Random random) {
    return switch (shape) {
      case DRIFT -> Math.abs(to - from) > 1 && to > from ? 0 : to > from ? weak : 1;
      case CLUSTERS -> from / 6 == to / 6 ? 1 : weak;
      case SCATTERED -> Math.pow(weak, random.nextDouble());
      case GRID -> 1;
      case STAGES -> to / 4 < from / 4 && leaking ? 0 : 1;
    };
  }

  static Flows sparse(double[][] dense, double[] leaks) {
    int[] starts = new int[dense.length + 1];
    IntArrayList targets = new IntArrayList();
    DoubleArrayList weights = new DoubleArrayList();
    for (int s = 0; s < dense.length; s++) {
      for (int t = 0; t < dense.length; t++) {
        if (dense[s][t] > 0) {
          targets.add(t);
          weights.add(dense[s][t]);
        }
      }
      starts[s + 1] = targets.size();
    }
    return new Flows(
        new SparsePattern(dense.length, starts, targets.toIntArray()),
        weights.toDoubleArray(),
        leaks,
        0);
  }

  /** Other weights, each within a relative distance, which the flows then allow for. */
  HardChain moved(double distance, long seed) {
    Random random = new Random(seed);
    double[] weights =
        Arrays.stream(flows.weights())
            .map(w -> w * (1 + (random.nextBoolean() ? 0.9 : -0.9) * distance))
            .toArray();
    return new HardChain(new Flows(flows.pattern(), weights, flows.leaks(), distance), payoffs);
  }

  /** The values, with one weight changed by a share of itself that no double could hold. */
  BigDecimal[] exact(int nudgedEntry, BigDecimal share) {
    int size = flows.states();
    boolean average = Arrays.stream(flows.leaks()).allMatch(leak -> leak == 0);
    BigDecimal[][] rows = new BigDecimal[size][size + 1];
    for (int s = 0; s < size; s++) {
      Arrays.fill(rows[s], BigDecimal.ZERO);
      rows[s][s] = new BigDecimal(flows.leaks()[s]);
      rows[s][size] = new BigDecimal(payoffs[s]);
      for (int e = flows.pattern().start(s); e < flows.pattern().end(s); e++) {
        BigDecimal weight = new BigDecimal(flows.weights()[e]);
        weight = e == nudgedEntry ? weight.add(weight.multiply(share)) : weight;
        rows[s][flows.pattern().target(e)] = weight.negate();
        rows[s][s] = rows[s][s].add(weight);
      }
      // The last state's bias is 0, and the average takes its column.
      rows[s][size - 1] = average ? BigDecimal.ONE : rows[s][size - 1];
    }
    for (int pivot = 0; pivot < size; pivot++) {
      for (int s = 0; s < size; s++) {
        BigDecimal factor =
            s == pivot ? BigDecimal.ZERO : rows[s][pivot].divide(rows[pivot][pivot], WIDE);
        for (int t = pivot; factor.signum() != 0 && t <= size; t++) {
          rows[s][t] = rows[s][t].subtract(factor.multiply(rows[pivot][t]), WIDE);
        }
      }
    }
    return IntStream.range(0, size)
        .map(s -> average ? size - 1 : s)
        .mapToObj(s -> rows[s][size].divide(rows[s][s], WIDE))
        .toArray(BigDecimal[]::new);
  }

  BigDecimal[] exact() {
    return exact(-1, BigDecimal.ZERO);
  }
}
