package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.typed.GivenValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs src/test/resources/cases. After "###" and a title come a model and lines of "? property [|
 * options] => expected". Expected is a value, or "warning" or a kind of error with a pattern. Every
 * value was derived by hand, or comes from the tool that the title names.
 */
class LanguageCasesTest {
  private static final Pattern QUESTION =
      Pattern.compile("(?m)^\\? (.*?)(?: \\| (--.*))? => (?!.* => )(\\S+) ?(.*)$");

  record Case(
      String title,
      String model,
      String property,
      String options,
      String expected,
      String pattern) {
    Map<String, String> option(String name) {
      Map<String, String> values = new HashMap<>();
      Pattern.compile(name + " (\\S+)")
          .matcher(options)
          .results()
          .flatMap(match -> Stream.of(match.group(1).split(",", -1)))
          .forEach(pair -> values.put(pair.replaceFirst("=.*", ""), pair.replaceFirst(".*=", "")));
      return values;
    }

    Checked check() {
      GivenValues given =
          new GivenValues(option("--const"), option("--param").keySet(), option("--at"));
      return new Checked(model, property, given, EarlyStop.EXPLORED_WHOLE, true);
    }

    void assertSaid(String message) {
      assertTrue(
          Pattern.compile(pattern, Pattern.DOTALL).matcher(message).find(), this + ": " + message);
    }

    @Override
    public String toString() {
      return title + " ? " + property + " " + options;
    }
  }

  static List<Case> cases() throws IOException {
    return read("language", "refusals", "renaming", "storm", "systems", "undefined");
  }

  static List<Case> read(String... files) throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String file : files) {
      for (String block :
          Files.readString(Path.of("src/test/resources/cases", file + ".txt"))
              .split("(?m)^### ", -1)) {
        String title = block.lines().findFirst().orElse("");
        String model = block.substring(title.length()).replaceAll("(?m)^\\? .*", "").strip();
        List<Case> found =
            QUESTION
                .matcher(block)
                .results()
                .map(
                    line ->
                        new Case(
                            title,
                            model,
                            line.group(1),
                            Objects.toString(line.group(2), ""),
                            line.group(3),
                            line.group(4)))
                .toList();
        assertEquals(
            block.lines().filter(line -> line.startsWith("? ")).count(), found.size(), title);
        cases.addAll(found);
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesWhatIsExpected(Case example) {
    verify(example);
  }

  static void verify(Case example) {
    switch (example.expected()) {
      case "warning" -> example.assertSaid(String.join("\n", example.check().warnings));
      case "INPUT", "UNDEFINED", "UNSUPPORTED" -> {
        FragmcException failure =
            assertThrows(
                FragmcException.class, () -> example.check().answer(0), example.toString());
        assertEquals(
            example.expected(), failure.kind().name(), example + ": " + failure.getMessage());
        example.assertSaid(failure.getMessage());
      }
      default -> {
        Rational expected =
            Rational.parse(example.expected().replace("true", "1").replace("false", "0"));
        Constant found = example.check().answer(0).orElseThrow();
        if (found.exact()) {
          assertEquals(expected, found.value(), example.toString());
        } else {
          assertEquals(
              expected.doubleValue(), found.value().doubleValue(), 1e-14, example.toString());
        }
      }
    }
  }

  /** Splices the cases' words into each other. Only a result or a clear error may come of it. */
  @Test
  void damagedTextIsReadOrRefused() throws IOException {
    List<Case> cases = cases();
    Random random = new Random(1);
    int accepted = 0;
    for (int round = 0; round < Integer.getInteger("fuzz.rounds", 1500); round++) {
      Case base = cases.get(random.nextInt(cases.size()));
      Case donor = cases.get(random.nextInt(cases.size()));
      boolean inModel = random.nextInt(3) > 0;
      Case damaged =
          new Case(
              "",
              inModel ? spliced(base.model(), donor.model(), random) : base.model(),
              inModel ? base.property() : spliced(base.property(), donor.property(), random),
              base.options(),
              "",
              "");
      try {
        accepted +=
            damaged.model().contains("000000") || damaged.check().space.states().size() == 0
                ? 0
                : 1;
      } catch (FragmcException refused) {
        assertFalse(refused.getMessage().matches("(?s)\\s*|.*\\bnull\\b.*"), damaged.model());
      } catch (RuntimeException crash) {
        throw new AssertionError(damaged.model() + "\n" + damaged, crash);
      }
    }
    assertTrue(accepted > 0);
  }

  private static String spliced(String text, String donor, Random random) {
    Pattern word = Pattern.compile("\\w+'?|\"\\w*\"|\\|+|\\S");
    List<MatchResult> own = word.matcher(text).results().toList();
    List<MatchResult> other = word.matcher(random.nextBoolean() ? text : donor).results().toList();
    MatchResult victim = own.get(random.nextInt(own.size()));
    return text.substring(0, victim.start())
        + (random.nextInt(5) == 0 ? "" : other.get(random.nextInt(other.size())).group())
        + " "
        + text.substring(random.nextInt(5) == 0 ? victim.start() : victim.end());
  }
}
