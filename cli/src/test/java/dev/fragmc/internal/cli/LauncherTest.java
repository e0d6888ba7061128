package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the Unix launcher with a real Java, on a program that tells how it was started. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String PROGRAM =
      """
      package dev.fragmc.internal.cli;
      class Old {}
      class Rehearsal { public static void main(String[] arguments) { new Old(); } }
      class Main {
        public static void main(String[] arguments) {
          System.out.println(System.getProperty("java.vm.info"));
          System.out.println(String.valueOf(new Old()));
          new Rehearsal();
          java.lang.management.ManagementFactory.getGarbageCollectorMXBeans()
              .forEach(collector -> System.out.println(collector.getName()));
          for (String name : arguments) System.out.println("found " + new java.io.File(name).isFile());
        }
      }
      """;

  @TempDir static Path installed;
  @TempDir Path folder;

  @BeforeAll
  static void install() throws IOException, InterruptedException {
    Path source = Files.writeString(installed.resolve("Main.java"), PROGRAM);
    Path classes = installed.resolve("classes");
    Path jar = copyLauncher(installed).resolve("lib/fragmc-cli-0.jar");
    jdkTool("javac", "-d", classes.toString(), source.toString());
    // Several libraries are compiled for Java 5, which some kinds of archive get wrong.
    Path old = classes.resolve("dev/fragmc/internal/cli/Old.class");
    byte[] bytes = Files.readAllBytes(old);
    bytes[7] = 49;
    Files.write(old, bytes);
    jdkTool("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
    // The first run makes the archive, which these options would spoil for all later ones.
    start(Map.of("JAVA_TOOL_OPTIONS", "-XX:-UseCompressedOops"), "");
  }

  private static void jdkTool(String name, String... arguments) {
    assertEquals(
        0, ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments));
  }

  private static Path copyLauncher(Path home) throws IOException {
    Files.createDirectories(home.resolve("lib"));
    Files.copy(
        Run.ROOT.resolve("cli/src/main/dist/bin/fragmc"),
        Files.createDirectories(home.resolve("bin")).resolve("fragmc"));
    return home;
  }

  private static String shell(Path home, Map<String, String> variables, String script)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", script).directory(home.toFile());
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().putAll(variables);
    return Run.outcome(builder).ok().out();
  }

  private static String start(Map<String, String> variables, String arguments)
      throws IOException, InterruptedException {
    return shell(
        installed,
        variables,
        "JAVA_HOME='" + System.getProperty("java.home") + "' sh bin/fragmc " + arguments);
  }

  @Test
  void theUsualRunHasTheSerialCollectorAndTheArchive() throws IOException, InterruptedException {
    String output = start(Map.of(), "");
    assertTrue(output.contains("MarkSweepCompact") && output.contains("sharing"), output);
  }

  @Test
  void classesOfAnyAgeWorkWithTheArchive() throws IOException, InterruptedException {
    String output = start(Map.of("FRAGMC_JAVA_OPTS", "-Xlog:class+load"), "");
    assertTrue(output.contains("cli.Rehearsal source: shared objects file"), output);
    assertTrue(output.contains("cli.Old@"), output);
  }

  @Test
  void everyCommandOfTheRehearsalEndsAsPlanned() throws IOException {
    assertEquals(List.of(), Rehearsal.perform(folder));
  }

  @ParameterizedTest
  @CsvSource({
    "JAVA_TOOL_OPTIONS, -Xss2m -XX:+UseG1GC, G1",
    "JDK_JAVA_OPTIONS, -XX:+UseParallelGC, PS Scavenge",
    "_JAVA_OPTIONS, -XX:+UseG1GC, G1",
    "FRAGMC_JAVA_OPTS, -XX:+UseParallelGC, PS Scavenge",
    "JDK_JAVA_OPTIONS, @options, PS Scavenge",
    "JAVA_TOOL_OPTIONS, -XX:VMOptionsFile=options, PS Scavenge",
    "JAVA_TOOL_OPTIONS, -XX:+UseGCOverheadLimit, MarkSweepCompact"
  })
  void theUsersCollectorWins(String variable, String options, String collector)
      throws IOException, InterruptedException {
    Files.writeString(installed.resolve("options"), "-XX:+UseParallelGC\n");
    String output = start(Map.of(variable, options), "");
    assertTrue(output.contains(collector), output);
  }

  @ParameterizedTest
  @CsvSource({"LANG, C", "LANG, xx_XX.UTF-8", "LC_ALL, xx_XX", "LC_PAPER, xx_XX.UTF-8"})
  void aNameWithAnAccentOpensInAnyLocale(String variable, String locale)
      throws IOException, InterruptedException {
    // The shell makes the name, since this JVM may itself be in the C locale.
    String name = "\"$(printf '\\303\\251.pm')\"";
    shell(installed, Map.of(), ": >" + name);
    String output =
        start(
            variable.equals("LANG")
                ? Map.of(variable, locale)
                : Map.of(variable, locale, "LANG", "C.UTF-8"),
            name + "; rm " + name);
    assertTrue(output.contains("found true"), output);
  }

  @Test
  void theArchiveIsMadeAgainExactlyWhenJavaOrTheJarsChange()
      throws IOException, InterruptedException {
    copyLauncher(folder);
    for (String jdk : List.of("a", "b")) {
      Path java =
          Files.writeString(
              Files.createDirectory(folder.resolve(jdk)).resolve("java"),
              """
              #!/bin/sh
              for option; do
                case $option in
                  -fullversion) echo "openjdk full version \\"$VERSION\\"" >&2 ;;
                  -XX:ArchiveClassesAtExit=*) echo "$RUN" >>dumps; : >"${option#*=}" ;;
                esac
              done
              """);
      assertTrue(java.toFile().setExecutable(true));
    }
    String dumps =
        shell(
            folder,
            Map.of(),
            """
            run() { RUN=$1 PATH=$PWD/$2:$PATH VERSION=$3 sh bin/fragmc; }
            run first a 17; run same a 17; run elsewhere b 17; run upgraded b 21; run same b 21
            rm lib/classes.jsa; run lost b 21; : >lib/new.jar; run added b 21; cat dumps
            """);
    assertEquals(
        List.of("first", "elsewhere", "upgraded", "lost", "added"), dumps.lines().toList());
  }
}
