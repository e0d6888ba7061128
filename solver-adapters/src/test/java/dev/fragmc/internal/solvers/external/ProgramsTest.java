package dev.fragmc.internal.solvers.external;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.solvers.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Finds and runs programs, here and behind launchers. */
class ProgramsTest {
  /** Joins its arguments for a shell to read again, as ssh does. */
  private static final List<String> REPARSING = List.of("sh", "-c", "sh -c \"$*\"", "launcher");

  @TempDir Path folder;

  private static Transcript run(List<String> launcher, long millis, String input, String... words) {
    return Transcript.of(
        new Settings(Duration.ofMillis(millis), 1, launcher, Map.of(), null, Monitor.silent()),
        run -> run.start(List.of(words), input));
  }

  @Test
  void windowsGetsTheBatchFileAndNotTheScriptBesideIt() throws IOException {
    assertTrue(Files.createFile(folder.resolve("prism")).toFile().setExecutable(true));
    Optional<String> batch = Optional.of(Files.createFile(folder.resolve("prism.bat")).toString());
    String path = folder.resolve("none") + File.pathSeparator + folder;
    assertEquals(batch, Programs.locate("prism", path, true));
    assertEquals(batch, Programs.locate("prism", '"' + folder.toString() + '"', true));
    assertEquals(batch, Programs.locate(folder.resolve("prism").toString(), "", true));
    assertEquals(batch, Programs.locate(batch.get(), "", true));
    assertEquals(Optional.of("prism"), Programs.locate("prism", path, false));
    assertEquals(Optional.empty(), Programs.locate("storm-pars", path, true));
  }

  @Test
  void wordsAndInputArriveUnchangedThroughEitherKindOfLauncher() {
    String word = "it's  a \"$HOME\" `x` \\ * ; é";
    for (List<String> launcher : List.of(REPARSING, List.of("env"))) {
      assertEquals(
          List.of(word, "b"), run(launcher, 30_000, "", "printf", "%s\\n", word, "b").lines());
      assertEquals(List.of(word), run(launcher, 30_000, word + "\n", "cat").lines());
    }
  }

  @Test
  void aTildeIsTheFarSidesHome() {
    assertEquals(
        List.of("/far away/my prism"),
        run(List.of("env", "HOME=/far away"), 30_000, "", "echo", "~/my prism").lines());
  }

  @Test
  void theClockRunsOnlyOnceTheJobHasLeftTheQueue() {
    List<String> queue = List.of("sh", "-c", "echo job 1.2 is queued; sleep 1.5; exec \"$@\"", "q");
    assertEquals(new Transcript(List.of("ran"), ""), run(queue, 1_000, "", "echo", "ran"));
    assertTrue(
        run(List.of("env"), 200, "", "sleep", "60").trouble().contains("no answer in 0.2 s"));
  }

  @Test
  void aLauncherThatFailsIsQuoted() {
    assertEquals(
        "it exited with code 255 (no route)",
        run(List.of("sh", "-c", "echo no route; exit 255"), 30_000, "", "true").trouble());
  }
}
