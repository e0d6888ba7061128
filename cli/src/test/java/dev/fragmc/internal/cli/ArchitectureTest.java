package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> ORDER =
      List.of(
          "common",
          "algebra",
          "numerics",
          "markov",
          "logic",
          "runtime",
          "analysis",
          "language",
          "fragmenter",
          "solvers",
          "abstraction",
          "checker",
          "bounds",
          "pictures",
          "report",
          "cli");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  !location.contains("test-classes") && !location.contains("/internal/fixtures/"))
          .importPackages("dev.fragmc");

  private static String module(JavaClass type) {
    String name =
        type.getPackageName()
            .replaceFirst("dev\\.fragmc(\\.internal)?\\.?", "")
            .replaceFirst("\\..*", "");
    return name.isEmpty() ? "common" : name.equals("solver") ? "solvers" : name;
  }

  @Test
  void aModuleDependsOnlyOnThoseBeforeIt() {
    assertEquals(
        Set.copyOf(ORDER),
        CLASSES.stream().map(ArchitectureTest::module).collect(Collectors.toSet()));
    for (JavaClass type : CLASSES) {
      type.getDirectDependenciesFromSelf().stream()
          .filter(
              dependency -> dependency.getTargetClass().getPackageName().startsWith("dev.fragmc"))
          .forEach(
              dependency ->
                  assertTrue(
                      ORDER.indexOf(module(dependency.getTargetClass()))
                          <= ORDER.indexOf(module(type)),
                      dependency.getDescription()));
    }
  }

  /** The public API is a promise: a line may be added to the list, but never changed or removed. */
  @Test
  void thePublicApiIsAsListed() throws IOException {
    List<String> members =
        CLASSES.stream()
            .filter(
                type ->
                    !type.getPackageName().contains(".internal")
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .map(member -> member.reflect().toString())
            .sorted()
            .toList();
    Files.write(Path.of("target/public-api.txt"), members);
    assertEquals(
        Files.readAllLines(Path.of("src/test/resources/public-api.txt")),
        members,
        "compare with target/public-api.txt");
    assertTrue(members.stream().noneMatch(member -> member.contains(".internal")));
  }
}
