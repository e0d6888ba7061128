package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Result;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results with a numeric core, against closed forms from mathematics and exact arithmetic. */
class NumericCoreTest {
  /** Three independent queues: in the long run each is geometric, with the ratio of its rates. */
  private static final String QUEUES =
      """
      ctmc const double a; const double b = 3; const int K = 15;
      module x x:[0..K]; [] x<K -> a:(x'=x+1); [] x>0 -> b:(x'=x-1); endmodule
      module y y:[0..K]; [] y<K -> 2*a:(y'=y+1); [] y>0 -> 5:(y'=y-1); endmodule
      module z z:[0..K]; [] z<K -> 1:(z'=z+1); [] z>0 -> 7*a:(z'=z-1); endmodule
      rewards true : x+2*y+4*z; endrewards
      """;

  private static final String LOAD = "R=? [ S ]";

  @TempDir Path folder;

  private static double mean(double ratio) {
    return IntStream.rangeClosed(0, 15).mapToDouble(n -> n * Math.pow(ratio, n)).sum()
        / IntStream.rangeClosed(0, 15).mapToDouble(n -> Math.pow(ratio, n)).sum();
  }

  private static double load(double a) {
    return mean(a / 3) + 2 * mean(2 * a / 5) + 4 * mean(1 / (7 * a));
  }

  private static double slope(double a) {
    return (load(a + 1e-5) - load(a - 1e-5)) / 2e-5;
  }

  private static void assertProved(double exact, Run run) {
    double bound = run.numbers("error_bound")[0];
    assertEquals(
        exact,
        run.value(),
        bound + 8 * Math.ulp(exact),
        run.out().lines().limit(30).toList().toString());
    assertTrue(bound <= 1e-9 * Math.abs(exact), "bound " + bound);
  }

  @Test
  void pastTheBudgetACoreIsLeftSavedAndEvaluated() {
    Path saved = folder.resolve("queues.json");
    Run text = Run.withInput(QUEUES, "check", "-", "-p", LOAD, "--out", saved).ok();
    assertTrue(
        text.out().contains("more than 30,000,000 operations; --solver elimination"), text.out());
    assertTrue(text.out().contains("core1: from a sparse system of 4,096 equations"), text.out());

    Run run = Run.of("eval", saved, "--at", "a=2", "--gradient", "--format", "json");
    assertProved(load(2), run);
    assertEquals(List.of("2"), run.fields("version"));
    assertEquals(slope(2), run.numbers("a")[1], 1e-7);

    // At a=0 two queues stay empty, and the third fills up.
    double[] rows = Run.of("eval", saved, "--at", "a=0:1:3", "--format", "json").numbers("value");
    assertArrayEquals(new double[] {4 * 15, load(1), load(2), load(3)}, rows, 1e-7);

    Path again = folder.resolve("again.json");
    Result.load(saved).save(again);
    Answer answer = Result.load(again).answers().get(0);
    double value = answer.valueAt(Map.of("a", 0.5));
    double bound = answer.errorBoundAt(Map.of("a", 0.5));
    assertEquals(load(0.5), value, bound + 8 * Math.ulp(value));
    assertTrue(bound > 0 && bound <= 1e-9 * value);
    Formula formula = answer.formula().orElseThrow();
    IntStream.rangeClosed(1, 4)
        .parallel()
        .forEach(
            a -> {
              double[] derivatives = new double[1];
              assertEquals(load(a), formula.gradient(new double[] {a}, derivatives), 1e-7);
              assertEquals(slope(a), derivatives[0], 1e-6);
            });
    assertThrows(FragmcException.class, () -> formula.evaluate(new double[] {-1}));
  }

  @Test
  void withNoParameterTheResultIsANumberInVersionOne() {
    Path saved = folder.resolve("number.json");
    Run run = Run.check(QUEUES, LOAD, "--const", "a=2", "--out", saved);
    assertProved(load(2), run);
    assertEquals(List.of("1"), run.fields("version"));
    assertEquals(load(2), run.numbers("formula")[0], 1e-8);
    assertProved(load(2), Run.of("eval", saved, "--format", "json"));
  }

  @Test
  void aRareStateKeepsItsDigits() {
    double full = Math.pow(0.01, 15) * 0.99 * Math.pow(0.012, 15) * 0.988 * mean(100.0 / 21);
    String model = QUEUES + "rewards \"rare\" x=K & y=K : z; endrewards";
    assertProved(full, Run.check(model, "R{\"rare\"}=? [ S ]", "--at", "a=0.03", "--no-lump"));
  }

  /** The first queue alone decides when it is full: a sum of the times to pass each level. */
  @Test
  void aLongTimeToFailureIsProved() {
    double time = 0;
    double level = 0;
    for (int n = 0; n < 15; n++) {
      level = (1 + 3 * level) / 0.125;
      time += level;
    }
    assertProved(time, Run.check(QUEUES, "T=? [ F x=K ]", "--at", "a=0.125", "--no-lump"));
  }

  @Test
  void epsilonSetsTheBound() {
    Run run = Run.check(QUEUES, LOAD, "--at", "a=2", "--epsilon", "1e-12");
    assertTrue(run.numbers("error_bound")[0] < 1e-12 * load(2), run.err());
  }

  @Test
  void aThresholdIsDecidedOrRefusedButNeverGuessed() {
    String near = BigDecimal.valueOf(load(2) * (1 + 2e-12)).toString();
    assertEquals(
        List.of("true", "false"),
        Run.check(QUEUES, "R<" + near + " [ S ]; R>" + near + " [ S ]", "--at", "a=2")
            .ok()
            .fields("value"));
    // At a=3 the first queue is uniform, so this is a tie.
    Run.check(QUEUES, "S>=0.5 [ x<8 ]", "--at", "a=3", "--no-lump")
        .assertRefused(1, "cannot be decided");
  }

  /** From (x,y,z), the first queue is full before it is empty with the gambler's chance. */
  @Test
  void aValueInManyStatesWaitsForThePointAndHasAGradient() {
    String property = "filter(avg, P=? [ x>0 U x=K ], x=5)";
    Run.check(QUEUES, property).assertRefused(1, "30,000,000 operations; give a point");
    DoubleUnaryOperator ruin = a -> (1 - Math.pow(3 / a, 5)) / (1 - Math.pow(3 / a, 15));
    Run run = Run.check(QUEUES, property, "--at", "a=2", "--gradient");
    assertProved(ruin.applyAsDouble(2), run);
    assertEquals(
        (ruin.applyAsDouble(2 + 1e-5) - ruin.applyAsDouble(2 - 1e-5)) / 2e-5,
        run.numbers("a")[1],
        1e-8);
  }

  @Test
  void whatFollowsTheCoreIsSolvedInClosedForm() {
    String model =
        QUEUES
            .replace(
                "endmodule\nrewards",
                "endmodule\n"
                    + "module end t:[0..4]; [] t=0 & x=K -> (t'=1); [] t>0 & t<3 -> a:(t'=t+1) +"
                    + " 1:(t'=4); endmodule rewards")
            .replaceAll("\\[\\] ([xyz])", "[] t=0 & $1");
    Run run =
        Run.withInput(
                model,
                "check",
                "-",
                "-p",
                "T=? [ F t>2 ] - T=? [ F t>0 ]",
                "--at",
                "a=3",
                "--no-lump")
            .ok();
    assertTrue(
        run.out().contains("4,608 states to solve: 512 by elimination, and 4,096 by numeric"),
        run.out());
    Matcher value = Pattern.compile("value: (\\S+) \\(error").matcher(run.out());
    assertTrue(value.find(), run.out());
    assertEquals(1 / 4.0 + 3 / 16.0, Double.parseDouble(value.group(1)), 1e-7);
  }

  @Test
  void exactForbidsACore() {
    Run.check(QUEUES, LOAD, "--const", "K=1", "--solver", "numeric", "--exact")
        .assertRefused(1, "--exact forbids");
    assertEquals(
        List.of("0.25"),
        Run.check(QUEUES, "S=? [ x=1 ]", "--const", "K=1,a=1").ok().fields("exact_value"));
  }

  @Property(seed = "1", tries = 60)
  void anyPieceMayBeACoreAndTheExactValueIsWithinItsBound(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 2) int setting) {
    HardChain chain = HardChain.of(seed);
    List<Object> options = new ArrayList<>(List.of("--at", chain.assignments()));
    options.addAll(
        List.of(
                List.of("--solver", "numeric"),
                List.of("--solver", "numeric", "--alpha", "2"),
                List.of("--solver-for", "abstract:numeric", "--alpha", "2"))
            .get(setting));
    assertWithinBound(
        chain.reachGoal()[0], Run.check(chain.text(), "P=? [ F \"goal\" ]", options.toArray()));
    chain
        .rewardUntilEnd()
        .ifPresent(
            exact ->
                assertWithinBound(
                    exact, Run.check(chain.text(), "R=? [ F \"end\" ]", options.toArray())));
  }

  private static void assertWithinBound(Rational exact, Run run) {
    double bound = Arrays.stream(run.numbers("error_bound")).sum();
    double miss = Rational.parse(run.fields("value").get(0)).subtract(exact).abs().doubleValue();
    assertTrue(
        miss <= bound + (bound > 0 ? 2e-16 : 1e-11) * exact.abs().doubleValue(),
        miss + " " + run.out());
  }

  @Test
  void gradientsPassThroughFragmentsAndSeveralCores() {
    Object[] command = {
      "check",
      Run.model("fx.pm"),
      Run.model("fx.props"),
      "--at",
      "*=0.3",
      "--gradient",
      "--format",
      "json"
    };
    Run closed = Run.of(command);
    for (List<String> options :
        List.of(
            List.of("--solver", "numeric"),
            List.of("--solver", "numeric", "--alpha", "4"),
            List.of("--solver-for", "abstract:numeric"))) {
      Run cored = Run.of(Stream.concat(Stream.of(command), options.stream()).toArray());
      assertTrue(cored.out().contains("\"systems\""), cored.err());
      for (String field : List.of("value", "p11", "r52", "x")) {
        assertArrayEquals(closed.numbers(field), cored.numbers(field), 1e-10, field);
      }
    }
  }

  /** A ruin from 1 to 30 that is played with probability p; a part of it has no parameter. */
  @Test
  void constantsFromTheNumericEngineKeepTheirBoundOnTheBoundary() {
    String model =
        """
        dtmc const double p;
        module m x:[0..30] init 1; playing:bool;
          [] !playing -> p:(playing'=true) + 1-p:(playing'=true)&(x'=0);
          [] playing & x>0 & x<30 -> 0.4:(x'=x+1) + 0.6:(x'=x-1);
          [] playing & (x=0|x=30) -> true;
        endmodule
        """;
    Path saved = folder.resolve("ruin.json");
    Run checked =
        Run.check(
            model,
            "P=? [ F x=30 ]; P>1e-6 [ F x=30 ]",
            "--alpha",
            "5",
            "--solver-for",
            "1:numeric",
            "--out",
            saved);
    assertEquals(List.of(), checked.ok().fields("no_closed_form"));
    Rational odds = Rational.of(3, 2);
    Rational win = odds.subtract(Rational.ONE).divide(odds.pow(30).subtract(Rational.ONE));

    Answer answer = Result.load(saved).answers().get(0);
    double bound = answer.errorBoundAt(Map.of("p", 1));
    Rational error = Rational.ofBinary(answer.valueAt(Map.of("p", 1))).subtract(win).abs();
    assertTrue(error.doubleValue() <= bound && bound < 1e-9 * win.doubleValue(), "bound " + bound);

    Run rows = Run.withInput("p=1\n".repeat(6), "eval", saved, "--format", "json");
    assertEquals(12, rows.numbers("error_bound").length, rows.out());
    assertEquals(win.doubleValue(), rows.numbers("quantity")[5], bound);
  }
}
