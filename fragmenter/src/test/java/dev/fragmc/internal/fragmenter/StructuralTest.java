package dev.fragmc.internal.fragmenter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which parts the structural partitioner takes. */
class StructuralTest {
  private static List<String> fragments(int alpha, String rows) {
    return Partitioner.structural(alpha)
        .partition(FlowGraphs.of(rows.split(";", -1)), Monitor.silent())
        .fragments()
        .stream()
        .filter(fragment -> !fragment.isSingle())
        .map(
            fragment ->
                Arrays.stream(fragment.states())
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(",")))
        .toList();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "two diamonds in a row      | 9 | 1 2;3;3;4 5;6;6;x         | 0,1,2 3,4,5",
        "loops in a row             | 9 | 1;0 2;3;2 4;5;4 x         | 0,1 2,3 4,5",
        "a step with two services   | 2 | 1 4;0 2;3 4;2 x;5 x;4 x   | 0,1,2,3 4,5",
        "the same, when it is large | 1 | 1 4;0 2;3 4;2 x;5 x;4 x   | 0,1 2,3 4,5",
        "steps in a loop stay apart | 9 | 1 2;2 x;3 4;4 x;0 x       | 0,1 2,3",
        "a cycle with two inputs    | 1 | 1 2;2 x;1 x               | ''",
        "a choice that is retried   | 9 | 1 x;2 3;4 x;4 x;1 x       | 1,2,3,4",
        "a path has no parts        | 9 | 1 x;2 x;3 x;x             | ''",
        "two arms that never meet   | 2 | 1 2;3 x;4 x;x;x           | 1,3 2,4",
        "the branches of a tree     | 2 | 1 2;3 4;5 6;x;x;x;x       | 1,3,4 2,5,6"
      })
  void takesTheOutermostSteps(String shape, int alpha, String rows, String expected) {
    assertEquals(expected, String.join(" ", fragments(alpha, rows)), shape);
  }

  @Test
  void aLoopWithManyTargetsIsLeftAlone() {
    String fan =
        IntStream.range(3, 12).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    assertEquals(List.of(), fragments(1, "1 " + fan + ";2;1 " + fan + ";x".repeat(9)));
    assertEquals(
        List.of("1,2"), fragments(1, "1 " + fan + ";2;1 " + fan.substring(2) + ";x".repeat(9)));
  }

  /** Its loops are nested as deeply as it is long, so work on each in full would be quadratic. */
  @Test
  void aLongWalkIsPartitioned() {
    int states = 200_000;
    Circuit circuit = new Circuit(List.of("p"), true);
    Problem.Builder builder = new Problem.Builder(circuit);
    for (int state = 0; state < states; state++) {
      builder.add(state + 1, circuit.parameter(0));
      builder.add(Math.max(0, state - 1), circuit.parameter(0));
      builder.endState(state, Circuit.ONE, true);
    }
    Partition partition =
        Partitioner.structural(states / 4).partition(builder.build(1, 0, true), Monitor.silent());
    assertEquals(states / 2, partition.fragments().get(states / 2).states().length);
  }
}
