package dev.fragmc.internal.analysis.request;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.runtime.Document;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GivenRangesTest {
  private static final Document DOCUMENT =
      new Document(
              new Document.ModelSize(false, 1, 1, true, 1),
              new Circuit(List.of("p", "q", "rate", "n"), false),
              List.of(),
              null,
              List.of())
          .withIntegers(List.of("n"));

  private static Domain domain(String... lists) {
    return GivenRanges.parse(List.of(lists)).domain(DOCUMENT);
  }

  private static Optional<Domain.Range> range(long low, long high, long denominator) {
    return Optional.of(
        new Domain.Range(Rational.of(low, denominator), Rational.of(high, denominator)));
  }

  @Test
  void endsAreExactAndANameBeatsTheStar() {
    assertEquals(
        List.of(range(1, 9, 10), range(1, 1, 3), range(1, 200, 100), Optional.empty()),
        domain(" p = 0.1 : 0.9,*=1e-2:2", "q=1/3").ranges());
  }

  @Test
  void aFixedValueYieldsToItsOwnRangeAndNotToTheStar() {
    assertEquals(
        List.of(range(0, 1, 2), range(1, 1, 4), range(0, 1, 1), range(3, 3, 1)),
        GivenRanges.parse(List.of("p=0:0.5,*=0:1"))
            .over(Map.of("p", "0.9", "q", "0.25", "n", "3"))
            .domain(DOCUMENT)
            .ranges());
  }

  @Test
  void eachMistakeIsNamed() {
    Map.of(
            "rtae=1:2", "did you mean 'rate'",
            "p=0.9:0.1", "lower end comes first",
            "p=0:0.1:1", "no step",
            "p=0,1:0,9", "not a comma",
            "0.1<=p<=0.9", "NAME=LOW:HIGH",
            "p=0:1,p=0:1", "twice",
            "p=0:1e400", "range of a double",
            "n=1:3", "an int")
        .forEach(
            (text, cause) -> {
              String message = assertThrows(FragmcException.class, () -> domain(text)).getMessage();
              assertTrue(message.contains(cause), message);
            });
  }

  @Test
  void aBoundIsSplitOnlyFromAName() {
    assertEquals(
        new Demands.Named("time", Demands.comparison("", "<=20")), Demands.named("", "time <= 20"));
    assertEquals("a b", Demands.named("", "\"a b\">1/3").property());
    for (String whole : List.of("P>=0.9 [ F x=1 ]", "P=? [ F a ]>0.5", "#2")) {
      assertEquals(new Demands.Named(whole, null), Demands.named("", whole));
    }
  }

  @Property(seed = "1", tries = 1500)
  void anyTextIsReadOrRefusedAsInput(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> pieces =
        List.of(
            "p", "*", "n", "=", ":", ",", "/", "-", ".", "e", "0", "1", "9999", " ", "<", "\"",
            "\u2212", "\n", "");
    StringBuilder text = new StringBuilder(random.nextBoolean() ? "p=0.1:0.9,*=1/3:1e2" : "q<=1/2");
    for (int edits = 1 + random.nextInt(3); edits > 0 && text.length() > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(2), pieces.get(random.nextInt(pieces.size())));
    }
    try {
      if (random.nextBoolean()) {
        assertTrue(text.toString().contains(Demands.named("", text.toString()).property()));
      }
      for (Optional<Domain.Range> range : domain(text.toString()).ranges()) {
        range.ifPresent(ends -> assertTrue(ends.low().compareTo(ends.high()) <= 0));
      }
    } catch (FragmcException e) {
      assertEquals(FragmcException.Kind.INPUT, e.kind());
    }
  }
}
