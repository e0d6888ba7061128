package dev.fragmc.internal.runtime.points;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PointFileTest {
  private static Map<String, Rational> read(String text) {
    Map<String, Rational> values = new LinkedHashMap<>();
    for (PointFile.Assignment line : PointFile.read(text, "f", Monitor.silent())) {
      values.put(line.name(), Rational.parse(line.text()));
    }
    return values;
  }

  private static void assertRefused(String text, String start) {
    String message = assertThrows(FragmcException.class, () -> read(text)).getMessage();
    assertTrue(message.startsWith(start), message);
  }

  @Test
  void readsWhatPeopleWrite() {
    assertEquals(
        Map.of(
            "p", Rational.of(9, 10),
            "q", Rational.of(1, 3),
            "r", Rational.of(1, 4),
            "*", Rational.of(-1, 1000)),
        read("# a=1\n\n p = 0,9 ;\nq=1/3 // third\n\"r=25 %\"\n*\t=\u22121e-3 # rest\np=9/10"));
  }

  @Test
  void aFaultGivesItsLine() {
    assertRefused("p=1\n\nq", "f:3: expected one NAME=VALUE");
    assertRefused("p=1,q=2", "f:1: expected one NAME=VALUE");
    assertRefused("p=1\nq=", "f:2: the line has no number for q");
    assertRefused("p=0:0.1:1", "f:1: the value of p must be");
    assertRefused("p=1,500", "f:1: the value '1,500' of p is ambiguous");
    assertRefused("p=1\np=2", "f:2: 'p' is given twice, and has another value at f:1");
  }

  @Property(tries = 500, seed = "12")
  void anyTextGivesNumbersOrAFaultWithItsLine(@ForAll long seed) {
    String[] pieces = {
      "p=",
      "q = ",
      "*=",
      "\n",
      "\n",
      "0.5",
      "1",
      ",",
      ".",
      "/",
      "%",
      "\"",
      "#",
      "e",
      "-",
      " ",
      ";",
      "=",
      "\u00a0",
      "\uff1d",
      "\0",
      "0",
      "1e99999999999"
    };
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(pieces[random.nextInt(3)]);
    random.ints(random.nextInt(8), 0, pieces.length).forEach(i -> text.append(pieces[i]));
    try {
      assertTrue(read(text.toString()).size() <= text.toString().lines().count());
    } catch (FragmcException e) {
      assertTrue(e.getMessage().matches("(?s)f:\\d+: .+"), e.getMessage());
    }
  }
}
