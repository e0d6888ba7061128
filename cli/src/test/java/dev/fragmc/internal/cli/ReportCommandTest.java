package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
  @TempDir Path folder;

  private Run run(String point, String properties) {
    return Run.of(
        "report",
        Run.model("retry.pm"),
        "-p",
        properties,
        "--at",
        point,
        "--require",
        ">=0.9",
        "--out",
        folder.resolve("page.html"));
  }

  @Test
  void aPageIsReplacedOnlyByOneWithAnAnswer() throws IOException {
    Path page = Files.writeString(folder.resolve("page.html"), "old");
    String failing = "P=? [ F 1/s>0 ]";
    run("p=1.5,r=0", "P=? [ F s=0 ]").assertRefused(2, "outside the valid region");
    run("p=0.5,r=0", failing).assertRefused(1, "was not replaced");
    assertEquals("old", Files.readString(page));
    run("p=0.5,r=0", failing + "; P=? [ F s=0 ]").assertRefused(1, "incomplete.*division by zero");
    assertTrue(Files.readString(page).contains("about 1; the requirement \u2265 0.9 is met"));
  }
}
