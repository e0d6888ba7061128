package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damages valid input at random. The only outcomes allowed are a result and a clear error. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 200);
  private static final List<String> PIECES =
      List.of(
          "(",
          ")",
          "[",
          "]",
          "{",
          "}",
          ";",
          ":",
          ",",
          "\"",
          "'",
          "-",
          "!",
          "?",
          "=",
          "<=",
          "/",
          "^",
          "*",
          "&",
          "|",
          "0",
          "1",
          "-1",
          "7",
          "0.5",
          "1e400",
          "99999999999",
          "p",
          "s",
          "true",
          "P",
          "R",
          "S",
          "F",
          "G",
          "U",
          "X",
          "C",
          "I",
          "min",
          "filter",
          "init",
          "const",
          "null",
          "\n",
          "\t",
          "\u00e9",
          "\u0000");
  private static final Pattern TOKEN = Pattern.compile("\\w+|[^\\w\\s]");

  @TempDir Path folder;

  private static String mutate(String text, Random random) {
    String result = text;
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      List<java.util.regex.MatchResult> tokens = TOKEN.matcher(result).results().toList();
      java.util.regex.MatchResult victim = tokens.get(random.nextInt(tokens.size()));
      String piece =
          random.nextBoolean()
              ? PIECES.get(random.nextInt(PIECES.size()))
              : tokens.get(random.nextInt(tokens.size())).group();
      String replacement =
          List.of(
                  "",
                  piece,
                  piece,
                  victim.group() + " " + piece,
                  victim.group().matches("\\d+") ? Integer.toString(random.nextInt(12)) : piece)
              .get(random.nextInt(5));
      result = result.substring(0, victim.start()) + replacement + result.substring(victim.end());
    }
    return result;
  }

  private static void fuzz(String valid, Function<String, Run> command) {
    assertTrue(command.apply(valid).exit() <= 1, valid);
    Random random = new Random(valid.length());
    for (int round = 0; round < ROUNDS; round++) {
      String input = mutate(valid, random);
      Run run = command.apply(input);
      assertTrue(
          run.exit() <= 3
              && (run.exit() == 0 || !run.err().isBlank())
              && !run.err().contains("Exception"),
          run.err() + "\n" + input);
    }
  }

  private static String example(String name) throws IOException {
    return Files.readString(Run.model(name)).replaceAll("//.*", "");
  }

  @Test
  void models() throws IOException {
    fuzz(
        example("retry.pm")
            + "module copy = client [s=t, p=r, r=p] endmodule system (client || copy) {send<-go}"
            + " endsystem",
        text ->
            Run.check(
                text,
                "P=? [ F s=2 ]; R=? [ C<=3 ]",
                "--at",
                "p=0.5,r=1",
                "--max-states",
                1000,
                "--timeout",
                2));
    fuzz(
        example("tmr-detailed.sm"),
        text ->
            Run.check(
                text,
                "S=? [ a ]; R=? [ C<=1 ]",
                "--at",
                "lambda=1,mu=1,nu=1,delta=1",
                "--timeout",
                2));
  }

  @Test
  void properties() throws IOException {
    String dtmc = example("retry.pm");
    fuzz(
        "const int k = 2; \"a\": P>0.5 [ s<2 U[1,k] \"done\" ]; filter(max, R{1}=? [ F \"a\" ] /"
            + " S=? [ s=3 ], s<2); E [ G s<2 ]; R=? [ I=k {s=0} ]; pow(p, 2) * floor(T=? [ F s>1"
            + " ])",
        text -> Run.check(dtmc, text, "--at", "p=0.5,r=0.5", "--timeout", 2));
    String ctmc = example("battery.sm");
    fuzz(
        "P=? [ F<=1,{1}<=2 mode=3 ]; P=? [ mode<3 U{\"energy\"}[1,2] mode=2 ]; P>0 [ X[0,1] mode=1"
            + " ]; R=? [ C[1,2] mode>0 ]",
        text -> Run.check(ctmc, text, "--at", "wake=1,busy=0.5", "--timeout", 2));
  }

  @Test
  void resultFiles() throws IOException {
    for (String point :
        List.of("w=0.05,z=0.3,x=0.35,k=0.01,y=0", "w=0.05,z=0.3,x=0.35,k=0.01,y=0.5")) {
      String text =
          Files.readString(EvalCommandTest.save(folder, "web"))
              .replace("\"checksum\"", "\"ignored\"")
              .replaceAll("\"seconds\": [^,]*", "\"seconds\": 0")
              .replaceAll("\"origin\": \"[^\"]*", "\"origin\": \"");
      fuzz(
          text + " ".repeat(point.length()),
          damaged ->
              Run.withInput(damaged, "eval", "-", "--at", point, "--gradient", "--timeout", 2));
    }
  }

  @Test
  void cores() throws IOException {
    fuzz(
        Files.readString(Path.of("src/test/resources/results/version-2-ruin.json"))
            .replace("\"checksum\"", "\"ignored\"")
            .replaceAll("(?s)\"fragments\": \\[.*?(?=\"query\")", ""),
        damaged ->
            Run.withInput(damaged, "eval", "-", "--at", "p=0.3", "--gradient", "--timeout", 2));
  }

  @Test
  void points() {
    Path retry = EvalCommandTest.save(folder, "retry");
    fuzz(
        "title\n\"p\";r;note\n0,5;1/2;\"a;b\"\n1;0;\n",
        text -> Run.withInput(text, "eval", retry, "--gradient"));
    fuzz("p=0.1:0.2:0.9,r=1/2", text -> Run.of("eval", retry, "--at", text, "--timeout", 1));
  }

  @Test
  void solverOutput() {
    Random random = new Random(1);
    for (int round = 0; round < 20 * ROUNDS; round++) {
      String text = mutate("(-3*p^2+(-1)*s*p+1.5e-3)/(2 * (p-s)^3)", random);
      try {
        assertTrue(
            new ExpressionReader(new Circuit(List.of("p", "s"), false)).read(text) >= 0, text);
      } catch (IllegalArgumentException refused) {
        assertFalse(refused.getMessage().isBlank(), text);
      }
    }
  }
}
