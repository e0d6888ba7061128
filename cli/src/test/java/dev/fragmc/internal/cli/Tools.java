package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Assumptions;

/** Tests that need another program are skipped without it, unless FRAGMC_REQUIRE names it. */
final class Tools {
  private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

  private Tools() {}

  /** Ends a test for want of a tool. */
  static void missing(String tool) {
    assertFalse(
        List.of(System.getenv().getOrDefault("FRAGMC_REQUIRE", "").split(",")).contains(tool),
        tool + " is required here, but was not found");
    if (REPORTED.add(tool)) {
      System.out.println("SKIPPED: the tests that need " + tool + ", which was not found");
    }
    Assumptions.abort(tool + " was not found");
  }

  /** Runs a command in a folder, and gives its output. It must succeed. */
  static String run(Path folder, String... command) throws IOException, InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      missing(command[0]);
      throw e;
    }
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }
}
