package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.checker.Checker;
import dev.fragmc.runtime.Result;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
  @Test
  void aFragmentIsPinnedAndGetsItsBackend(@TempDir Path saved) throws IOException {
    Result result =
        Checker.of(Run.model("fx.pm"))
            .property("P=? [ F \"success\" ]")
            .partitioner("none")
            .fragment("step=1")
            .fragment("\"alarm\"", "rational")
            .check();
    result.save(saved.resolve("fx.json"));
    Result.load(saved.resolve("fx.json")).save(saved.resolve("again.json"));
    String json = Files.readString(saved.resolve("again.json")).replaceAll("\\s", "");
    assertTrue(json.matches(".*\"solver\":\"elimination\"[^}]*\"name\":\"step=1\".*"), json);
    assertTrue(json.matches(".*\"solver\":\"rational\"[^}]*alarm.*"), json);
    assertThrows(FragmcException.class, () -> Checker.ofText("").partitioner("best"));
  }

  @TempDir Path folder;

  @Test
  void checkSaveLoadAndEvaluate() {
    Path file = folder.resolve("retry.json");
    Checker.of(Run.model("retry.pm"))
        .properties(Run.model("retry.props"))
        .property("T=? [ G F s=0 ]")
        .alpha(2)
        .check()
        .save(file);
    Result result = Result.load(file);
    assertEquals(List.of("p", "r"), result.parameters());
    assertEquals(
        2 / 3.0,
        result.answer("success").formula().orElseThrow().evaluate(new double[] {0.5, 0.5}),
        1e-15);
    assertEquals(
        Double.POSITIVE_INFINITY, result.answer("requests").valueAt(Map.of("p", 0, "r", 1)));
    assertEquals(
        8 / 9.0, result.answer("requests").gradientAt(Map.of("p", 0.5, "r", 0.5)).get("r"), 1e-15);
    assertTrue(result.answer("dependable").holdsAt(Map.of("p", 0.99, "r", 0)));
    assertTrue(result.answers().get(3).error().orElseThrow().contains("co-safe"));
    assertThrows(
        FragmcException.class, () -> result.answer("success").valueAt(Map.of("p", 2, "r", 0.5)));
  }

  @Test
  void theMonitorRunsWithoutTheParserOrABackend() throws IOException, InterruptedException {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(
                entry ->
                    entry.matches(
                        ".*[/\\\\-](common|algebra|markov|logic|runtime|jackson-core|asm|fastutil-core)[/\\\\-].*"))
            .collect(Collectors.joining(File.pathSeparator));
    String output =
        Tools.run(
            Run.ROOT,
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            classPath,
            "examples/monitor/Monitor.java",
            EvalCommandTest.save(folder, "retry").toString(),
            "0.99",
            "0.95",
            "0.1");
    assertEquals(
        List.of(
            "p=0.99: keep r=0.5, requirement met",
            "p=0.95: switch to r=0.9, requirement met",
            "p=0.1: switch to r=0.99, requirement NOT met"),
        output.lines().toList());
  }
}
