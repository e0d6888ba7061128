package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.runtime.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each of these runs would go on for ever, or for hours, without its time limit. */
@Timeout(120)
class TimeoutTest {
  /**
   * Some 10^9 jumps in a chain that never settles, and that its clock makes too large to square.
   */
  private static final String STIFF =
      "ctmc const double a; module m s:[0..2]; [] s=0 -> 1000:(s'=1) + a:(s'=2);"
          + " [] s=1 -> 1000:(s'=0); [] s=2 -> true; endmodule"
          + " module clock k:[0..599]; [] s<2 -> (k'=mod(k+1,600)); endmodule";

  private static final String HARD = "P=? [ F<=1000000 s=2 & k=0 ]";

  @TempDir Path folder;

  private static Run withSilentInput(String start, Object... arguments) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (PipedOutputStream writer = new PipedOutputStream()) {
      InputStream in = new PipedInputStream(writer);
      writer.write(start.getBytes(StandardCharsets.UTF_8));
      String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
      int exit = Main.run(new Terminal(in, out, err, false), words);
      return new Run(
          exit, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }
  }

  @Test
  void aWaitForStandardInputEnds() throws IOException {
    withSilentInput("dtmc", "check", "-", "-p", "true", "--timeout", 0.01)
        .assertRefused(3, "time limit.* reading the model");
    withSilentInput("{", "export", "-", "--lang", "c", "--timeout", 0.01)
        .assertRefused(3, "time limit.* reading the result; raise --timeout\n");
    Path retry = EvalCommandTest.save(folder, "retry");
    Run run = withSilentInput("p=0.5,r=0\np=", "eval", retry, "--format", "csv", "--timeout", 1);
    run.assertRefused(3, "time limit.*ends with <stdin>:1");
    assertTrue(run.out().contains("0.5,0,0.5,"), run.out());
  }

  @Test
  void aWaitForTheReaderOfTheOutputEnds() throws IOException {
    Path saved = folder.resolve("saved.json");
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (PipedInputStream unread = new PipedInputStream(1)) {
      Terminal terminal =
          new Terminal(InputStream.nullInputStream(), new PipedOutputStream(unread), err, false);
      String[] command = {
        "check",
        Run.model("retry.pm").toString(),
        "-p",
        "P=? [ F s=2 ]",
        "--full",
        "--out",
        saved.toString(),
        "--timeout",
        "1.5"
      };
      assertEquals(3, Main.run(terminal, command), err.toString(StandardCharsets.UTF_8));
    }
    assertEquals(1, Result.load(saved).answer("1").valueAt(Map.of("p", 1, "r", 0)));
  }

  @Test
  void easyPropertiesAreEvaluatedBehindAHardOne() {
    Path saved = folder.resolve("stiff.json");
    // With the way to 2 all but closed, state 1 is reached at rate 1000.
    String properties = HARD + "; P=? [ F<=0.001 s=1 ]; T=? [ F s=2 ]";
    double soon = 1 - Math.exp(-1);
    Run checked = Run.check(STIFF, properties, "--at", "a=1e-9", "--timeout", 3, "--out", saved);
    checked.assertRefused(3, "time limit");
    assertArrayEquals(new double[] {soon, 2e9}, values(checked), 1e-5);
    Run grid =
        Run.of("eval", saved, "--at", "a=1e-9:1e-9:2e-9", "--timeout", 1, "--format", "json");
    grid.assertRefused(3, "row 1: the time limit.*; raise --timeout\n$");
    assertArrayEquals(new double[] {soon, 2e9, 1e9}, values(grid), 1e-5);
  }

  private static double[] values(Run run) {
    return run.fields("value").stream().mapToDouble(Double::parseDouble).toArray();
  }
}
