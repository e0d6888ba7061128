package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.markov.Problem;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;

/** Problems of which only the graph matters. */
final class FlowGraphs {
  private FlowGraphs() {}

  /** Each row lists its targets, in which x is the exit. */
  static Problem of(String... rows) {
    return Problems.of(
        Arrays.stream(rows)
            .map(
                row ->
                    Arrays.stream(row.split(" ", -1))
                        .map(target -> (target.equals("x") ? "goal" : target) + ":p")
                        .collect(Collectors.joining(" ")))
            .toArray(String[]::new));
  }

  /** A random tree from state 0 with some further transitions, so that it has deep dominators. */
  static Problem random(long seed) {
    Random random = new Random(seed);
    int states = 2 + random.nextInt(24);
    String[] rows = new String[states];
    Arrays.fill(rows, "x");
    for (int state = 1; state < states; state++) {
      rows[Math.max(0, state - 1 - random.nextInt(3))] += " " + state;
    }
    for (int extra = random.nextInt(states); extra > 0; extra--) {
      int source = random.nextInt(states);
      int reach = random.nextBoolean() ? 3 : states;
      rows[source] += " " + Math.floorMod(source + random.nextInt(-reach, reach + 1), states);
    }
    return of(rows);
  }
}
