package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.language.typed.GivenValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class EarlyStopTest {
  private static final List<String> STOPPING =
      List.of(
          "P=? [ F \"goal\" ]",
          "P=? [ \"stay\" U \"goal\" ]",
          "P=? [ G !\"goal\" ]",
          "P=? [ \"stay\" W \"goal\" ]",
          "P>1/3 [ F \"goal\" ]",
          "P=? [ F<=4 \"goal\" ]",
          "E [ F \"goal\" ]",
          "R=? [ F \"goal\" ]");

  /** Each reads states past the goal, in one of the places where a query can stand. */
  private static final List<String> LOOKING_FURTHER =
      List.of(
          "P=? [ F<=filter(max, s) \"goal\" ]",
          "P=? [ F<=floor(filter(count, true)/2) \"goal\" ]",
          "P=? [ G<=filter(count, P>0 [ X s=0 ]) !\"goal\" ]",
          "P=? [ F[2,5] \"goal\" ]",
          "P=? [ F>=3 \"goal\" ]",
          "P>3/filter(count, true) [ F \"goal\" ]",
          "P=? [ s<filter(max, s)-1 U \"goal\" ]",
          "P=? [ F \"goal\" & P>0 [ X !\"goal\" ] ]",
          "R=? [ F \"goal\" | s=filter(max, s) ]",
          "filter(sum, P=? [ F \"goal\" ])",
          "S=? [ \"goal\" ]");

  private static Checked checked(RandomChain chain, String properties, int exploredWhole) {
    return new Checked(chain.prismText(), properties, GivenValues.NONE, exploredWhole, false);
  }

  @Property(seed = "1", tries = 30)
  void anAnswerDependsNeitherOnTheStopNorOnOtherProperties(
      @ForAll long seed, @ForAll @IntRange(max = 4) int exploredWhole) {
    RandomChain chain = RandomChain.of(seed, 20, false);
    List<String> all = Stream.concat(STOPPING.stream(), LOOKING_FURTHER.stream()).toList();
    Checked whole = checked(chain, String.join(";", all), Integer.MAX_VALUE);
    assertEquals(DenseSolver.until(chain.dense(), chain.stay(), chain.goal())[0], whole.value(1));
    Checked together = checked(chain, String.join(";", STOPPING), exploredWhole);
    for (int i = 0; i < all.size(); i++) {
      assertEquals(
          whole.answer(i), checked(chain, all.get(i), exploredWhole).answer(0), all.get(i));
      if (i < STOPPING.size()) {
        assertEquals(whole.answer(i), together.answer(i), all.get(i));
      }
    }
  }

  @Property(seed = "2", tries = 20)
  void theSameHoldsForBoundsOnTimeAndReward(@ForAll long seed) {
    RandomChain chain = RandomChain.of(seed, 15, true);
    for (String bound :
        List.of("<=2", "{1}<=2", "{1}<=filter(max, s)/4", "{1}>=1", "<=filter(avg, s)")) {
      String property = "P=? [ F" + bound + " \"goal\" ]";
      assertEquals(
          checked(chain, property, Integer.MAX_VALUE).value(0).doubleValue(),
          checked(chain, property, 0).value(0).doubleValue(),
          1e-9,
          property);
    }
  }

  @Test
  void itStopsOnlyWhereEveryPropertyIsDecided() {
    String line =
        "dtmc module m s:[0..9]; [] s<9 -> (s'=s+1); endmodule rewards true:1; endrewards"
            + " label \"goal\" = s>=2; label \"stay\" = true;";
    Map<String, Integer> states = new HashMap<>();
    STOPPING.forEach(property -> states.put(property, 3));
    LOOKING_FURTHER.forEach(property -> states.put(property, 10));
    states.put("P=? [ F s>=2 ]; P=? [ F s>=5 ]", 6);
    states.forEach(
        (property, count) ->
            assertEquals(
                count,
                new Checked(line, property, GivenValues.NONE, 0, true).space.states().size(),
                property));
  }
}
