package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every command on files that list their states, and the files that fragmc writes. */
class ChainFilesTest {
  /** Each round ends with probability 1/2 and earns 2 + 3p; it ends well with probability q. */
  private static final String ROUNDS =
      """
      dtmc
      const double p; const double q;
      module m
        s : [0..5];
        [go] s=0 -> p : (s'=1) + (1-p)/2 : (s'=2) + (1-p)/2 : (s'=5);
        [] s=1 | s=2 | s=5 -> 1/2 : (s'=0) + q/2 : (s'=3) + (1-q)/2 : (s'=4);
      endmodule
      label "good" = s=3;
      label "over" = s=3 | s=4;
      rewards "cost" [go] true : 2; s=1 : 3; endrewards
      rewards true : 1/12345678901; endrewards
      """;

  private static final String COST = "R{\"cost\"}=? [ F \"over\" ]";
  private static final String GOOD = "P=? [ F \"good\" ]";
  private static final String POINT = "p=1/4,q=1/5";

  private static final String STORM_SCRIPT =
      """
      import sys
      import stormpy
      old = hasattr(stormpy, "build_parametric_model")
      for name, text in zip(sys.argv[1::2], sys.argv[2::2]):
          if name.endswith(".drn"):
              read = stormpy.build_parametric_model_from_drn if old else stormpy.build_model_from_drn[stormpy.RationalFunction]
              model = read(name)
              properties = stormpy.parse_properties(text)
          else:
              program = stormpy.parse_prism_program(name, **{"prism_compat" if old else "prism_compatibility": True})
              properties = stormpy.parse_properties(text, program)
              build = stormpy.build_parametric_model if old else stormpy.build_model[stormpy.RationalFunction]
              model = build(program, properties)
          result = stormpy.model_checking(model, properties[0], only_initial_states=True)
          start = model.initial_states[0]
          print("result:", result.at(start) if old else result[start])
      """;

  @TempDir Path folder;

  private Path built(String model, String name, Object... options) {
    Path file = folder.resolve(name);
    Run.withInput(
            model,
            Stream.concat(Stream.of("build", "-", "--out", file), Stream.of(options)).toArray())
        .ok();
    return file;
  }

  private Path abstracted(String model, String property, String name) {
    Path file = folder.resolve(name);
    Run.withInput(
            model, "fragments", "-", "-p", property, "--no-lump", "--alpha", "2", "--out", file)
        .ok();
    return file;
  }

  private static double value(Path model, String property) {
    return Run.of("check", model, "-p", property, "--at", POINT, "--format", "json").value();
  }

  @Test
  void stormReadsEachKindOfFile() throws IOException, InterruptedException {
    Matcher python = Pattern.compile("stormpy \\S+, through (.*)").matcher(Run.of("solvers").out());
    if (!python.find()) {
      Tools.missing("stormpy");
    }
    List<String> command = new ArrayList<>(List.of(python.group(1).strip(), "-c", STORM_SCRIPT));
    List<String> expected = new ArrayList<>();
    // At twice the rates, the state reward is earned for half as long.
    String timed =
        ROUNDS
            .replace("dtmc", "ctmc")
            .replace("1/2 : (s'=0) + q/2 : (s'=3) + (1-q)/2", "1 : (s'=0) + q : (s'=3) + 1-q");
    for (String ending : List.of(".drn", ".pm")) {
      String whole = built(ROUNDS, "whole" + ending, "--no-lump").toString();
      command.addAll(List.of(whole, COST, whole, GOOD));
      command.addAll(List.of(built(ROUNDS, "lumped" + ending).toString(), COST));
      command.addAll(List.of(built(timed, "timed" + ending).toString(), COST));
      command.addAll(
          List.of(abstracted(ROUNDS, COST, "cost" + ending).toString(), "R=? [ F \"goal\" ]"));
      command.addAll(
          List.of(abstracted(timed, GOOD, "good" + ending).toString(), "P=? [ F \"goal\" ]"));
      expected.addAll(List.of("4+6*p", "q", "4+6*p", "4+3*p", "4+6*p", "q"));
    }
    String output = Tools.run(folder, command.toArray(String[]::new));
    ExpressionReader reader = new ExpressionReader(new Circuit(List.of("p", "q"), false));
    assertEquals(
        expected.stream().map(reader::read).toList(),
        output
            .lines()
            .filter(line -> line.startsWith("result:"))
            .map(line -> reader.read(line.substring(7)))
            .toList(),
        output);
  }

  @Test
  void everyCommandTakesADrnFile() {
    Path file = built(ROUNDS, "rounds.drn", "--no-lump");
    assertEquals(5.5, value(file, COST), 1e-12);
    assertEquals(0.2, value(file, "P=? [ F s=3 ]"), 1e-12);
    assertTrue(Run.of("fragments", file, "-p", COST, "--no-lump").ok().out().contains("state=0"));
    Run.of("tune", file, "-p", GOOD, "--alpha", "2:3").ok();
    Run bound = Run.of("bound", file, "-p", COST, "--at", POINT, "--format", "json");
    double[] lower = bound.numbers("lower");
    assertEquals(5.5, lower[lower.length - 1], 1e-6);
  }

  @Test
  void lumpingKeepsTheLabelsThatAreAdded() throws IOException {
    assertTrue(Files.readString(built(ROUNDS, "few.drn")).contains("@nr_states\n5\n"));
    Path file = built(ROUNDS, "more.pm", "-p", "label \"two\" = s=2;");
    assertEquals(0.375, value(file, "P=? [ X \"two\" ]"), 1e-12);
  }

  @Test
  void whatCannotBeWrittenIsRefused() {
    Run.withInput(ROUNDS, "build", "-", "-p", GOOD).assertRefused(2, "labels, not properties");
    Run.withInput(ROUNDS, "build", "-", "--out", folder.resolve("m.tra"))
        .assertRefused(2, "--format drn");
    Run.withInput(ROUNDS, "build", "-", "--max-states", "2").assertRefused(3, "more than 2 states");
    for (String property : List.of("2*" + GOOD, "P=? [ F<=3 \"good\" ]", "P=? [ F \"over\" ]")) {
      Run.withInput(ROUNDS, "fragments", "-", "-p", property, "--format", "drn")
          .assertRefused(1, "no abstract model");
    }
  }

  @Test
  void namesThatPrismReservesAreReplaced() {
    String drn =
        """
        @type: DTMC
        @parameters
        rate
        @nr_states
        2
        @model
        state 0 init
        0 : rate
        1 : 1-rate
        state 1 "a b"
        1 : 1
        """;
    Run written = Run.withInput(drn, "build", "-", "--format", "prism").ok();
    assertTrue(written.err().contains("'rate' is written as 'rate_'"), written.err());
    assertEquals(
        4, Run.check(written.out(), "T=? [ F \"a_b\" ]", "--at", "rate_=0.75").value(), 1e-12);
  }

  @Test
  void aTraFileGetsItsTypeFromTheUser() {
    String tra = "2 2\n0 1 4\n1 1 1\n";
    Run.check(tra, "T=? [ F state=1 ]").assertRefused(2, "give --type dtmc or --type ctmc");
    assertEquals(0.25, Run.check(tra, "T=? [ F state=1 ]", "--type", "ctmc").value(), 0);
    Run.check(tra, "T=? [ F state=1 ]", "--type", "dtmc")
        .assertRefused(2, ":2:5: the probabilities sum to 4");
    Run.check(ROUNDS, GOOD, "--type", "ctmc").assertRefused(2, "is a DTMC");
  }
}
