package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a result records, and that older ones open. Never regenerate the samples. */
class SavedResultsTest {
  private static final Path SAMPLES = Path.of("src/test/resources/results");

  @TempDir Path folder;

  /** A walk on 0..4 from 2, which steps up with probability p. */
  private static double win(double p) {
    return p * p / (p * p + (1 - p) * (1 - p));
  }

  @Test
  void everyKindOfEntryOfTheFirstReleaseOpensAndSurvivesSaving() {
    Path again = folder.resolve("again.json");
    Result.load(SAMPLES.resolve("version-1-ruin.json")).save(again);
    for (Path file : List.of(SAMPLES.resolve("version-1-ruin.json"), again)) {
      Result ruin = Result.load(file);
      Map<String, Double> point = Map.of("p", 0.6);
      assertEquals(win(0.6), ruin.answer("win").valueAt(point), 1e-14);
      assertEquals(1, ruin.answer("win").valueAt(Map.of("p", 1)));
      assertTrue(ruin.answer("fair").holdsAt(Map.of("p", 0.5)));
      assertFalse(ruin.answer("fair").holdsAt(Map.of("p", 0.49)));
      // From 3 the chance of winning is above a half, and from 1 it is 0.6 * win(0.6), below.
      assertEquals(0.6, ruin.answer("nested").valueAt(point), 1e-14);
      assertEquals(Math.sqrt(2) * 2 / 0.52, ruin.answer("root").valueAt(point), 1e-13);
      assertEquals(Double.POSITIVE_INFINITY, ruin.answer("never").valueAt(point));
      assertTrue(ruin.answer("ends").holdsAt(point));
      assertTrue(ruin.answer("ltl").error().orElseThrow().contains("LTL"));
    }
  }

  @Test
  void roundedAndTimedEntriesOfTheFirstReleaseOpen() {
    assertEquals(
        Math.pow(0.999, 300) * win(0.3), value("version-1-rounded.json", Map.of("p", 0.3)), 1e-13);
    // Two exponential delays in a row, of rates 1 and 2, are over by time 1.
    double both = Math.pow(1 - Math.exp(-1), 2);
    assertEquals(both, value("version-1-timed.json", Map.of("a", 1, "b", 2)), 1e-9);
    assertEquals(both, value("version-1-computed.json", Map.of()), 1e-9);
  }

  @Test
  void coresOfVersionTwoOpenAndSurviveSaving() {
    Path again = folder.resolve("again.json");
    Result.load(SAMPLES.resolve("version-2-ruin.json")).save(again);
    for (Path file : List.of(SAMPLES.resolve("version-2-ruin.json"), again)) {
      Result ruin = Result.load(file);
      Map<String, Double> point = Map.of("p", 0.6);
      assertEquals(
          win(0.6), ruin.answer("win").formula().orElseThrow().evaluate(new double[] {0.6}), 1e-14);
      assertEquals(1, ruin.answer("win").valueAt(Map.of("p", 1)));
      assertEquals(2 / 0.52, ruin.answer("steps").valueAt(point), 1e-13);
      assertTrue(ruin.answer("fair").holdsAt(Map.of("p", 0.5)));
      assertFalse(ruin.answer("fair").holdsAt(Map.of("p", 0.49)));
    }
    assertEquals(0.25, value("version-2-average.json", Map.of("a", 1, "b", 3)), 1e-14);
  }

  @Test
  void pathFormulaeOfVersionThreeOpenAndSurviveSaving() throws IOException {
    Path again = folder.resolve("again.json");
    Result.load(SAMPLES.resolve("version-3-paths.json")).save(again);
    assertTrue(Files.readString(again).contains("\"version\": 3"));
    for (Path file : List.of(SAMPLES.resolve("version-3-paths.json"), again)) {
      Result ruin = Result.load(file);
      Map<String, Double> point = Map.of("p", 0.6);
      assertEquals(win(0.6), ruin.answer("ltl").valueAt(point), 1e-14);
      assertEquals(1, ruin.answer("ltl").valueAt(Map.of("p", 1)));
      // Two steps up, at once, among all the paths that win.
      assertEquals(0.36 / win(0.6), ruin.answer("given").valueAt(point), 1e-14);
      assertEquals(2 / 0.52, ruin.answer("steps").valueAt(point), 1e-13);
      assertEquals(2, ruin.answer("steps").valueAt(Map.of("p", 1)));
    }
  }

  /** Two successes in a row take two steps, or three after a failure. */
  @Test
  void openBoundsOfVersionThreeOpenAndSurviveSaving() throws IOException {
    Path again = folder.resolve("again.json");
    Result.load(SAMPLES.resolve("version-3-integers.json")).save(again);
    assertTrue(Files.readString(again).contains("\"version\": 3"));
    for (Path file : List.of(SAMPLES.resolve("version-3-integers.json"), again)) {
      Answer within = Result.load(file).answer("within");
      assertEquals(0.36 + 0.4 * 0.36, within.valueAt(Map.of("p", 0.6, "k", 3)), 1e-15);
      assertEquals(Set.of("p"), within.gradientAt(Map.of("p", 0.6, "k", 3)).keySet());
      assertThrows(FragmcException.class, () -> within.valueAt(Map.of("p", 0.6, "k", 2.5)));
    }
  }

  /** Half of all paths pay 1 and go on with probability p; the others pay 4. */
  @Test
  void rewardsByTransitionOfVersionThreeOpenAndSurviveSaving() {
    Path again = folder.resolve("again.json");
    Result.load(SAMPLES.resolve("version-3-outcomes.json")).save(again);
    for (Path file : List.of(SAMPLES.resolve("version-3-outcomes.json"), again)) {
      Answer within = Result.load(file).answers().get(0);
      assertEquals(0.3, within.valueAt(Map.of("p", 0.6, "budget", 3)), 1e-15);
      assertEquals(1, within.valueAt(Map.of("p", 1, "budget", 4)));
    }
  }

  @Test
  void aFileOpensAfterAToolHasRewrittenItsWholeNumbers() throws IOException {
    String text = Files.readString(SAMPLES.resolve("version-1-ruin.json"));
    String rewritten = text.replaceAll("(?<=\": |[\\[,] ?)(\\d+)(?=[,\\]}\n])", "$1.0");
    assertTrue(rewritten.contains("\"version\": 1.0"));
    Path file = Files.writeString(folder.resolve("rewritten.json"), rewritten);
    assertEquals(1, Result.load(file).answer("win").valueAt(Map.of("p", 1)));
  }

  private static double value(String sample, Map<String, ? extends Number> point) {
    return Result.load(SAMPLES.resolve(sample)).answers().get(0).valueAt(point);
  }

  @Test
  void theOriginIsSavedKeptAndShown() throws Exception {
    String text = "dtmc const int N; const double p = 0.5; module m s:[0..N];\n";
    text += "[] s<N -> p:(s'=s+1) + 1-p:true; [] s=N -> true; endmodule\n";
    Path model = Files.writeString(folder.resolve("steps.pm"), text.replace("\n", "\r\n"));
    Path saved = folder.resolve("saved.json");
    Run.of("check", model, "-p", "T=? [ F s=N ]", "--const", "N=3", "--param", "p", "--out", saved)
        .ok();
    Path again = folder.resolve("again.json");
    Result.load(saved).save(again);
    Run run = Run.of("eval", again, "--at", "p=0.5", "--format", "json");
    assertEquals(6, run.value());
    assertEquals(List.of(model.toString()), run.fields("source"));
    assertEquals(
        List.of(
            HexFormat.of()
                .formatHex(
                    MessageDigest.getInstance("SHA-256")
                        .digest(text.getBytes(StandardCharsets.UTF_8)))),
        run.fields("sha256"));
    assertEquals(List.of("3"), run.fields("N"));
    assertTrue(run.out().contains("\"promoted\": [\"p\"]"), run.out());
    String fixed = "'N' was fixed at 3 .*steps.pm again";
    Run.of("eval", again, "--at", "p=0.5,N=4").assertRefused(2, fixed);
    Run.of("solve", again, "--for", "N", "--in", "1:2").assertRefused(2, fixed);
    Run.withInput("p=0.5,N=4\n", "eval", again).assertRefused(1, fixed);
    Run.withInput("p,N\n0.5,4\n", "eval", again).assertRefused(0, fixed);
  }

  @Test
  void aRunThatAnswersNothingReplacesNoFile() throws IOException {
    Path model = Run.model("retry.pm");
    String unsupported = "T=? [ G F s=0 ]";
    Path failed = folder.resolve("failed.json");
    assertEquals(1, Run.of("check", model, "-p", unsupported, "--out", failed).exit());
    Path retry = EvalCommandTest.save(folder, "retry");
    Path old = folder.resolve("old.svg");
    List<List<Object>> commands =
        List.of(
            List.of("check", model, "-p", unsupported, "--out"),
            List.of("check", model, "-p", "P=? [ F nothing ]", "--out"),
            List.of("fragments", model, "-p", unsupported, "--out"),
            List.of("tune", model, "-p", unsupported, "--alpha", 1, "--csv"),
            List.of("tune", model, "-p", unsupported, "--alpha", 1, "--plot"),
            List.of("bound", model, "-p", unsupported, "--at", "p=0.5,r=0.5", "--out"),
            List.of("export", failed, "--lang", "c", "--out"),
            List.of("eval", retry, "--at", "p=2:1:3,r=0.5", "--plot"));
    for (List<Object> command : commands) {
      Files.writeString(old, "old");
      Run run = Run.of(Stream.concat(command.stream(), Stream.of(old)).toArray());
      assertNotEquals(0, run.exit(), command.toString());
      assertTrue(run.err().contains("old.svg was not replaced"), run.err());
      assertEquals("old", Files.readString(old), command.toString());
    }
    Run partly = Run.of("check", model, "-p", unsupported, "-p", "P=? [ F s=2 ]", "--out", old);
    assertFalse(partly.err().contains("not replaced"), partly.err());
    assertEquals(2, Result.load(old).answers().size());
  }

  @Test
  void aResultIsSavedThoughNobodyReadsTheOutput() {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    for (String format : List.of("text", "json")) {
      Path file = folder.resolve(format + ".json");
      Main.run(
          new Terminal(InputStream.nullInputStream(), closed, new ByteArrayOutputStream(), false),
          "check",
          Run.model("retry.pm").toString(),
          Run.model("retry.props").toString(),
          "--format",
          format,
          "--out",
          file.toString());
      assertEquals(3, Result.load(file).answers().size());
    }
  }
}
