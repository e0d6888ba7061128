package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fragmc.FragmcException;
import dev.fragmc.checker.Checker;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.runtime.Answer;
import dev.fragmc.runtime.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExperimentTest {
  /** A counter that goes up with the probability p, so that it is binomial. */
  private static final String COUNTER =
      """
      dtmc
      const int N; const int k; const int goal; const double p;
      module m s:[0..N]; [] s<N -> p:(s'=s+1) + 1-p:true; [] s=N -> true; endmodule
      """;

  private static double atLeast(int successes, int trials, double p) {
    double sum = 0;
    double term = Math.pow(1 - p, trials);
    for (int i = 0; i <= trials; i++) {
      sum += i >= successes ? term : 0;
      term *= (trials - i) * p / ((i + 1) * (1 - p));
    }
    return sum;
  }

  @Test
  void theApiGivesAResultForEachSetting() {
    List<String> seen = new ArrayList<>();
    Checker.ofText(COUNTER)
        .property("P=? [ F<=k s=goal ]")
        .constant("k", "list:90:3:70")
        .constant("N", "list:-1:4:2")
        .constant("goal", "1:3")
        .checkEach(
            (constants, result) -> {
              int size = Integer.parseInt(constants.get("N"));
              int goal = Integer.parseInt(constants.get("goal"));
              int steps = Integer.parseInt(constants.get("k"));
              seen.add(steps + " " + size + " " + goal);
              Answer answer = result.answers().get(0);
              assertEquals(size < 0, answer.error().isPresent());
              if (size >= 0) {
                assertEquals(
                    goal > size ? 0 : atLeast(goal, steps, 0.02),
                    answer.valueAt(Map.of("p", 0.02)),
                    1e-12);
                assertThrows(FragmcException.class, () -> answer.valueAt(Map.of("p", 2)));
              }
            });
    assertEquals(27, seen.size());
    assertEquals(List.of("90 -1 1", "90 -1 2"), seen.subList(0, 2));
  }

  @Test
  void aConstantOfThePropertiesSharesTheStatesAndABoundTheLumping() {
    Reuse reuse = new Reuse();
    List<Source> property = List.of(new Source("p", "P=? [ F<=k s=goal ]"));
    Source model = new Source("m", COUNTER);
    List<String> shared = new ArrayList<>();
    for (String setting : List.of("3 1 1", "3 2 1", "3 2 2", "4 2 2", "3 5 2")) {
      String[] values = setting.split(" ", -1);
      Map<String, String> constants = Map.of("N", values[0], "k", values[1], "goal", values[2]);
      Specification specification =
          new Input(model, property, constants, List.of()).specification(Monitor.silent());
      Reuse.Offer offer = reuse.offer(specification, constants);
      shared.add(offer.hasLumping() ? "lumping" : offer.hasStates() ? "states" : "nothing");
      BuiltModel built =
          new BuiltModel(specification, BuildOptions.defaults(), offer, Monitor.silent());
      assertEquals(2, built.requirements().size());
      offer.keep();
    }
    assertEquals(List.of("nothing", "lumping", "states", "nothing", "lumping"), shared);
  }

  /** The iterates are resumed, replayed or started anew, as the bounds come in any order. */
  @Property(tries = 8, seed = "14")
  void aBoundInAnyOrderGivesTheBinomialTail(@ForAll long seed) {
    Random random = new Random(seed);
    int goal = 1 + random.nextInt(100);
    double p = (20 + random.nextInt(40)) / 100.0;
    Result result =
        Checker.ofText(COUNTER)
            .property("P=? [ F<=k s=N ]; P=? [ F=k s=N ]; filter(min, P=? [ F<=k s=N ])")
            .constant("N", "" + goal)
            .check();
    for (int i = 0; i < 8; i++) {
      int steps = random.nextInt(300);
      double expected = atLeast(goal, steps, p);
      for (Answer answer : result.answers()) {
        assertEquals(expected, answer.valueAt(Map.of("p", p, "k", steps)), 1e-11 * expected);
      }
    }
  }
}
