package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.checker.Checker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A request that succeeds with p, and is otherwise tried again with r. */
class StatesCommandTest {
  private static final Path MODEL = Run.model("retry.pm");
  private static final Path PROPERTIES = Run.model("retry.props");

  @Test
  void aFileGetsTheFormatOfItsName(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("states.csv");
    Run.of("states", MODEL, PROPERTIES, "--steady", "--at", "p=1/2,r=2/3", "--exact", "--out", file)
        .ok();
    assertEquals(
        List.of(
            "s,success,requests,dependable,steady",
            "0,0.75,1.5,false,0",
            "1,0.5,1,false,0",
            "2,1,0,true,0.75",
            "3,0,0,false,0.25"),
        Files.readAllLines(file));
  }

  @Test
  void aPropertyWithNoFormulaDoesNotStopTheOthers() {
    Run run = Run.of("states", MODEL, PROPERTIES);
    run.assertRefused(1, "dependable.*--at");
    assertTrue(run.out().contains("p/(p+(1-p)*(1-r))"), run.out());
  }

  @Test
  void aStateFromWhichAConditionCannotBeMetHasNoValue() {
    // Of the 3/4 that succeed, 1/2 do so at once.
    String property = "P=? [ X s=2 || F s=2 ]";
    Run run =
        Run.of(
            "states", MODEL, "-p", property, "--at", "p=1/2,r=2/3", "--exact", "--format", "csv");
    assertEquals(List.of("0,2/3", "1,0", "2,1", "3,"), run.ok().out().lines().skip(1).toList());
    run = Run.of("states", MODEL, "-p", "1 - " + property, "--format", "csv");
    assertEquals(List.of("1,1", "2,0", "3,"), run.ok().out().lines().skip(2).toList());
    Run.of("states", MODEL, "-p", "P=? [ F s=2 || F false ]").assertRefused(1, "in every state");
  }

  @Test
  void aStateThatABoundaryPointCutsOffHasNoValue() {
    String json =
        Run.of(
                "states",
                MODEL,
                PROPERTIES,
                "-p",
                "success",
                "--at",
                "p=1,r=0.5",
                "--format",
                "json")
            .ok()
            .out();
    assertTrue(json.contains("[1,null,1,null]"), json);
    Run.of("states", MODEL, "--steady", "--at", "p=2,r=0.5").assertRefused(2, "valid region");
  }

  @Test
  void statesThatLumpingMergesKeepTheirOwnShares() {
    List<Map<String, Object>> rows =
        Checker.ofText(
                "dtmc const double p; module m s:[0..2]; [] s=0 -> p:(s'=1) + 1-p:(s'=2); [] s>0 ->"
                    + " true; endmodule")
            .property("\"moved\": s>0")
            .states(Map.of("p", 0.25), true);
    assertEquals(
        List.of(
            Map.of("s", 0L, "moved", false, "steady", 0.0),
            Map.of("s", 1L, "moved", true, "steady", 0.25),
            Map.of("s", 2L, "moved", true, "steady", 0.75)),
        rows);
  }
}
