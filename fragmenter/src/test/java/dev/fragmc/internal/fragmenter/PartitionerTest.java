package dev.fragmc.internal.fragmenter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every partitioner must do. A new one gets a line in {@link #variants}. */
class PartitionerTest {
  record Variant(Partitioner partitioner, int maxStates) {
    Partition partition(Problem problem) {
      return partitioner.partition(problem.inCopy(), Monitor.silent());
    }
  }

  static List<Variant> variants() {
    List<Variant> variants = new ArrayList<>();
    for (StartRule rule : StartRule.values()) {
      for (int alpha : new int[] {1, 2, 5, 12}) {
        variants.add(new Variant(Partitioner.threshold(alpha, rule), 2 * alpha));
      }
    }
    for (int alpha : new int[] {1, 2, 5, 12}) {
      variants.add(new Variant(Partitioner.structural(alpha), 2 * alpha));
    }
    variants.add(new Variant(Partitioner.none(), 1));
    variants.add(new Variant(Partitioner.insistent(), 2));
    return variants;
  }

  @Provide
  Arbitrary<Variant> any() {
    return Arbitraries.of(variants());
  }

  @Property(seed = "1", tries = 1000)
  void fragmentsMeetDefinitionSixAndTheirBound(@ForAll long seed, @ForAll("any") Variant variant) {
    RandomChain random = RandomChain.of(seed, 40, false);
    Stream.concat(Problems.until(random).stream(), Problems.reward(random).stream())
        .map(variant::partition)
        .forEach(
            partition -> {
              assertEquals(Optional.empty(), PartitionCheck.fault(partition, Monitor.silent()));
              for (Fragment fragment : partition.fragments()) {
                assertTrue(fragment.states().length <= variant.maxStates());
              }
            });
  }

  @Property(seed = "3", tries = 1000)
  void pinnedStatesStayTogetherAndToThemselves(@ForAll long seed, @ForAll("any") Variant variant) {
    Problem problem = FlowGraphs.random(seed);
    Random random = new Random(seed);
    int[] groups = new int[problem.states()];
    Arrays.fill(groups, SingleInputs.NO_GROUP);
    for (int group = random.nextInt(3) - 1; group >= 0; group--) {
      int from = random.nextInt(groups.length);
      Arrays.fill(groups, from, Math.min(groups.length, from + random.nextInt(8)), group);
    }
    List<int[]> pinned = SingleInputs.of(problem, groups, Monitor.silent());
    assertEquals(
        Arrays.stream(groups).filter(group -> group != SingleInputs.NO_GROUP).count(),
        pinned.stream().mapToInt(states -> states.length).sum());
    Partition partition = variant.partitioner().partition(problem, pinned, Monitor.silent());
    assertEquals(Optional.empty(), PartitionCheck.fault(partition, Monitor.silent()));
    for (int[] states : pinned) {
      assertTrue(Arrays.stream(states).allMatch(state -> groups[state] == groups[states[0]]));
      assertArrayEquals(
          states, partition.fragments().get(partition.fragmentOf(states[0])).states());
    }
  }

  @Property(seed = "2", tries = 400)
  void restructuringKeepsTheResults(
      @ForAll long seed, @ForAll boolean continuous, @ForAll("any") Variant variant) {
    RandomChain random = RandomChain.of(seed, 16, continuous);
    Problems.until(random)
        .map(variant::partition)
        .ifPresent(
            partition ->
                assertEquals(
                    DenseSolver.until(random.dense(), random.stay(), random.goal())[0],
                    random.valueOf(partition.problem().circuit(), solve(partition))));
    assertEquals(
        DenseSolver.reward(random.dense(), random.rewardValues(), random.goal()),
        Problems.reward(random)
            .map(variant::partition)
            .map(partition -> random.valueOf(partition.problem().circuit(), solve(partition))));
  }

  /** The first result of the restructured chain. */
  private static int solve(Partition partition) {
    Problem problem = partition.problem();
    Problem.Builder builder = new Problem.Builder(problem.circuit());
    for (int state = 0; state < problem.states(); state++) {
      int[] targets = partition.successors(state);
      for (int i = 0; i < targets.length; i++) {
        builder.add(partition.pastAuxiliary(targets[i]), partition.weights(state)[i]);
      }
      builder.endState(state, partition.reward(state), partition.isLooping(state));
    }
    Problem restructured =
        builder.build(problem.exits(), problem.wantedExits(), problem.rewards() != null);
    return Elimination.solve(restructured, Monitor.silent()).copyTo(problem.circuit())[0];
  }

  /** A ring with one way out, long enough to overflow the stack of a recursive search. */
  private static Problem ring() {
    int states = 20_000;
    Circuit circuit = new Circuit(List.of("p"), true);
    Problem.Builder builder = new Problem.Builder(circuit);
    for (int state = 0; state < states; state++) {
      builder.add(state + 1, state + 1 < states ? Circuit.ONE : circuit.parameter(0));
      if (state + 1 == states) {
        builder.add(0, circuit.subtract(Circuit.ONE, circuit.parameter(0)));
      }
      builder.endState(state, Circuit.ONE, false);
    }
    return builder.build(1, 0, true);
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aLongRingIsPartitionedUnlessTheRunIsStopped(Variant variant) {
    Partition partition = variant.partition(ring());
    assertEquals(Optional.empty(), PartitionCheck.fault(partition, Monitor.silent()));

    Monitor stopped = Monitor.silent();
    stopped.stop();
    assertThrows(FragmcException.class, () -> variant.partitioner().partition(ring(), stopped));
  }
}
