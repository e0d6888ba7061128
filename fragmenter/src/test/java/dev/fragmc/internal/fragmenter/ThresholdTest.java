package dev.fragmc.internal.fragmenter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.markov.Problem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the paper's method does beyond what every partitioner must. */
class ThresholdTest {
  private static Partition partition(Problem problem, int alpha) {
    return Partitioner.threshold(alpha, StartRule.FIRST).partition(problem, Monitor.silent());
  }

  private static Map<Integer, Integer> row(Partition partition, int state) {
    Map<Integer, Integer> row = new HashMap<>();
    for (int i = 0; i < partition.successors(state).length; i++) {
      row.put(partition.pastAuxiliary(partition.successors(state)[i]), partition.weights(state)[i]);
    }
    return row;
  }

  private static int node(Problem problem, String text) {
    return new ExpressionReader(problem.circuit()).read(text);
  }

  /** State 2 becomes an output of the first fragment, so state 1 must be sent past it. */
  private static Problem sharedState(String loop, String reward) {
    return Problems.of("1:p 2:1-p", "2:q goal:1-q", loop + reward);
  }

  @Test
  void bypassingAddsToAnExistingTransitionAndResolvesTheSelfLoop() {
    Problem problem = sharedState("2:1/2 goal:r/2 miss:(1-r)/2", "");
    Partition partition = partition(problem, 1);
    assertArrayEquals(new int[] {2}, partition.fragments().get(0).bypassed());
    assertEquals(
        Map.of(3, node(problem, "1-q+q*r"), 4, node(problem, "q*(1-r)")), row(partition, 1));
  }

  @Test
  void aStateWithARewardIsNotBypassed() {
    assertEquals(
        0, partition(sharedState("goal:1", " +r"), 1).fragments().get(0).bypassed().length);
  }

  @Test
  void aFinishedFragmentIsNotRewired() {
    // State 3 follows both 0, which is placed first, and 2, which starts the next fragment.
    Problem problem =
        Problems.of("3:p 2:(1-p)/2 1:(1-p)/2", "2:1", "3:q miss:1-q", "goal:r miss:1-r");
    Partition partition = partition(problem, 1);
    assertEquals(node(problem, "p"), row(partition, 0).get(3));
    assertEquals(3, partition.fragments().get(partition.fragmentOf(3)).input());
  }

  @Test
  void aStateThatBothStaysAndLeavesGetsAuxiliaryOutputs() {
    Fragment fragment =
        partition(Problems.of("1:p goal:1-p", "goal:q miss:1-q"), 5).fragments().get(0);
    assertEquals(1, fragment.auxiliary().length);
    assertArrayEquals(new int[] {1}, fragment.outputs());
  }

  @Test
  void theInitialStateIsOnlyEverAnInput() {
    Partition partition =
        Partitioner.threshold(10, StartRule.LAST)
            .partition(Problems.of("1:1", "0:p 2:1-p", "goal:q miss:1-q"), Monitor.silent());
    assertEquals(0, partition.fragments().get(partition.fragmentOf(0)).input());
    assertNotEquals(partition.fragmentOf(0), partition.fragmentOf(1));
  }

  @Test
  void aRejectedCandidateUndoesAllItsRestructuring() {
    // State 11 is bypassed for the first candidate, which then has too many exits.
    String[] rows = new String[12];
    Arrays.fill(rows, "11:q goal:1-q");
    rows[0] =
        IntStream.rangeClosed(1, 11)
            .mapToObj(target -> target + ":1/11")
            .collect(Collectors.joining(" "));
    rows[11] = "goal:r miss:1-r";
    Problem problem = Problems.of(rows);
    WorkingChain chain = new WorkingChain(problem);
    assertTrue(new Candidate(chain, new BitSet(), 0, 1, false).grow().isSingle());
    assertEquals(14, chain.rows().size());
    assertEquals(11, chain.predecessors(11).length);
    assertArrayEquals(new int[] {11, 12}, chain.successors(5));
    assertArrayEquals(new int[] {node(problem, "q"), node(problem, "1-q")}, chain.row(5).weights());
  }

  @Test
  void failingCandidatesCostLittleOnALongChain() {
    // Every state leads back towards the start, so no closure fits; the paper's method is cubic
    // here.
    int states = 300_000;
    Circuit circuit = new Circuit(List.of("p"), true);
    Problem.Builder builder = new Problem.Builder(circuit);
    for (int state = 0; state < states; state++) {
      builder.add(state + 1, circuit.parameter(0));
      builder.add(Math.max(0, state - 1), circuit.subtract(Circuit.ONE, circuit.parameter(0)));
      builder.endState(state, Circuit.ONE, false);
    }
    assertTrue(partition(builder.build(1, 0, true), 10).fragments().size() >= states / 20);
  }
}
