package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.language.LanguageCasesTest.Case;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs cases/jani.txt, whose properties in brackets are the model's own, and tries the reader. */
class JaniTest {
  private static final String EMPTY =
      JaniShorthand.json("type: dtmc automata: [{}] properties: [{name: q expression: HOLE}]");

  static List<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (Case written : LanguageCasesTest.read("jani")) {
      boolean own = written.property().matches("[({].*");
      String model =
          written.model()
              + (own ? " properties: [{name: q expression: " + written.property() + "}]" : "");
      cases.add(
          new Case(
              written.title() + (own ? " " + written.property() : ""),
              JaniShorthand.json(model),
              own ? "" : written.property(),
              written.options(),
              written.expected(),
              written.pattern()));
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesWhatIsExpected(Case example) {
    LanguageCasesTest.verify(example);
  }

  private static Rational value(String model) {
    return Workers.onDeepStack(() -> new Checked(model, "").value(0));
  }

  private static String asking(String expression) {
    return EMPTY.replace("\"HOLE\"", expression);
  }

  private static void assertRefused(String model, String start) {
    String message = assertThrows(FragmcException.class, () -> value(model)).getMessage();
    assertTrue(
        Pattern.compile(start).matcher(message).lookingAt() && message.length() < 500, message);
  }

  @Test
  void faultsOfJsonHaveTheirPlace() {
    assertRefused("{\"a\": 1,\n  \"b\" 2}", "model:2:7: this is not JSON: .*colon");
    assertRefused("{\"a\": 1,\n\"a\": 2}", "model:2:\\d: .*Duplicate field 'a'");
    assertRefused(
        "{\"a\":\n [1, 2\n", "model:2:7: the file ends too early, within what starts at model:2:2");
    assertRefused("{}\n }", "model:2:2: text follows");
    assertRefused("{\"a\": 1}", "model:1:1: this is no JANI model");
    assertRefused(
        asking(" ".repeat(100_000) + "\n[1]" + " ".repeat(100_000)),
        "model:2:1: expected an expression, but found a list");
    assertRefused(asking("1e999999999"), ".*beyond the limit");
  }

  @Test
  void aMarkCommentsAndNullsAreSkipped() {
    assertEquals(
        Rational.of(2),
        value(
            (char) 0xFEFF
                + asking(
                    "{\"comment\": {\"x-a\": []}, \"op\": \"ceil\", \"x-tool\": 1, \"left\":"
                        + " null,\r\n"
                        + "\"exp\": 1.5}")));
  }

  @Test
  void longChainsAreReadAndDeepNestsRefused() {
    int n = 10_000;
    assertEquals(
        Rational.of(-n),
        value(asking("{\"op\":\"-\",\"right\":1,\"left\":".repeat(n) + "0" + "}".repeat(n))));
    assertEquals(
        Rational.of(3),
        value(
            asking(
                "{\"op\":\"ite\",\"if\":false,\"then\":1,\"else\":".repeat(n)
                    + "3"
                    + "}".repeat(n))));
    assertRefused(
        asking("{\"op\":\"floor\",\"exp\":".repeat(n) + "0" + "}".repeat(n)),
        ".*limit of 2,000 levels");
  }

  @Test
  void functionsCannotGrowWithoutLimit() {
    String model =
        "type: dtmc automata: [{}] functions: [{name: f type: int parameters: [{name: x type: int}]"
            + " body: %s}] properties: [{name: q expression: %s}]";
    String calls = "(@f ".repeat(60) + "1" + ")".repeat(60);
    assertRefused(
        JaniShorthand.json(model.formatted("(+ x x)", calls)), ".*limit of 10,000,000 terms");
    assertRefused(
        JaniShorthand.json(model.formatted("(ceil ".repeat(60) + "x" + ")".repeat(60), calls)),
        ".*limit of 2,000 levels");
  }

  @Test
  void anUnsupportedPropertyFailsAlone() {
    Checked checked =
        new Checked(
            JaniShorthand.json(
                "type: dtmc automata: [{}] properties: [{name: a expression: (cos 1)} {name: b"
                    + " expression: (filter values (Pmin {op: U left: true right: (∧ true (¬"
                    + " false)) step-bounds: {upper: 2}}) (initial))}]"),
            "");
    assertEquals(
        FragmcException.Kind.UNSUPPORTED,
        assertThrows(FragmcException.class, () -> checked.value(0)).kind());
    assertEquals(Rational.ONE, checked.value(1));
    assertEquals("P=? [ F<=2 (true & !false) ]", checked.specification.questions().get(1).text());
  }

  /** Puts one value of a file in the place of another, or damages a character. */
  @Test
  void damagedFilesAreReadOrRefused() throws IOException {
    List<Case> cases = cases();
    Random random = new Random(1);
    int accepted = 0;
    for (int round = 0; round < Integer.getInteger("fuzz.rounds", 300); round++) {
      Case base = cases.get(random.nextInt(cases.size()));
      String text = base.model();
      String donor = random.nextBoolean() ? text : cases.get(random.nextInt(cases.size())).model();
      int[] victim = span(text, random);
      int[] gift = span(donor, random);
      String damaged =
          text.substring(0, victim[0])
              + (random.nextInt(10) == 0
                  ? String.valueOf((char) random.nextInt(128))
                  : donor.substring(gift[0], gift[1]))
              + text.substring(victim[1]);
      try {
        accepted +=
            Integer.signum(
                new Case("", damaged, base.property(), base.options(), "", "")
                    .check()
                    .space
                    .states()
                    .size());
      } catch (FragmcException refused) {
        assertFalse(
            Failures.firstLine(refused).matches("\\s*|.*(Source:|Feature|Token).*"),
            refused.getMessage());
      } catch (RuntimeException crash) {
        throw new AssertionError(damaged, crash);
      }
    }
    assertTrue(accepted > 10);
  }

  /** The start and end of some member's value. */
  private static int[] span(String text, Random random) {
    int start = text.indexOf("\": ", random.nextInt(text.lastIndexOf("\": "))) + 3;
    int end = start;
    for (int open = 0; open > 0 || ",]}".indexOf(text.charAt(end)) < 0; end++) {
      open +=
          "[{".indexOf(text.charAt(end)) >= 0 ? 1 : "]}".indexOf(text.charAt(end)) >= 0 ? -1 : 0;
    }
    return new int[] {start, end};
  }
}
