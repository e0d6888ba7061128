package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Rational;
import java.io.IOException;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/**
 * Every way to a value agrees with exact arithmetic, from 1e-20 to 1e12 and on the region's edge.
 */
class ExactAgreementTest {
  private static final String REACH = "P=? [ F \"goal\" ]";

  /** Each property with its value as the JSON would have it. */
  private static Map<String, String> expectations(HardChain chain, long seed) {
    Random random = new Random(seed);
    Rational[] reach = chain.reachGoal();
    Map<String, String> expected = new LinkedHashMap<>();
    expected.put(REACH, reach[0].toString());
    expected.put("1-" + REACH, HardChain.not(reach[0]).toString());
    expected.put("2*" + REACH + "-2", reach[0].add(reach[0]).subtract(Rational.of(2)).toString());
    expected.put(
        "R=? [ F \"end\" ]", chain.rewardUntilEnd().map(Rational::toString).orElse("Infinity"));
    Rational threshold = near(reach[0], random);
    expected.put(
        "P>=" + threshold + " [ F \"goal\" ]", String.valueOf(reach[0].compareTo(threshold) >= 0));
    Rational inner = near(reach[random.nextInt(reach.length - 2)], random);
    BitSet above = new BitSet();
    IntStream.range(0, reach.length).filter(s -> reach[s].compareTo(inner) > 0).forEach(above::set);
    expected.put("P=? [ F P>" + inner + " [ F \"goal\" ] ]", chain.reach(above)[0].toString());
    return expected;
  }

  /** The probability itself if it is short, or else its first 25 digits. */
  private static Rational near(Rational probability, Random random) {
    return probability.bits() < 3000 && random.nextBoolean()
        ? probability
        : Rational.of(probability.toDecimal(new MathContext(25)));
  }

  private static void assertValues(Collection<String> expected, Run run, String way) {
    List<String> found = run.ok().fields("value");
    assertEquals(expected.size(), found.size(), way);
    Iterator<String> values = found.iterator();
    for (String wanted : expected) {
      String value = values.next();
      if (Character.isLetter(wanted.charAt(0)) || Character.isLetter(value.charAt(0))) {
        assertEquals(wanted, value, way);
      } else {
        Rational truth = Rational.parse(wanted);
        assertTrue(
            Rational.parse(value)
                    .subtract(truth)
                    .abs()
                    .compareTo(truth.abs().multiply(Rational.parse("1e-10")))
                <= 0,
            way + ": " + value + " for " + truth.toDecimal(MathContext.DECIMAL64) + " in " + found);
      }
    }
  }

  @Property(seed = "1", tries = 60, shrinking = ShrinkingMode.OFF)
  void atConstAndEvalAgree(@ForAll long seed) throws IOException {
    HardChain chain = HardChain.of(seed);
    Map<String, String> expected = expectations(chain, seed);
    String properties = String.join(";", expected.keySet());
    String at = chain.assignments();
    Path saved = Files.createTempFile("result", ".json");
    try {
      assertValues(
          expected.values(),
          Run.check(
              chain.text(),
              properties,
              "--at",
              at,
              "--out",
              saved,
              "--alpha",
              1 + Math.floorMod(seed, 9)),
          "--at");
      assertValues(
          expected.values(), Run.check(chain.text(), properties, "--const", at), "--const");
      assertValues(
          expected.values(), Run.check(chain.text(), properties, "--at", at, "--exact"), "--exact");
      assertValues(
          expected.values(), Run.of("eval", saved, "--at", at, "--format", "json"), "eval");
      assertValues(
          expected.values(),
          Run.withInput(at + "\n", "eval", saved, "--format", "json"),
          "a stream");
    } finally {
      Files.delete(saved);
    }
  }

  @Property(seed = "2", tries = 15, shrinking = ShrinkingMode.OFF)
  void aPropertyHasTheSameAnswerAloneAndAmongOthers(@ForAll long seed) {
    HardChain chain = HardChain.of(seed);
    List<Map.Entry<String, String>> expected =
        new ArrayList<>(expectations(chain, seed).entrySet());
    Collections.shuffle(expected, new Random(seed));
    assertValues(
        expected.stream().map(Map.Entry::getValue).toList(),
        Run.check(
            chain.text(),
            expected.stream().map(Map.Entry::getKey).collect(Collectors.joining(";")),
            "--at",
            chain.assignments()),
        "shuffled");
    for (Map.Entry<String, String> one : expected) {
      assertValues(
          List.of(one.getValue()),
          Run.check(chain.text(), one.getKey(), "--at", chain.assignments()),
          one.getKey());
    }
  }

  @Property(seed = "3", tries = 25, shrinking = ShrinkingMode.OFF)
  void solvePutsThePointOnTheRightSideOfARequirement(@ForAll long seed, @ForAll boolean met)
      throws IOException {
    HardChain chain = HardChain.of(seed);
    Rational truth = chain.reachGoal()[0];
    Rational r = chain.point().get("r");
    Assume.that(truth.signum() > 0 && truth.compareTo(Rational.ONE) < 0 && r.signum() > 0);
    Rational threshold =
        Rational.of(
            truth
                .multiply(Rational.parse(met ? "0.999999" : "1.000001"))
                .toDecimal(MathContext.DECIMAL128));
    Path saved = Files.createTempFile("result", ".json");
    try {
      Run.check(chain.text(), REACH, "--out", saved).ok();
      Run run =
          Run.of(
              "solve",
              saved,
              "--for",
              "r",
              "--in",
              "1e-21:1e13",
              "--at",
              "p=" + chain.point().get("p") + ",q=" + chain.point().get("q"),
              "--require",
              ">=" + threshold,
              "--format",
              "json");
      double[] lows = run.numbers("low");
      double[] highs = run.numbers("high");
      assertFalse(run.out().contains("undecided"), run.out());
      assertEquals(
          met,
          IntStream.range(0, lows.length)
              .anyMatch(i -> lows[i] <= r.doubleValue() && r.doubleValue() <= highs[i]),
          run.out());
    } finally {
      Files.delete(saved);
    }
  }
}
