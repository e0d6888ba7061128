package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** Whatever a table accepts, picocli reads in the same way. */
class OptionTableTest {
  private static final List<String> VALUES =
      List.of(
          ("m.pm|7|007|+3|-1|0x10|1e-3|2d|NaN|99999999999|"
               + " 4|a,b|a,,b|a,|,|\"a,b\"|\"q\"|a\\,b|p=1,q=2|="
               + "||-|--|-x|-p|--at|--out=x|true|false|json|JSON|Json|first|first,FIRST|c|check|eval|help|@file|${sys:user.home}|$$|a"
               + " b|\u00e9|\0|P=? [ F \"done\" ]")
              .split("\\|"));

  /** A command as picocli knows it, and as its table does. */
  private record Both(String name, CommandLine line, OptionTable table) {
    static Both of(String name) {
      return new Both(name, Main.commandLine(List.of(name)), OptionTable.of(name));
    }

    CommandSpec spec() {
      return line.getSubcommands().get(name).getCommandSpec();
    }

    /** The words without which the command is refused. */
    List<String> least() {
      List<String> words = new ArrayList<>();
      for (ArgSpec argument : spec().requiredArgs()) {
        if (argument instanceof OptionSpec option) {
          words.add(option.longestName());
        }
        words.add(sample(argument));
      }
      return words;
    }

    /** Whether the table accepts the words; if so, every field must be as picocli sets it. */
    boolean agreeOn(List<String> words) throws ReflectiveOperationException {
      Subcommand quick = Main.create(name);
      if (!table.fill(quick, words)) {
        return false;
      }
      line.parseArgs(Stream.concat(Stream.of(name), words.stream()).toArray(String[]::new));
      assertSameFields(spec().userObject(), quick, words);
      return true;
    }
  }

  private static void assertSameFields(Object expected, Object actual, List<String> words)
      throws ReflectiveOperationException {
    for (Class<?> type = expected.getClass(); type != null; type = type.getSuperclass()) {
      for (java.lang.reflect.Field field : type.getDeclaredFields()) {
        field.setAccessible(true);
        if (field.isAnnotationPresent(CommandLine.Mixin.class)) {
          assertSameFields(field.get(expected), field.get(actual), words);
        } else if (field.getAnnotations().length > 0) {
          assertEquals(field.get(expected), field.get(actual), () -> field + " after " + words);
        }
      }
    }
  }

  private static String sample(ArgSpec argument) {
    Object[] constants = argument.auxiliaryTypes()[0].getEnumConstants();
    return constants == null
        ? "7"
        : constants[constants.length - 1].toString().toLowerCase(Locale.ROOT);
  }

  static List<String> commands() {
    return Main.COMMANDS;
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyOrdinaryOptionIsReadWithoutPicocli(String name) throws ReflectiveOperationException {
    Both command = Both.of(name);
    assertTrue(command.agreeOn(command.least()));
    for (OptionSpec option : command.spec().options()) {
      for (String spelling : option.names()) {
        assertTrue(command.table().has(spelling), spelling);
        List<String> words = command.least();
        words.add(spelling);
        if (option.arity().max() > 0) {
          words.add(sample(option));
        }
        boolean ordinary = !option.usageHelp() && !option.typeInfo().isMap() && !option.required();
        assertEquals(ordinary, command.agreeOn(words), words.toString());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("commands")
  void randomLinesAreDeclinedOrReadAlike(String name) throws ReflectiveOperationException {
    Both command = Both.of(name);
    List<String> options = List.copyOf(command.spec().optionsMap().keySet());
    Random random = new Random(13);
    int accepted = 0;
    for (int i = 0; i < 2000; i++) {
      List<String> words = random.nextInt(10) == 0 ? new ArrayList<>() : command.least();
      for (int count = 1 + random.nextInt(3); count > 0; count--) {
        String option = options.get(random.nextInt(options.size()));
        String value = VALUES.get(random.nextInt(VALUES.size()));
        words.addAll(
            random.nextBoolean() ? words.size() : random.nextInt(words.size() + 1),
            switch (random.nextInt(7)) {
              case 0 -> List.of(option);
              case 1 -> List.of(value);
              case 2 -> List.of(option + value);
              case 3, 4 -> List.of(option + "=" + value);
              default -> List.of(option, value);
            });
      }
      accepted += command.agreeOn(words) ? 1 : 0;
    }
    assertTrue(accepted > 30, accepted + " lines were accepted");
  }

  @Test
  void theBuildWritesEveryTable(@TempDir Path folder)
      throws IOException, ReflectiveOperationException {
    Files.createDirectories(folder.resolve("dev/fragmc/internal/cli"));
    OptionTables.main(new String[] {folder.toString()});
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      for (String name : Main.COMMANDS) {
        assertEquals(
            OptionTables.describe(name),
            loader.loadClass(OptionTable.GENERATED).getField(name).get(null));
      }
    }
  }

  @Test
  void aDefaultThatOnlyPicocliWouldApplyFailsTheBuild() {
    Object command =
        new Object() {
          @Option(names = "--depth", defaultValue = "3")
          int depth;
        };
    assertThrows(
        IllegalStateException.class,
        () -> OptionTables.describe(CommandSpec.forAnnotatedObject(command)));
  }

  @Test
  void bothSpellingsOfTheVersionAgree() {
    assertEquals(Run.of("-V").ok().out(), Run.of("--version").ok().out());
  }
}
