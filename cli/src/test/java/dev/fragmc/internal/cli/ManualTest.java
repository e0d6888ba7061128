package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.common.TextFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarOutputStream;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows the manual as a reader would: saves its listings, runs its commands, follows its links.
 */
class ManualTest {
  private static final String TUTORIAL = "docs/tutorial.md";
  private static final String SESSION = "(?s)```console\n(.*?)```";

  /** A stand-in for an unpacked archive or a built checkout, on the classes under test. */
  @TempDir Path home;

  @BeforeEach
  void layOut() throws IOException {
    for (String name : List.of("models", "examples", "scripts")) {
      Files.createSymbolicLink(home.resolve(name), Run.ROOT.resolve(name));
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
    Path jar = Files.createDirectories(home.resolve("lib")).resolve("all.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    Path launcher =
        Files.writeString(
            home.resolve("fragmc"),
            "#!/bin/sh\nexec java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
                + " -Djava.awt.headless=true -cp '%s' %s \"$@\"\n"
                    .formatted(jar, Main.class.getName()));
    assertTrue(launcher.toFile().setExecutable(true));
  }

  static List<String> pages() throws IOException {
    try (Stream<Path> files = Files.list(Run.ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of("README.md"), files.map(file -> "docs/" + file.getFileName()))
          .filter(page -> page.endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  static Stream<String> referencePagesWithSessions() throws IOException {
    return pages().stream()
        .filter(page -> !page.equals(TUTORIAL) && !found(SESSION, text(page)).isEmpty());
  }

  @ParameterizedTest
  @MethodSource("referencePagesWithSessions")
  void theCommandsPrintWhatThePageShows(String page) throws IOException, InterruptedException {
    follow(page, home);
  }

  @Test
  void theTutorialNeedsOnlyWhatItPrints(@TempDir Path empty)
      throws IOException, InterruptedException {
    for (MatchResult listing :
        found("(?s)Save \\w+ as `([^`]+)`:\n\n```\\w*\n(.*?)```", text(TUTORIAL))) {
      Files.writeString(empty.resolve(listing.group(1)), listing.group(2));
    }
    follow(TUTORIAL, empty);
    for (MatchResult written : found("(?m)^(?:\\$|   ) .*--(?:out|plot) (\\S+)", text(TUTORIAL))) {
      assertTrue(Files.size(empty.resolve(written.group(1))) > 0, written.group(1));
    }
  }

  /** Runs a page's commands in order. Each must print the lines shown, in their order. */
  private void follow(String page, Path folder) throws IOException, InterruptedException {
    for (MatchResult session : found(SESSION, text(page))) {
      for (String step : session.group(1).replace("\\\n", "").substring(2).split("\n\\$ ")) {
        String command = step.lines().findFirst().orElseThrow();
        String output = Tools.run(folder, "sh", "-c", "PATH='" + home + "':$PATH; " + command);
        List<String> rest = output.lines().map(ManualTest::withoutTimes).toList();
        for (String line : step.lines().skip(1).map(ManualTest::withoutTimes).toList()) {
          if (!line.isEmpty() && !line.equals("...")) {
            assertTrue(rest.contains(line), line + "\nis missing or out of order in\n" + output);
            rest = rest.subList(rest.indexOf(line) + 1, rest.size());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(String page) {
    for (MatchResult link : found("\\]\\((?!https?:)([^)#]*)#?([^)]*)\\)", prose(page))) {
      String target =
          link.group(1).isEmpty() ? page : Path.of(page).resolveSibling(link.group(1)).toString();
      assertTrue(Files.exists(Run.ROOT.resolve(target)), page + ": " + link.group());
      assertTrue(
          link.group(2).isEmpty() || anchors(target).contains(link.group(2)),
          page + ": " + link.group());
    }
  }

  private static List<String> anchors(String page) {
    return found("(?m)^#+ (.*)", prose(page)).stream()
        .map(
            heading ->
                heading
                    .group(1)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\d _-]", "")
                    .replace(' ', '-'))
        .toList();
  }

  private static String prose(String page) {
    return text(page).replaceAll("(?s)```.*?```", "");
  }

  private static String text(String page) {
    return TextFiles.read(Run.ROOT.resolve(page));
  }

  private static List<MatchResult> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }

  @Test
  void everyOptionIsInTheReference() {
    String reference = text("docs/commands.md");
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
