package dev.fragmc.internal.markov.elimination;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Comparator;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CostQueueTest {
  @Property(seed = "1", tries = 40)
  void givesTheCheapestStateAndOfEqualsTheLast(@ForAll long seed, @ForAll boolean many) {
    Random random = new Random(seed);
    int[] costs = new int[many ? 5_000 : 50];
    CostQueue queue = new CostQueue(costs.length);
    TreeSet<Integer> expected =
        new TreeSet<>(
            Comparator.<Integer>comparingInt(state -> costs[state])
                .thenComparing(Comparator.reverseOrder()));
    for (int step = 0; step < 3_000 || !expected.isEmpty(); step++) {
      if (step < 3_000 && random.nextInt(3) > 0) {
        int state = random.nextInt(costs.length);
        expected.remove(state);
        costs[state] = random.nextInt(random.nextBoolean() ? 3 : 100);
        expected.add(state);
        queue.put(state, costs[state]);
      } else {
        assertEquals(expected.isEmpty() ? CostQueue.NONE : expected.pollFirst(), queue.poll());
      }
    }
    assertEquals(CostQueue.NONE, queue.poll());
  }
}
