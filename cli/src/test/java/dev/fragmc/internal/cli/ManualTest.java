package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the console blocks of a page in order. Every line of output that a block shows must be
 * printed.
 */
class ManualTest {
  @TempDir Path folder;

  /** A stand-in for a built checkout, on the classes under test. */
  @BeforeEach
  void layOut() throws IOException {
    for (String name : List.of("models", "examples", "scripts")) {
      Files.createSymbolicLink(folder.resolve(name), Run.ROOT.resolve(name));
    }
    java.util.jar.Manifest manifest = new java.util.jar.Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(
            Files.newOutputStream(
                Files.createDirectories(folder.resolve(".build/lib")).resolve("all.jar")),
            manifest)
        .close();
    Path launcher =
        Files.writeString(
            folder.resolve("fragmc"),
            "#!/bin/sh\nexec java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
                + " -Djava.awt.headless=true -cp '.build/lib/*' "
                + Main.class.getName()
                + " \"$@\"\n");
    assertTrue(launcher.toFile().setExecutable(true));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "README.md",
        "docs/tutorial.md",
        "docs/numeric.md",
        "docs/confidence.md",
        "docs/fragments.md",
        "docs/regions.md",
        "docs/solve.md"
      })
  void theCommandsPrintWhatThePageShows(String page) throws IOException, InterruptedException {
    List<String> sessions =
        Pattern.compile("(?s)```console\n(.*?)```")
            .matcher(Files.readString(Run.ROOT.resolve(page)))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertFalse(sessions.isEmpty());
    for (String session : sessions) {
      for (String step : session.replace("\\\n", "").substring(2).split("\n\\$ ")) {
        List<String> printed =
            Tools.run(folder, "sh", "-c", step.lines().findFirst().orElseThrow())
                .lines()
                .map(ManualTest::withoutTimes)
                .toList();
        step.lines()
            .skip(1)
            .filter(line -> !line.isBlank() && !line.strip().equals("..."))
            .forEach(
                line ->
                    assertTrue(
                        printed.contains(withoutTimes(line)),
                        line + "\nis not in\n" + String.join("\n", printed)));
      }
    }
  }

  @Test
  void everyOptionIsInTheReference() throws IOException {
    String reference = Files.readString(Run.ROOT.resolve("docs/commands.md"));
    Main.commandLine().getSubcommands().values().stream()
        .flatMap(command -> command.getCommandSpec().options().stream())
        .forEach(
            option -> assertTrue(reference.contains(option.longestName()), option.longestName()));
  }

  private static String withoutTimes(String line) {
    return line.replaceAll("[\\d,]+ ms$", "")
        .replaceAll("[\\d,]+(  elimination)", "$1")
        .replaceAll("\\s+", " ")
        .strip();
  }
}
