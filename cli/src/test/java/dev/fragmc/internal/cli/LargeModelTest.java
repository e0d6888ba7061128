package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeModelTest {
  /** Coins tossed in any order, which gives 3^count states. */
  private static String coins(int count) {
    return "dtmc const double p; module c0 x0:[0..2]; [] x0=0 -> p:(x0'=1) + 1-p:(x0'=2);"
        + " endmodule\n"
        + IntStream.range(1, count)
            .mapToObj(i -> "module c" + i + "=c0 [x0=x" + i + "] endmodule\n")
            .collect(Collectors.joining())
        + "label \"head\" = "
        + IntStream.range(0, count).mapToObj(i -> "x" + i + "=1").collect(Collectors.joining("|"))
        + ";";
  }

  @Test
  void explorationStopsAtStatesThatDecideEveryProperty() {
    Run run =
        Run.check(coins(14), "P=? [ F \"head\" ]", "--at", "p=0.1", "--max-states", 1_000_000);
    assertEquals(1 - Math.pow(0.9, 14), run.value(), 1e-14);
    assertEquals(List.of("false"), run.fields("complete"));
  }

  @Test
  void theResultDoesNotDependOnTheThreads() {
    String properties = "P=? [ F \"head\" ]; filter(count, true)";
    Run alone = Run.check(coins(10), properties, "--threads", 1, "--at", "p=0.5");
    assertArrayEquals(
        new double[] {1 - Math.pow(0.5, 10), Math.pow(3, 10)}, alone.numbers("value"));
    assertEquals(
        alone.withoutTimes(),
        Run.check(coins(10), properties, "--threads", 4, "--at", "p=0.5").withoutTimes());
  }

  @Test
  void symmetricStatesAreLumpedUnlessThatIsTurnedOff() {
    // Only the number of tails matters, until the first head.
    assertEquals(
        List.of("8"), Run.check(coins(6), "P=? [ F \"head\" ]").ok().fields("lumped_states"));
    assertEquals(
        List.of("729"),
        Run.check(coins(6), "P=? [ F \"head\" ]", "--no-lump").ok().fields("lumped_states"));
  }

  @Test
  void aLimitSaysHowFarTheRunGotAndWhatToTry(@TempDir Path folder)
      throws IOException, InterruptedException {
    Run.check(coins(20), "S=? [ x0=1 ]", "--max-states", 1000)
        .assertRefused(3, "more than 1,000 states.*--max-states");
    Run.check(coins(20), "S=? [ x0=1 ]", "--timeout", 0.2)
        .assertRefused(3, "time limit of 0.2 s was reached while .*--timeout");
    Path model = Files.writeString(folder.resolve("coins.pm"), coins(20));
    Run.outcome(Run.process(List.of(), "check", model, "-p", "S=? [ x0=1 ]"))
        .assertRefused(3, "memory ran out while generating states .*[\\d,]{5,}.*--memory");
  }

  @Test
  void aLimitKeepsThePropertiesAlreadyAnswered() {
    Run run =
        Run.check(
            "dtmc module m s:[0..4999]; [] true -> 0.5:(s'=mod(s+1,5000)) + 0.5:true; endmodule",
            "P=? [ F s=1 ]; P=? [ F=10000000000 s=1 ]",
            "--timeout",
            2);
    run.assertRefused(3, "time limit");
    assertEquals(List.of("1"), run.fields("value"));
  }

  @Test
  void statisticsListThePhases() {
    Run.check(coins(3), "P=? [ F \"head\" ]", "--stats")
        .assertRefused(0, "generating states +\\d.*lumping.*total");
  }
}
