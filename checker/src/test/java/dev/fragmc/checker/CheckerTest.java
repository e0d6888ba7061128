package dev.fragmc.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.file.ResultReader;
import dev.fragmc.runtime.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class CheckerTest {
  /** State 2 is reached after a mean time of 2/a, and some 10^9 jumps fit in the time bound. */
  private static final String STIFF =
      "ctmc const double a; module m s:[0..2]; [] s=0 -> 1000:(s'=1) + a:(s'=2);"
          + " [] s=1 -> 1000:(s'=0); [] s=2 -> true; endmodule"
          + " module clock k:[0..599]; [] s<2 -> (k'=mod(k+1,600)); endmodule";

  @TempDir Path folder;

  @Test
  @Timeout(60)
  void aHardPropertyLeavesTimeForAnEasyOne() {
    Result result =
        Checker.ofText(STIFF)
            .constant("a", "1e-9")
            .property("P=? [ F<=1000000 s=2 & k=0 ]")
            .property("T=? [ F s=2 ]")
            .timeout(Duration.ofSeconds(3))
            .check();
    String error = result.answers().get(0).error().orElseThrow();
    assertTrue(error.contains("time limit") && !error.contains("--"), error);
    assertEquals(2e9, result.answers().get(1).valueAt(Map.of()), 1e-3);
  }

  @Test
  void aSavedResultRecordsItsOrigin() throws IOException {
    Path file = folder.resolve("result.json");
    Path model = Files.writeString(folder.resolve("stiff.sm"), STIFF);
    Checker.of(model).constant("a", "1/4").property("T=? [ F s=2 ]").check().save(file);
    Origin origin = ResultReader.load(file).origin();
    assertEquals(model.toString(), origin.source());
    assertEquals(Map.of("a", "1/4"), origin.constants());
    Checker.ofText(STIFF).property("true").check().save(file);
    assertEquals(origin.sha256(), ResultReader.load(file).origin().sha256());
    Checker.ofText(STIFF + " ").property("true").check().save(file);
    assertNotEquals(origin.sha256(), ResultReader.load(file).origin().sha256());
  }
}
