package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In retry.pm, requests = 1/(1-(1-p)r), and success is p times that. */
class RegionCommandsTest {
  @TempDir static Path folder;
  private static Path saved;

  @BeforeAll
  static void save() {
    saved = EvalCommandTest.save(folder, "retry");
  }

  /**
   * MODEL stands for the model with its properties, RESULT for their result, and @ for the folder.
   */
  private static Run run(String line, Object... more) {
    Stream<Object> words =
        Stream.of(line.split(" "))
            .flatMap(
                word ->
                    word.equals("MODEL")
                        ? Stream.of(Run.model("retry.pm"), Run.model("retry.props"))
                        : Stream.of(
                            word.equals("RESULT") ? saved : word.replace("@", folder + "/")));
    return Run.of(Stream.concat(words, Stream.of(more)).toArray());
  }

  private static void assertBetween(double low, double value, double high) {
    assertTrue(low <= value && value <= high, low + " <= " + value + " <= " + high);
  }

  @Test
  void aPointReadsBackAndItsBoundIsRoundedOutwards() throws IOException {
    Run run =
        run(
            "optimize MODEL -p success --max --region p=0.1:1/3 --at r=0.5 --format json"
                + " --out-point @best");
    assertEquals(0.5, run.value(), 1e-4);
    assertBetween(0.5, run.numbers("bound")[0], 0.5001);
    assertEquals(List.of("true"), run.fields("converged"));
    assertTrue(Rational.parse(run.fields("p").get(0)).compareTo(Rational.of(1, 3)) <= 0);
    assertEquals(
        run.value(), run("eval RESULT -p success --at-file @best --format json").value(), 1e-15);
    Run fixed =
        Run.withBytes(
            Files.readAllBytes(saved),
            "optimise",
            "-",
            "-p",
            "1",
            "--min",
            "--region",
            "p=1/3,r=1/1024",
            "--format",
            "json");
    assertTrue(
        fixed.ok().out().contains("\"p\": \"1/3\"") && fixed.out().contains("\"r\": 0.0009765625"),
        fixed.out());
    assertTrue(
        Rational.parse(fixed.fields("bound").get(0)).compareTo(Rational.of(1024, 3070)) <= 0);
  }

  @Test
  void aRequirementIsANameWithOrWithoutABoundOrAProperty() {
    String rest = " -p requests --min --region r=0:1 --at p=0.9 --format json --subject-to";
    for (Run run :
        List.of(
            run("optimise RESULT" + rest, "success>=0.99"),
            run("optimise MODEL" + rest, "dependable"),
            run("optimise MODEL" + rest, "P>=0.99 [ F s=2 ]", "--subject-to", "#1<=1"))) {
      assertBetween(1.1 - 1e-12, run.value(), 1.1002);
      assertBetween(1.0998, run.numbers("bound")[0], 1.1);
    }
    assertEquals(
        List.of("false"), run("optimise RESULT" + rest, "requests>2").ok().fields("feasible"));
    run("optimise RESULT" + rest, "success").assertRefused(2, "success is a number.*NAME<=20");
  }

  @Test
  void aRepairKeepsWhatHasNoRange() {
    Run run =
        run("optimise RESULT -p dependable --nearest p=0.9,r=0.5 --region r=0:1 --format json");
    assertEquals(10 / 11.0 - 0.5, run.value(), 1e-4);
    assertEquals(List.of("r"), run.fields("parameter"));
    assertBetween(10 / 11.0, run.numbers("to")[0], 0.9092);
  }

  @Test
  void aRepairMovesWhatAConditionDetermines() {
    String model =
        "dtmc const double p; const double q; module m s:[0..2]; [] s=0 -> p:(s'=1) + q:(s'=2); []"
            + " s>0 -> true; endmodule";
    Run run =
        Run.withInput(
            model,
            "optimise",
            "-",
            "-p",
            "P>=0.6 [ F s=1 ]",
            "--nearest",
            "p=0.2,q=0.8",
            "--region",
            "p=0:1",
            "--format",
            "json");
    assertEquals(0.4, run.value(), 1e-4);
    assertEquals(List.of("p", "q"), run.fields("parameter"));
  }

  @Test
  void aPointHasTheParametersThatLeaveNoFormula() {
    String model =
        "dtmc const double p; const double c; module m s:[0..2]; [] s=0 & c<1 -> p:(s'=1) +"
            + " 1-p:(s'=2); endmodule";
    Run run =
        Run.withInput(model, "verify", "-", "-p", "P<0.5 [ F s=1 ]", "--region", "p=0.75,c=1/3");
    assertTrue(run.ok().out().contains("\n  at p=0.75,c=1/3\n"), run.out());
  }

  @Test
  void aFrontIsATableAndAPicture() throws IOException {
    Run run =
        run(
            "optimise RESULT --pareto max,min --steps 4 --region r=0:1 --at p=0.8 --format csv"
                + " --plot @front.svg");
    List<String> rows = run.ok().out().lines().toList();
    assertEquals("success,requests,bound,p,r", rows.get(0));
    assertEquals(5, rows.size());
    for (String row : rows.subList(1, 5)) {
      double[] cells = Stream.of(row.split(",")).mapToDouble(Double::parseDouble).toArray();
      assertEquals(1 / (1 - 0.2 * cells[4]), cells[1], 1e-12);
      assertEquals(0.8 * cells[1], cells[0], 1e-12);
      assertBetween(cells[0] - 1e-15, cells[2], 1.001);
    }
    assertTrue(Files.readString(folder.resolve("front.svg")).contains(">at p=0.8</text>"));
  }

  @Test
  void theVerdictIsTheExitCodeOnlyOnRequest() {
    Run holds = run("verify MODEL --region p=0.95:1,r=0.9:1 --exit-code --format json");
    assertEquals(List.of("holds"), holds.ok().fields("verdict"));
    assertBetween(0.99, holds.numbers("bound")[0], 0.95 / 0.955);
    assertTrue(
        holds.out().replaceAll("\\s", "").contains("\"increasing\":[\"p\",\"r\"]"), holds.out());
    String line = "verify RESULT -p requests --require <2 --region *=0.1:0.9";
    Run violated = run(line).ok();
    String point = violated.out().replaceFirst("(?s).*\n  at (\\S+)\n.*", "$1");
    assertTrue(run("eval RESULT -p requests --format json --at", point).value() >= 2);
    assertEquals(10, run(line, "--exit-code").exit());
    assertTrue(
        run("verify RESULT -p requests --trends --region *=0.1:0.9")
            .ok()
            .out()
            .endsWith("increasing in r\n  decreasing in p\n"));
  }

  @Test
  void aRegionOfOnePointNeedsNoFormula() throws IOException {
    // The chance is 1 - exp(-r), which is 0.632 at r=1.
    Files.writeString(
        folder.resolve("decay.sm"),
        "ctmc const double r; module m s:[0..1]; [] s=0 -> r:(s'=1); endmodule");
    String verify = "verify @decay.sm --format json --region r=1 -p";
    assertEquals(List.of("holds"), run(verify, "P>0.63 [F<=1 s=1]").fields("verdict"));
    assertEquals(List.of("violated"), run(verify, "P>0.64 [F<=1 s=1]").fields("verdict"));
  }

  @Test
  void aLimitLeavesWhatIsKnown() {
    // The bound is met, and which states count depends on the point, so no formula proves it.
    String unprovable = "P=? [ F P>0.5 [ X s=2 ] & s=1 | s=2 ]";
    Run run =
        run(
            "verify --region *=0.6:0.9 --require >0.5 --time 0.1 --exit-code --format json -p",
            unprovable,
            Run.model("retry.pm"));
    assertEquals(11, run.exit(), run.err());
    assertEquals(List.of("unknown"), run.fields("verdict"));
    Run stopped = run("verify RESULT --region *=0:1 --coverage 1 --timeout 0.5 --format json");
    stopped.assertRefused(3, "time limit");
    // On a busy machine the limit may come before the search.
    assertTrue(stopped.out().isEmpty() || stopped.fields("kind").equals(List.of("limit")));
  }

  /** The safe part lies above p = (1-r)/(2-r), and has the area ln 2. */
  @Test
  void theBoxesCoverTheRegion() throws IOException {
    Run run =
        run(
            "verify RESULT -p success --require >=0.5 --region *=0:1 --coverage 0.95 --format json"
                + " --boxes @boxes.csv --plot @map.png");
    double safe = run.numbers("safe")[0];
    assertBetween(safe, Math.log(2), 1 - run.numbers("unsafe")[0]);
    assertBetween(0, run.numbers("undecided")[0], 0.05);
    List<String> rows = Files.readAllLines(folder.resolve("boxes.csv"));
    assertEquals("kind,share,p_low,p_high,r_low,r_high", rows.get(0));
    for (String row : rows.stream().filter(row -> row.startsWith("safe")).toList()) {
      double[] box = Stream.of(row.split(",")).skip(2).mapToDouble(Double::parseDouble).toArray();
      assertTrue(box[0] >= (1 - box[2]) / (2 - box[2]) - 1e-15, row);
      safe -= (box[1] - box[0]) * (box[3] - box[2]);
    }
    assertEquals(0, safe, 1e-12);
    java.awt.image.BufferedImage map = ImageIO.read(folder.resolve("map.png").toFile());
    assertEquals(0xE69F00, map.getRGB(map.getWidth() / 4, map.getHeight() * 2 / 3) & 0xFFFFFF);
    assertEquals(0x0072B2, map.getRGB(map.getWidth() * 3 / 4, map.getHeight() / 4) & 0xFFFFFF);
  }

  @Test
  void mistakesAreNamed() {
    Map.of(
            "optimise RESULT --region *=0:1", "one of --max, --min",
            "optimise RESULT --max --region pp=0:1", "--region: 'pp' .*did you mean 'p'",
            "optimise RESULT --max --region *=0:1 --at *=1", "give it once",
            "optimise RESULT --max --region *=0:1 --const N=1", "saved result",
            "optimise RESULT --max --region *=0:1 --out-point @two", "one property, not 2",
            "optimise RESULT -p 1 --pareto max,min --region *=0:1", "two properties, not 1",
            "verify RESULT -p success --region *=0:1", "is a number.*--require",
            "verify RESULT --region p=2:3,r=0:1", "valid",
            "verify RESULT --region *=0:1 --coverage 99", "at most 1")
        .forEach((line, cause) -> run(line).assertRefused(2, cause));
    run(
            "verify --region *=0.1:0.2 --plot @many.svg",
            Run.model("fx.pm"),
            "-p",
            "P>0.5 [ F \"success\" ]")
        .assertRefused(2, "one or two parameters.*--at");
  }
}
