package dev.fragmc.internal.analysis.pareto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.analysis.confidence.Formulae;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParetoTest {
  private static Front front(
      String first, String second, boolean greatest, String region, int points) {
    Document document = Formulae.of(List.of(first, second, "p"));
    List<Entry> entries = document.entries();
    return Pareto.of(
            document, Formulae.domain(document, region), Formulae.ALLOWANCE, Monitor.silent())
        .front(
            new Aim(entries.get(0), greatest),
            new Aim(entries.get(1), greatest),
            List.of(new Demand(entries.get(2), Demands.comparison("", "<=3"))),
            points);
  }

  private static double first(Front.Step step) {
    return step.first().value().toDouble();
  }

  /** The squared distances to two points that are 5 apart have roots which add up to 5. */
  @Test
  void followsAKnownFrontFromEndToEnd() {
    Front front =
        front("1+(p+1)*(p+1)+q*q", "1+(p-2)*(p-2)+(q-4)*(q-4)", false, "p=-3:5,q=-3:5", 7);
    assertEquals(Account.Ending.SETTLED, front.account().ending());
    assertEquals(7, front.steps().size());
    double before = -1;
    for (Front.Step step : front.steps()) {
      double distance = Math.max(0, 5 - Math.sqrt(step.second().toDouble() - 1));
      double least = 1 + distance * distance;
      assertEquals(least, first(step), 1e-3 * least);
      assertTrue(step.bound() <= least + 1e-9 && step.bound() > least * 0.999, step.toString());
      assertTrue(distance > before && distance < before + 2, front.toString());
      before = distance;
    }
    assertEquals(5, before, 0.02);
  }

  /** The second has a local maximum of 2 at p=1, and is that high again at p=-2. */
  @Test
  void leavesOutADominatedStretch() {
    List<Front.Step> steps = front("p", "p*(3-p*p)", true, "p=-2.3:9", 9).steps();
    assertEquals(9, steps.size());
    assertEquals(3, first(steps.get(0)), 1e-3);
    assertEquals(-2.3, first(steps.get(8)), 1e-3);
    assertTrue(
        steps.stream().allMatch(step -> Math.abs(first(step) + 0.5) > 1.499), steps.toString());
  }

  @Test
  void objectivesThatDoNotConflictGiveOnePoint() {
    for (String second : List.of("q", "p*q", "q*(2-q)")) {
      List<Front.Step> steps = front("p*(2-p)", second, true, "p=0.1:1,q=0.2:1", 5).steps();
      assertEquals(1, steps.size(), steps.toString());
      assertEquals(1, first(steps.get(0)), 2e-4);
      assertEquals(1, steps.get(0).second().toDouble(), 2e-4);
    }
  }

  @Test
  void anEndIsNotWeaklyDominated() {
    List<Front.Step> steps = front("p", "q-p", true, "p=0.1:1,q=2:4", 2).steps();
    assertEquals(3, steps.get(0).second().toDouble(), 1e-3);
    assertEquals(3.9, steps.get(1).second().toDouble(), 1e-3);
  }

  @Test
  void demandsThatCannotBeMetGiveNoPoint() {
    Front front = front("p", "q-p", true, "p=4:5,q=2:4", 3);
    assertEquals(List.of(), front.steps());
    assertEquals(Account.Ending.SETTLED, front.account().ending());
  }
}
