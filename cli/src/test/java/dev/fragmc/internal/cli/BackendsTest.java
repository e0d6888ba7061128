package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackendsTest {
  /** For models/retry.pm: p/(1-(1-p)r) and 1/(1-(1-p)r). */
  private static final double[] RETRY = {2 / 3.0, 4 / 3.0};

  private static final String TOSS =
      "dtmc const double p; module m s:[0..2]; [] s=0 -> p:(s'=1) + 1-p:(s'=2); endmodule";

  @TempDir Path folder;

  private static Run retry(Object... options) throws IOException {
    return Run.check(
        Files.readString(Run.model("retry.pm")),
        "P=? [ F \"done\" ]; R=? [ F \"over\" ]",
        Stream.concat(Stream.of("--at", "p=0.5,r=0.5"), Stream.of(options)).toArray());
  }

  private static Run workflow(Object... options) throws IOException {
    String model = Files.readString(Run.model("fx.pm"));
    return Run.check(
        model,
        "P=? [ F \"success\" ]",
        Stream.concat(
                Stream.of("--at", GeneratorTest.fxPoint(model), "--alpha", 2), Stream.of(options))
            .toArray());
  }

  private Path tool(String body) throws IOException {
    return script("a tool", body);
  }

  private Path script(String name, String body) throws IOException {
    Path script = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
    assertTrue(script.toFile().setExecutable(true));
    return script;
  }

  private static void require(String solver) {
    if (!Run.of("solvers").out().matches("(?s).*\n" + solver + " +ready.*")) {
      Tools.missing(solver);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rational", "storm", "prism"})
  void aRealBackendAnswersDirectlyAndThroughALauncher(String solver) throws IOException {
    require(solver);
    for (String launcher : List.of("", "env 'A=b c' nice")) {
      Run run =
          retry(
              "--solver", solver, "--no-fallback", "--launcher", launcher, "--keep-files", folder);
      assertArrayEquals(RETRY, run.numbers("value"), 1e-15);
      assertEquals(List.of(solver, solver), run.fields("solver"));
    }
    assertEquals(!solver.equals("rational"), Files.exists(folder.resolve("property1-whole.pm")));
  }

  @Test
  void stormAnswersALargeWorkflowThroughFragments() throws IOException {
    require("storm");
    String model = GeneratorTest.generate("fx", "SEQ_R", 5);
    Run run =
        Run.check(
            model,
            "P=? [ F \"success\" ]",
            "--at",
            GeneratorTest.fxPoint(model),
            "--solver",
            "storm",
            "--no-fallback");
    assertEquals(GeneratorTest.reliability(242 / 243.0), run.value(), 1e-14);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exit 9|exited with code 9",
        "echo rubbish|unreadable",
        "echo 'Result (initial states): v0+'|unreadable",
        "echo 'Result (initial states): v0'|cross-check",
        "sleep 60|no answer in 0.3 s",
        "yes|printed more"
      })
  void aFailingToolFallsBackOrIsAnError(String body, String cause) throws IOException {
    List<Object> options =
        new ArrayList<>(
            List.of(
                "--solver",
                "storm",
                "--tool",
                "storm-pars=" + tool(body),
                "--solver-timeout",
                body.startsWith("sleep") ? 0.3 : 30));
    Run fallen = retry(options.toArray());
    assertArrayEquals(RETRY, fallen.numbers("value"), 1e-15);
    assertEquals(List.of("elimination", "elimination"), fallen.fields("solver"));
    fallen.assertRefused(0, "warning: storm failed on the model: .*" + cause);
    options.add("--no-fallback");
    retry(options.toArray()).assertRefused(1, "storm failed");
  }

  /** Solves a toss with heads at v0, with a stand-in that prints the answer to just that piece. */
  private static void assertTosses(String solver, Object... options) {
    Run run =
        Run.check(
            TOSS,
            "P=? [ F s=1 ]",
            Stream.concat(
                    Stream.of("--at", "p=0.25", "--solver", solver, "--no-fallback"),
                    Stream.of(options))
                .toArray());
    assertEquals(0.25, run.value());
    assertEquals(List.of(solver), run.fields("solver"));
  }

  @ParameterizedTest
  @CsvSource({
    "1.8.1, --prism, no such flag",
    "unnumbered, --prism, Unknown option '--mode'.",
    "1.9.0, --mode, no mode",
    "1.12.0, --mode, no mode"
  })
  void stormParsGetsTheOptionsOfItsVersion(String version, String first, String complaint)
      throws IOException {
    Path tool =
        tool(
            "case $1 in --version) echo Storm-pars "
                + version
                + ";; "
                + first
                + ") echo 'Result (initial states): v0';; *) echo \""
                + complaint
                + "\"; exit 1;; esac");
    assertTosses("storm", "--tool", "storm-pars=" + tool);
  }

  @Test
  void aToolWithASpaceInItsPathRunsThroughSsh() throws IOException {
    Path ssh = script("ssh", "shift; echo Welcome to Linux 9.9; exec sh -c \"$*\"");
    Path tool =
        tool(
            "if [ \"$1\" = -version ]; then echo PRISM version 4.8.1; elif grep -q dtmc \"$1\";"
                + " then echo 'Result (probability): ([0.0,1.0]): { 2 v0 | 2  }'; fi");
    String launcher = "'" + ssh + "' host";
    assertTosses("prism", "--tool", "prism=" + tool, "--launcher", launcher);
    String list = Run.of("solvers", "--tool", "prism=" + tool, "--launcher", launcher).ok().out();
    assertTrue(list.contains("PRISM 4.8.1, as " + tool), list);
  }

  @ParameterizedTest
  @ValueSource(strings = {"library", ":library"})
  void stormpyIsFoundOnPythonsPathButNothingInTheUsersFolder(String path)
      throws IOException, InterruptedException {
    Tools.run(folder, "python3", "--version");
    for (String module : List.of("random", "tempfile", "fractions", "stormpy")) {
      Files.writeString(folder.resolve(module + ".py"), "open('imported', 'w')\n");
    }
    Files.writeString(
        Files.createDirectory(folder.resolve("library")).resolve("stormpy.py"),
        "import fractions\n__version__ = 'from-library'\n");
    ProcessBuilder builder = Run.process(List.of(), "solvers", "--tool", "python=python3");
    builder.directory(folder.toFile()).environment().put("PYTHONPATH", path);
    String list = Run.outcome(builder).ok().out();
    assertFalse(Files.exists(folder.resolve("imported")));
    assertTrue(list.contains("stormpy from-library"), list);
  }

  @Test
  void aTimeoutKillsTheWholeTreeAndRemovesItsFiles() throws IOException, InterruptedException {
    Path record = folder.resolve("record");
    Path tool = tool("trap '' TERM; sleep 60 & echo $! \"$TMPDIR\" > '" + record + "'; wait");
    retry("--solver", "prism", "--tool", "prism=" + tool, "--solver-timeout", 0.5).ok();
    assertGone(record);
  }

  @Test
  void endingTheProcessKillsTheToolAndRemovesItsFiles() throws IOException, InterruptedException {
    Path record = folder.resolve("record");
    Path tool =
        tool(
            "sleep 60 & echo $! \"$TMPDIR\" > '"
                + record
                + ".new'; mv '"
                + record
                + ".new' '"
                + record
                + "'; wait");
    Process fragmc =
        Run.process(
                List.of(),
                "check",
                Run.model("retry.pm"),
                Run.model("retry.props"),
                "--solver",
                "prism",
                "--tool",
                "prism=" + tool)
            .start();
    while (fragmc.isAlive() && !Files.exists(record)) {
      Thread.sleep(20);
    }
    fragmc.toHandle().destroy();
    fragmc.waitFor();
    assertGone(record);
  }

  private static void assertGone(Path record) throws IOException, InterruptedException {
    String[] fields = Files.readString(record).strip().split(" ", 2);
    // A killed orphan may stay listed until it is reaped, but has no command any more.
    for (int wait = 0; wait < 100 && command(fields[0]).isPresent(); wait++) {
      Thread.sleep(20);
    }
    assertEquals(Optional.empty(), command(fields[0]));
    assertFalse(Files.exists(Path.of(fields[1])));
  }

  private static Optional<String> command(String pid) {
    return ProcessHandle.of(Long.parseLong(pid)).flatMap(handle -> handle.info().command());
  }

  @Test
  void aMissingToolIsAnErrorThatSaysHowToGetIt() throws IOException {
    retry("--solver", "storm", "--tool", "python=" + tool("exit 1"))
        .assertRefused(2, "pip install stormpy");
    retry("--solver", "ratonal").assertRefused(2, "did you mean 'rational'");
  }

  @Test
  void theFirstMatchingRuleWins() throws IOException {
    Run run =
        workflow(
            "--solver",
            "rational",
            "--piece-parameters",
            100,
            "--solver-for",
            "2:rational",
            "--solver-for",
            "abstract:elimination",
            "--solver-for",
            "states<=4:elimination");
    List<String> solvers = run.fields("solver");
    assertEquals(
        List.of(1),
        IntStream.range(0, solvers.size())
            .filter(i -> solvers.get(i).equals("rational"))
            .boxed()
            .toList());
    assertEquals(GeneratorTest.reliability(8 / 9.0), run.value(), 1e-14);
  }

  @Test
  void theOutputDoesNotDependOnTheThreads() throws IOException {
    assertEquals(
        workflow("--solver", "rational", "--threads", 1).ok().withoutTimes(),
        workflow("--solver", "rational", "--threads", 7).withoutTimes());
  }

  @Test
  void expandGivesOneFractionOrRefuses() throws IOException {
    Run run = retry("--expand");
    assertEquals(
        List.of("p/(1-r+p*r)", "1/(1-r+p*r)"),
        List.of(run.ok().fields("formula").get(0), run.fields("formula").get(2)));
    Run refused = workflow("--expand");
    refused.assertRefused(3, "huge");
    assertEquals(1, refused.fields("formula").size());
  }

  @Test
  void theDocumentedBackendWorksFromAJar() throws IOException, InterruptedException {
    Path example = Run.ROOT.resolve("examples/backend");
    Path classes = Files.createDirectory(folder.resolve("classes"));
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                null,
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path"),
                example.resolve("AcyclicSolver.java").toString()));
    Path jar = folder.resolve("acyclic.jar");
    assertEquals(
        0,
        java.util.spi.ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "cf",
                jar.toString(),
                "-C",
                classes.toString(),
                ".",
                "-C",
                example.toString(),
                "META-INF"));
    Path model = Files.writeString(folder.resolve("m.pm"), GeneratorTest.generate("com", 2));
    Run run =
        Run.outcome(
            Run.process(
                List.of(jar),
                "check",
                model,
                "-p",
                "R=? [ F \"settled\" ]",
                "--at",
                "p=0.5,q1=0.2",
                "--solver",
                "acyclic",
                "--no-fallback",
                "--format",
                "json"));
    assertEquals(2.75, run.value());
    assertEquals(List.of("acyclic"), run.fields("solver"));
  }
}
