package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PicturesTest {
  /** It is up until t with probability exp(-speed t), which is 0.5 at speed t = ln 2. */
  private static final String DECAY =
      """
      ctmc
      const double speed;
      const double t;
      module m
        s : [0..2];
        [] s<2 -> speed:(s'=s+1);
      endmodule
      """;

  private static final String TWO_STEPS =
      """
      dtmc
      const double millis;
      const double seconds;
      const double extra;
      module m
        s : [0..1];
        [] s=0 -> (s'=1);
      endmodule
      rewards
        s=0 : millis/1000 + seconds + 7*extra;
      endrewards
      """;

  @TempDir Path folder;

  private Path model(String text) throws IOException {
    return Files.writeString(folder.resolve("model.pm"), text);
  }

  private String drawn(Object... arguments) throws IOException {
    Path file = folder.resolve("picture.svg");
    Run.of(Stream.concat(Stream.of(arguments), Stream.of(file)).toArray()).ok();
    return Files.readString(file);
  }

  @Test
  void aRequirementWithNoFormulaIsDrawnAsItsValue() throws IOException {
    Path model = model(DECAY);
    Path result = folder.resolve("result.json");
    String property = "P>=0.5 [ G<=t s=0 ]";
    Run.of("check", model, "-p", property, "--out", result).ok();
    String grid = "t=0.5:0.25:1,speed=1";
    for (String svg :
        List.of(
            drawn("eval", result, "--at", grid, "--plot"),
            drawn("check", model, "-p", property, "--at", grid, "--plot"),
            drawn("check", model, "-p", property, "--const", grid, "--plot"))) {
      // The values fall from exp(-0.5) = 0.61 to exp(-1) = 0.37.
      for (String text :
          List.of("required: &gt;= 0.5", "probability", "at speed=1", "0.4", "0.45")) {
        assertTrue(svg.contains(">" + text + "</text>"), text + " in " + svg);
      }
    }
  }

  @Test
  void sensitivitiesAreRankedWithoutRegardToUnits() throws IOException {
    Path result = folder.resolve("result.json");
    Run.of("check", model(TWO_STEPS), "-p", "R=? [ F s=1 ]", "--out", result).ok();
    String point = "millis=3000,seconds=1,extra=0";
    String text = Run.of("eval", result, "--at", point, "--gradient").ok().out();
    assertTrue(
        text.matches(
            "(?s).*millis +0.001 +0.75\n +seconds +1 +0.25\n +extra +7 +0\n.*at 0: extra.*"),
        text);
    String svg = drawn("eval", result, "--at", point, "--gradient", "--plot");
    assertTrue(svg.matches("(?s).*>millis<.*>0.75<.*>seconds<.*>0.25<.*>extra<.*"), svg);
    text = Run.of("eval", result, "--at", "millis=0,seconds=0,extra=0", "--gradient").ok().out();
    assertTrue(text.matches("(?s).*extra.*seconds.*millis.*the value is 0.*"), text);
  }

  @Test
  void aCtmcIsDrawnWithoutSelfLoops() throws IOException {
    String svg = drawn("fragments", model(DECAY), "-p", "T=? [ F s=2 ]", "--out");
    assertTrue(svg.contains(">speed</text>"), svg);
    assertFalse(svg.contains("\u21ba"), svg);
  }
}
