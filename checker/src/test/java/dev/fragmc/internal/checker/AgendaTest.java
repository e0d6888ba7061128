package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.solvers.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AgendaTest {
  private static final String PROPERTIES =
      "P=? [ F top ]; P=? [ X P>0.5 [ F top ] ]; T=? [ F x=0 | top ]; P=? [ F P>0.9 [ F x=0 ] ]";

  private static Findings findings(String model, String properties, Monitor monitor, String p) {
    return new Agenda(
            Models.build(model, properties),
            new FragmentedSolver(Strategy.defaults().withAlpha(2), Settings.defaults(monitor)),
            monitor)
        .findings(Point.of(List.of("p"), Map.of("p", p)), false, Differentiation.NONE);
  }

  /** Every property is paused again and again, as each phase takes more than a turn. */
  @Test
  void answersDoNotDependOnTheSchedule() {
    java.util.concurrent.atomic.AtomicBoolean first =
        new java.util.concurrent.atomic.AtomicBoolean(true);
    Observer slow =
        new Observer() {
          @Override
          public void phase(String name) {
            // The first phase lasts into the half of the time that is shared.
            java.util.concurrent.locks.LockSupport.parkNanos(
                first.getAndSet(false) ? 2_000_000_000L : 15_000_000);
          }
        };
    Findings inOrder = findings(Models.RUIN, PROPERTIES, Monitor.silent(), "0.5");
    Findings inTurns =
        findings(Models.RUIN, PROPERTIES, new Monitor(slow, Duration.ofSeconds(4)), "0.5");
    // A fair walk wins from x with chance x/6, and lasts 3 * 3 steps; only x=0 is above 0.9 to
    // lose.
    double[] expected = {0.5, 0.5, 9, 0.5};
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], inTurns.readings().get(i).value().toDouble(), 1e-14);
      assertEquals(
          inOrder.document().entries().get(i).form().map(ClosedForm::system),
          inTurns.document().entries().get(i).form().map(ClosedForm::system));
    }
  }

  @Test
  void aFormulaThatCannotBeWrittenInTimeKeepsItsValueAndSparesTheOthers() {
    String walk =
        "dtmc const double p; module m x:[0..9000];"
            + " [] x<9000 -> (p+x)/(p+x+1):(x'=x+1) + 1/(p+x+1):(x'=9000); endmodule"
            + " rewards true : p/(p+x+2); endrewards";
    Findings found = findings(walk, "R=? [ F x=9000 ]; P=? [ X x=1 ]", Monitor.silent(), "1");
    Findings late = found.withEquations(new Monitor(Observer.NONE, Duration.ZERO), Duration.ZERO);
    assertInstanceOf(Entry.Deferred.class, late.document().entries().get(0).finding());
    // State x is reached with chance 1/(x+1), and the sum of 1/((x+1)(x+3)) telescopes.
    assertEquals(
        (1.5 - 1 / 9001.0 - 1 / 9002.0) / 2, late.readings().get(0).value().toDouble(), 1e-12);
    assertEquals(FragmcException.Kind.LIMIT, late.readings().get(0).failure().kind());
    assertEquals(0.5, Models.valueAt(late.document().entries().get(1), 1));
    assertTrue(late.answersAnything());
  }

  @Property(seed = "1", tries = 30)
  void aValueThatIsAShortDecimalComesOutAsOne(@ForAll @IntRange(min = 1, max = 99) int percent) {
    Document document =
        findings(
                "dtmc const double p; module m x:[0..3]; [] x<2 -> p:(x'=x+1) + 1-p:(x'=3);"
                    + " endmodule",
                "P=? [ F x=2 ]",
                Monitor.silent(),
                "0.5")
            .document();
    Readings readings =
        new Readings(
            document,
            document.entries(),
            Differentiation.NONE,
            PointReader.Precision.FAST,
            Numerics.defaults(),
            Monitor.silent());
    Point point = Point.of(List.of("p"), Map.of("p", Double.toString(percent / 100.0)));
    assertEquals(percent * percent / 1e4, readings.at(point).get(0).value().toDouble());
  }
}
