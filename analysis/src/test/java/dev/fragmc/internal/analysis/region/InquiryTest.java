package dev.fragmc.internal.analysis.region;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Questions whose answers are known from mathematics. */
class InquiryTest {
  /** Succeeds with p(1-p). */
  private static final Chains ARCH = new Chains("1; 1:p, 3:1-p", "1; 2:1-p, 3:p");

  /** Succeeds with pq/(1-r). */
  private static final Chains SERIES = new Chains("0; 1:p, 3:1-p", "0; 2:q, 1:r, 3:1-q-r");

  /** Tries until it succeeds, so the value jumps at p=0. */
  private static final Chains LOOP = new Chains("1; 1:p, 0:1-p");

  private static Optimum assertOptimum(double expected, Optimum optimum, boolean greatest) {
    assertTrue(optimum.converged(), optimum::toString);
    double slack = Double.isFinite(expected) ? 1e-6 * Math.abs(expected) : 0;
    assertEquals(expected, optimum.best().value().toDouble(), slack);
    assertEquals(expected, optimum.bound(), slack);
    assertTrue(greatest ? optimum.bound() >= expected : optimum.bound() <= expected);
    return optimum;
  }

  private static Optimum assertBest(
      double expected, Inquiry inquiry, Entry entry, boolean greatest, Demand... demands) {
    return assertOptimum(
        expected, inquiry.optimise(new Aim(entry, greatest), List.of(demands)), greatest);
  }

  private static Verdict.Kind verdict(Inquiry inquiry, Entry entry, String relation, String bound) {
    return inquiry.verify(Chains.demand(entry, relation, bound)).kind();
  }

  @Test
  void findsASummitInShortDecimals() {
    Optimum optimum = assertBest(0.25, ARCH.over("0.1:0.97"), ARCH.success(), true);
    assertEquals("0.5", optimum.best().point().text(0));
  }

  @Test
  void keepsWithinAWallAndOnAnEquation() {
    Chains wall = new Chains("0; 1:p, 3:1-p", "0; 2:q, 3:1-p-q, 3:p");
    assertBest(0.25, wall.over("-1:2", "0:1"), wall.success(), true);
    Chains sum = new Chains("0; 1:p, 3:2*q", "0; 2:q, 3:1-q");
    assertBest(0.125, sum.over("0:1", "0:1"), sum.success(), true);
    assertBest(0.08, sum.over("", "0.1:0.4"), sum.success(), false);
    assertBest(0.25, wall.over("0.5:1", "0.5:1"), wall.success(), false);
  }

  @Test
  void givesTheBoundaryItsOwnValues() {
    assertBest(0, LOOP.over("0:1"), LOOP.success(), false);
    assertBest(1, LOOP.over("0:1"), LOOP.success(), true);
    assertBest(Double.POSITIVE_INFINITY, LOOP.over("0:1"), LOOP.cost(), true);
    assertBest(0, LOOP.over("0"), LOOP.success(), true);
    assertEquals(Verdict.Kind.VIOLATED, verdict(LOOP.over("0:1"), LOOP.success(), ">", "0.5"));
    assertEquals(Verdict.Kind.HOLDS, verdict(LOOP.over("1e-300:1"), LOOP.success(), ">", "0.5"));
    Demand surely = new Demand(LOOP.surely(), null);
    assertEquals("0", LOOP.over("0:1").verify(surely).worst().point().text(0));
    assertEquals(Verdict.Kind.HOLDS, LOOP.over("0.1:1").verify(surely).kind());
  }

  @Test
  void provesAConjunctionPartByPart() {
    Chains coin = new Chains("0; 1:p, 2:1-p");
    Demand both = new Demand(coin.conjunction(), null);
    assertEquals(Verdict.Kind.HOLDS, coin.over("0.51:0.99").verify(both).kind());
    assertEquals("0.5", coin.over("0.5:0.99").verify(both).worst().point().text(0));
    assertEquals("1", coin.over("0.51:1").verify(both).worst().point().text(0));
  }

  @Test
  void findsAJumpOnASlantedFace() {
    Chains chain = new Chains("1; 0:p, 0:q, 1:1-p-q");
    Verdict verdict =
        chain.over("0.2:0.6", "0.2:0.6").verify(Chains.demand(chain.success(), ">", "0.5"));
    assertEquals(Verdict.Kind.VIOLATED, verdict.kind());
    assertEquals(
        Rational.ONE, verdict.worst().point().exact()[0].add(verdict.worst().point().exact()[1]));
  }

  @Test
  void seesARareCostVanishAtTheBoundary() {
    // A visit of probability p costs 1/p, so the mean is 1 until p is 0.
    Chains chain = new Chains("0; 1:p, 2:1-p", "1; 2:p, 1:1-p");
    assertBest(1, chain.over("0:1"), chain.cost(), true);
    assertBest(0, chain.over("0:1"), chain.cost(), false);
  }

  @Test
  void seesAnInfiniteDivisorTurnFiniteAtTheBoundary() {
    // The goal is missed with probability p, so the cost is infinite until p is 0, and then 4.
    Chains chain = new Chains("4; 1:1-p, 2:p");
    assertBest(0.25, chain.over("0:1"), chain.thrift(), true);
    assertEquals(Verdict.Kind.VIOLATED, verdict(chain.over("0:1"), chain.thrift(), "<", "0.1"));
    assertBest(0, chain.over("0.1:1"), chain.thrift(), true);
  }

  @Test
  void boundsTheLimitAtAnEndWhereTheChainJumps() throws Placement.Unsolved {
    // Two stays of 1/p steps at p/2 each cost 1, so the mean is 1-p. At p=0 nothing is paid.
    Part part = new Chains("0; 1:1-p, 3:p", "0.5*p; 2:p, 1:1-p", "0; 1:1/2, 3:1/2").costOver("0:1");
    for (int looks = 0; looks < 300; looks++) {
      Look look = part.objective().look(Box.at(new double[3]), null, bound -> false);
      assertTrue(look.upper() >= 1, look::toString);
    }
  }

  @Test
  void doesNotConvergeOnAValueThatNoDoubleHolds() {
    // The least value is 1e-400, and all of them round to 0.
    Optimum least =
        SERIES
            .over("1e-200:1e-190", "1e-200:1e-190", "0")
            .optimise(new Aim(SERIES.success(), false), List.of());
    assertEquals(Account.Ending.STUCK, least.account().ending());
  }

  @Test
  void triesTheCornersForANumberWithNoFormula() {
    // The second state pays r for ever, so the total is finite only at r=0.
    Chains chain = new Chains("1; 1:p, 2:1-p", "r; 1:1");
    Demand dear = Chains.demand(chain.total(), ">", "5");
    assertEquals(1, chain.over("0.1:1", "", "0:1").verify(dear).worst().value().toDouble());
  }

  @Test
  void saysWhereTrendsLeaveOutAJump() {
    List<String> remarks = new ArrayList<>();
    LOOP.over("0.1:1").trends(LOOP.success(), remarks::add);
    SERIES.over("0:1", "0:0.5", "0:0.5").trends(SERIES.success(), remarks::add);
    assertEquals(List.of(), remarks);
    LOOP.over("0:1").trends(LOOP.success(), remarks::add);
    assertTrue(remarks.toString().contains("may jump"));
  }

  @Test
  void solvesSumsThatShareAParameter() {
    // With q = r = 1-p, it succeeds with p(1-p).
    Chains star = new Chains("0; 1:p, 3:q", "0; 2:r, 3:p");
    assertBest(0.25, star.over("0:1", "0.1:1", "0.2:1"), star.success(), true);
    assertBest(0.16, star.over("", "0.3:1", "0:0.8"), star.success(), false);
  }

  @Test
  void decidesATieAtACornerExactly() {
    Entry success = SERIES.success();
    Inquiry inquiry = SERIES.over("0.3:0.9", "0.1:0.7", "0");
    assertEquals(Verdict.Kind.HOLDS, verdict(inquiry, success, ">=", "0.03"));
    assertEquals(Verdict.Kind.VIOLATED, verdict(inquiry, success, ">", "0.03"));
    assertEquals(
        Verdict.Kind.VIOLATED, verdict(inquiry, success, ">=", "0.030000000000000000000001"));
    assertEquals(Verdict.Kind.HOLDS, verdict(inquiry, success, "<=", "0.63"));
    assertEquals(Verdict.Kind.VIOLATED, verdict(ARCH.over("0.1:0.8"), ARCH.success(), "<", "0.25"));
    assertEquals(Verdict.Kind.VIOLATED, verdict(inquiry, success, "=", "0.03"));
  }

  @Test
  void saysThatAPoleHasNoBound() {
    Chains chain = new Chains("1/(p-0.5); 1:1");
    Optimum optimum = chain.over("0:1").optimise(new Aim(chain.cost(), true), List.of());
    assertEquals(Double.POSITIVE_INFINITY, optimum.bound());
    assertEquals(Account.Ending.STUCK, optimum.account().ending());
    assertTrue(optimum.account().remarks().toString().contains("divide by zero"));
    assertEquals(Verdict.Kind.VIOLATED, verdict(chain.over("0:1"), chain.cost(), "<=", "1e9"));
  }

  @Test
  void meetsADemandAtTheLeastCost() {
    // The cost is p+4q, and the goal is sure; pq is the chance of the other chain.
    Chains costs = new Chains("p+4*q; 1:1");
    Chains chances = new Chains("p*q; 1:1");
    Inquiry inquiry = costs.over("0.05:1", "0.05:1");
    Demand enough = Chains.demand(chances.cost(), ">=", "0.16");
    assertBest(1.6, inquiry, costs.cost(), false, enough);
    Optimum none =
        inquiry.optimise(
            new Aim(costs.cost(), false), List.of(Chains.demand(costs.cost(), ">", "6")));
    assertNull(none.best());
    assertEquals(Account.Ending.SETTLED, none.account().ending());
  }

  @Test
  void rulesOutAStrictDemandThatEveryPointTies() {
    List<Demand> unsure = List.of(Chains.demand(LOOP.success(), "<", "1"));
    Optimum none = LOOP.over("0.1:1").optimise(new Aim(LOOP.cost(), false), unsure);
    assertNull(none.best());
    assertEquals(Account.Ending.SETTLED, none.account().ending());
    assertEquals(
        "0", LOOP.over("0:1").optimise(new Aim(LOOP.cost(), false), unsure).best().point().text(0));
  }

  @Test
  void findsTheOnePointThatMeetsADemand() {
    Chains chain = new Chains("3+p+q; 1:1");
    Demand only = Chains.demand(new Chains("1+(p+1)*(p+1)+q*q; 1:1").cost(), "<=", "1");
    assertEquals(
        2,
        chain
            .over("-3:4.1", "-3:5.3")
            .optimise(new Aim(chain.cost(), true), List.of(only))
            .best()
            .value()
            .toDouble());
  }

  @Test
  void repairsAPointByTheLeastChange() {
    Chains chain = new Chains("p+q; 1:1");
    List<Demand> demands = List.of(Chains.demand(chain.cost(), ">=", "1"));
    Point from = Point.of(Chains.PARAMETERS, Map.of("*", "0.2"));
    Optimum nearest = chain.over("0:1", "0:1").nearest(from, demands);
    assertEquals(0.3 * Math.sqrt(2), nearest.best().value().toDouble(), 1e-6);
    assertTrue(nearest.converged() && nearest.bound() <= 0.3 * Math.sqrt(2));
    assertOptimum(
        0, chain.over("0:1", "0:1").nearest(from.with(0, "0.8123456789012345678"), demands), false);
  }

  @Test
  void mapsTheSharesOfARegion() {
    Chains chain = new Chains("0; 1:p, 2:q, 2:1-p-q");
    Coverage map =
        chain.over("0:2", "0:1").cover(Chains.demand(chain.success(), ">=", "0.5"), 0.99);
    Map.of(
            Coverage.Kind.SAFE,
            1 / 16.0,
            Coverage.Kind.UNSAFE,
            3 / 16.0,
            Coverage.Kind.INVALID,
            0.75)
        .forEach(
            (kind, share) ->
                assertTrue(
                    map.share(kind) <= share && map.share(kind) >= share - 0.01, kind::name));
  }

  @Test
  void refusesARegionWithNoValidPointOrNoRange() {
    Chains chain = new Chains("0; 1:p*q, 2:r, 2:1-p*q-r");
    Map.of(
            chain.over("1.5:2", "0.8:1", "0:1"), "no valid point",
            chain.over("0.8:1", "0.8:1", "0.5:1"), "no valid point",
            chain.over("0:1", "0:1"), "no range for r")
        .forEach(
            (inquiry, cause) ->
                assertTrue(
                    assertThrows(
                            FragmcException.class,
                            () -> verdict(inquiry, chain.success(), ">=", "0"))
                        .getMessage()
                        .contains(cause)));
  }

  @Property(seed = "1", tries = 25)
  void aSearchThatIsStoppedKeepsASoundResult(@ForAll @IntRange(min = 2, max = 150) int checks) {
    Monitor monitor = Monitor.silent();
    int[] left = {checks};
    monitor.pauseAtChecks(
        () -> {
          if (--left[0] == 0) {
            monitor.stop();
          }
        });
    Optimum optimum =
        ARCH.over(monitor, "0:0.8").optimise(new Aim(ARCH.success(), true), List.of());
    assertTrue(optimum.bound() >= 0.25 && optimum.best().value().toDouble() <= 0.25);
    assertTrue(optimum.converged() || optimum.account().limit() != null);
  }
}
