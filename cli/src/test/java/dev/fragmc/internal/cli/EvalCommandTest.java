package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvalCommandTest {
  @TempDir Path folder;
  private Path retry;

  static Path save(Path folder, String example) {
    Path result = folder.resolve(example + ".json");
    Run.of("check", Run.model(example + ".pm"), Run.model(example + ".props"), "--out", result)
        .ok();
    return result;
  }

  @BeforeEach
  void saveRetry() {
    retry = save(folder, "retry");
  }

  @Test
  void theWebShopHasThePublishedSensitivities() {
    Path web = save(folder, "web");
    String point = "w=0.05,z=0.3,x=0.35,k=0.05,y=0.01";
    Run run =
        Run.of("eval", web, "-p", "reliability", "--at", point, "--gradient", "--format", "json");
    Map.of("w", -0.45045, "z", 0.0071465625, "x", 0.03465, "k", -0.100051875, "y", -0.972196875)
        .forEach((name, slope) -> assertEquals(slope, run.numbers(name)[1], 1e-15));
    Run ranked =
        Run.of(
                "eval",
                web,
                "-p",
                1,
                "--at",
                point,
                "--gradient",
                "--plot",
                folder.resolve("bars.png"))
            .ok();
    // Parameter times published derivative is 0.023, 0.012, 0.0097, 0.0050 and 0.0021 in size.
    assertEquals(
        "wxykz",
        ranked
            .out()
            .lines()
            .skip(2)
            .map(line -> line.substring(2, 3))
            .collect(Collectors.joining()));
  }

  @Test
  void aNestedPropertyAndItsGradientNeedNoModel() throws IOException {
    Path web = save(folder, "web");
    assertTrue(Files.readString(web).contains("\"precomputed\""));
    Run run =
        Run.of(
            "eval",
            web,
            "-p",
            "risky",
            "--at",
            "w=0.05,z=0.3,x=0.35,k=0.01,y=0.01",
            "--gradient",
            "--format",
            "json");
    assertEquals(0.99 * 0.7 * 0.65, run.value(), 1e-15);
    assertEquals(-0.99 * 0.7, run.numbers("x")[1], 1e-15);
  }

  @Test
  void aBoundTooLargeToUnrollHasAValueAndAGradient() {
    Path result = folder.resolve("long.json");
    Run.check(
            "dtmc const double p; module m s:bool; [] !s -> p:(s'=true) + 1-p:true; endmodule",
            "P=? [ F<=1000000 s ]",
            "--out",
            result)
        .ok();
    Run run = Run.of("eval", result, "--at", "p=1e-6", "--gradient", "--format", "json");
    double survival = Math.exp(1e6 * Math.log1p(-1e-6));
    assertEquals(1 - survival, run.value(), 1e-9);
    assertEquals(1e6 * survival / (1 - 1e-6), run.numbers("p")[1], 1e-3);
  }

  @Test
  void aGridIncludesItsEndsAndTheBoundary() {
    Run run =
        Run.of("eval", retry, "-p", "requests", "--at", "p=0:0.5:1,r=1", "--format", "csv").ok();
    assertEquals("p,requests,error\n0,Infinity,\n0.5,2,\n1,1,\n", run.out());
  }

  @Test
  void anInvalidRowIsReportedAndTheOthersAreAnswered() {
    Run run =
        Run.withInput(
            "p,r\n1.5,0.5\nhalf,0.5\n0,5,0,5\n0.5,0\n",
            "eval",
            retry,
            "-p",
            "success",
            "--format",
            "csv");
    run.assertRefused(1, "<stdin>:2: .*more than 1.*<stdin>:3: .*'half'.*<stdin>:4: .*semicolons");
    assertTrue(run.out().endsWith("\n0.5,0,0.5,\n"), run.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p,r\r\n0.5,0.25",
        "\uFEFFr,note,P\r0.25,\"a, \"\"b\"\"\nc\",0.5\r",
        "sep=;\np;r\n0,5;0,25\n",
        "Log of p, by hour\n\np\tr\n\t\n 0.5 \t25%\n",
        "\"p\",\"r\"\n\"0,5\",\"0,25\"\n",
        "p=0.5, r=0.25\n"
      })
  void pointsAsPeopleSaveThem(String text) {
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      assertEquals(
          4 / 7.0,
          Run.withBytes(text.getBytes(charset), "eval", retry, "-p", 1, "--format", "json").value(),
          1e-15);
    }
  }

  @Test
  void otherColumnsPassThroughInEveryFormat() {
    for (String rows :
        List.of("time,p,r\n09:00,0.5,0\n#2,x,0\n", "time=09:00,p=0.5,r=0\ntime=#2,p=x,r=0")) {
      Function<String, Run> eval =
          format ->
              Run.withInput(rows, "eval", retry, "-p", 1, "--keep", "time", "--format", format);
      assertTrue(
          eval.apply("csv").out().startsWith("time,p,r,success,error\n09:00,0.5,0,0.5,\n#2,x,0,,"));
      assertTrue(
          eval.apply("text")
              .out()
              .matches("time +p +r +success +error\n09:00 +0.5 +0 +0.5\n#2 .*\n"));
      assertEquals(List.of("09:00", "#2"), eval.apply("json").fields("time"));
    }
  }

  @Test
  void aPlotThatIsRefusedCostsNoRow() {
    Run run =
        Run.withInput(
            "p,r\n" + "0.5,0.5\n".repeat(250_002),
            "eval",
            retry,
            "-p",
            1,
            "--plot",
            folder.resolve("p.svg"));
    run.assertRefused(3, "draws at most");
    assertEquals(250_003, run.out().lines().count());
  }

  @Test
  void whatCouldBeReadTwoWaysIsRefused() {
    Path bus = save(folder, "bus");
    Run.withInput("ps;T\n0,8;5.600\n", "eval", bus).assertRefused(1, "ambiguous");
    Run.withInput("ps,T\n0.8,\"5,600\"\n", "eval", bus).assertRefused(1, "ambiguous");
    Run.withInput("p,p,r\n1,1,1\n", "eval", retry).assertRefused(2, "two columns");
    Run.withInput("p,rr\n1,1\n", "eval", retry)
        .assertRefused(2, "did you mean 'r'.*no value for r");
  }

  @Test
  void aStreamIsAnsweredLineByLine() throws IOException, InterruptedException {
    Process process =
        Run.process(List.of(), "eval", retry, "-p", "requests", "--format", "csv").start();
    try (BufferedReader answers = process.inputReader();
        Writer points = process.outputWriter()) {
      points.append("prob=0.5\n").flush();
      assertEquals("p,r,requests,error", answers.readLine());
      assertTrue(answers.readLine().contains("'prob' is not a parameter"));
      points.append("p=0.5,r=0\n# a comment\n").flush();
      assertEquals("0.5,0,1,", answers.readLine());
      points.append("p=0.5,r=1\n").flush();
      assertEquals("0.5,1,2,", answers.readLine());
    }
    assertEquals(1, process.waitFor());
  }

  @Test
  void aMillionRowsFitASmallHeap() throws IOException, InterruptedException {
    Path points =
        Files.writeString(folder.resolve("points.csv"), "p,r\n" + "0.5,0.5\n".repeat(1_000_000));
    ProcessBuilder builder =
        Run.process(List.of(), "eval", retry, "--points", points, "--format", "csv");
    builder.command().replaceAll(word -> word.startsWith("-Xmx") ? "-Xmx16m" : word);
    Process process = builder.start();
    assertEquals(
        1_000_000,
        process
            .inputReader()
            .lines()
            .filter(line -> line.startsWith("0.5,0.5,0.666666666666666"))
            .count());
    assertEquals(0, process.waitFor());
  }

  @Test
  void sweepsAreDrawn() throws Exception {
    for (String grid : List.of("p=0:0.1:1,r=0.5", "p=0.1:0.2:0.9,r=0.1:0.2:0.9")) {
      Run.of("eval", retry, "--at", grid, "--plot", folder.resolve("plot.svg")).ok();
      assertTrue(
          ExperimentsTest.xml(folder.resolve("plot.svg")).getElementsByTagName("*").getLength()
              > 50);
    }
  }

  @Test
  void derivativeFormulaeAreRight() {
    Run run = Run.of("eval", retry, "-p", "requests", "--derivatives", "--format", "json").ok();
    ExpressionReader reader = new ExpressionReader(new Circuit(List.of("p", "r"), false));
    for (int i = 0; i < run.fields("expression").size(); i++) {
      reader.define(run.fields("name").get(i + 1), reader.read(run.fields("expression").get(i)));
    }
    assertEquals(reader.read("(1-p)/(1-r+p*r)^2"), reader.read(run.fields("r").get(0)));
  }

  @Test
  void aDamagedOrNewerFileIsRefused() throws IOException {
    String text = Files.readString(retry);
    Map.of(
            text.substring(0, text.length() / 2),
            "damaged",
            text.replace("(1-p)", "(1+p)"),
            "checksum",
            text.replace("\"version\": 1", "\"version\": 99"),
            "newer",
            "{}",
            "not a fragmc result")
        .forEach(
            (damaged, cause) ->
                Run.withInput(damaged, "eval", "-", "--at", "p=0.5,r=0.5").assertRefused(2, cause));
  }

  @Test
  void anInputIsNeverOverwritten() {
    Run.of("export", retry, "--lang", "c", "--out", folder.resolve(".").resolve("retry.json"))
        .assertRefused(2, "is an input");
  }

  @Test
  void aTinyDerivativeIsAccurateInAGridToo() {
    Path result = folder.resolve("rare.json");
    Run.check(
            "ctmc const double a; const double f; module m s:[0..2]; [] s=0 -> a:(s'=1) + f:(s'=2);"
                + " endmodule",
            "P=? [ F s=1 ]",
            "--out",
            result)
        .ok();
    Run run = Run.of("eval", result, "--at", "a=7:4:11,f=1e-15", "--gradient", "--format", "json");
    assertArrayEquals(new double[] {7, 1e-15 / 49, 11, 1e-15 / 121}, run.numbers("a"), 1e-27);
  }
}
