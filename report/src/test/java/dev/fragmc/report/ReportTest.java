package dev.fragmc.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.checker.Checker;
import dev.fragmc.runtime.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page holds. How it behaves is tested in a browser, by .ci/browser. */
class ReportTest {
  private static final String MODEL =
      """
      dtmc const double p; const double q; const double a; const double b;
      module m s : [0..4];
        [] s=0 -> p : (s'=1) + q : (s'=4);
        [] s=1 -> a : (s'=2) + 1-a : (s'=4);
        [] s=2 -> b : (s'=3) + 1-b : (s'=4);
        [] s>2 -> true;
      endmodule
      """;
  private static final Result RESULT =
      Checker.ofText(MODEL).property("P=? [ F 1/s>0 ]").property("P<=0.25 [ F s=3 ]").check();

  @TempDir Path folder;

  private String page(Map<String, Double> start, String region) throws IOException {
    Report.write(RESULT, start, region, folder.resolve("page.html"));
    return Files.readString(folder.resolve("page.html"));
  }

  @Test
  void aFailedPropertyLeavesTheOthers() throws IOException {
    String page = page(Map.of("p", 0.8, "a", 0.5, "b", 0.25), "");
    assertTrue(page.contains("division by zero"));
    assertTrue(page.contains("p = 0.8, q = 0.2,"));
    assertTrue(page.contains("about 0.1; the requirement \u2264 0.25 is met"));
  }

  @Test
  void theVerdictIsOfTheRegionAndTheMapOfASlice() throws IOException {
    assertTrue(page(Map.of(), "p=0.1:0.6,a=0.1:0.6,b=0.1:0.6").contains("Proved: "));
    // In the slice the value is at most 0.25, so all of it is safe.
    String page = page(Map.of("p", 0.5, "a", 0.5, "b", 0.2), "p=0.1:0.9,a=0.1:0.9,b=0.1:0.9");
    assertTrue(page.contains("not met everywhere"));
    assertTrue(page.contains("matter most, at b=0.2."));
    assertTrue(page.contains("100% safe"));
  }

  @Test
  void aBadStartWritesNothing() {
    for (Map<String, Double> start :
        List.of(Map.of("p", 0.5), Map.of("*", 1.5), Map.of("*", 0.4), Map.of("z", 0.5, "*", 0.5))) {
      assertEquals(
          FragmcException.Kind.INPUT,
          assertThrows(FragmcException.class, () -> page(start, "")).kind());
    }
    assertFalse(Files.exists(folder.resolve("page.html")));
  }

  @Test
  void anInterruptStopsIt() {
    Thread.currentThread().interrupt();
    try {
      assertEquals(
          FragmcException.Kind.LIMIT,
          assertThrows(FragmcException.class, () -> page(Map.of("*", 0.5), "")).kind());
    } finally {
      assertTrue(Thread.interrupted());
    }
  }
}
