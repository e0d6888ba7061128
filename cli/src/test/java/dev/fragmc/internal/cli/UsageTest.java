package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mistakes on the command line, and the advice that they get. */
class UsageTest {
  private static final Path MODEL = Run.model("retry.pm");
  private static final Path PROPS = Run.model("retry.props");

  @TempDir Path folder;

  @Test
  void otherToolsFlagsAreTranslated() {
    Run.of("check", MODEL, "-pf", "P=? [ F s=2 ]").assertRefused(2, "-pf is PRISM's.* -p\n");
    Run.of("check", MODEL, PROPS, "-const", "p=0.5").assertRefused(2, "-const is.* --const ");
    Run.of("check", MODEL, "-param", "p,r").assertRefused(2, "-param is PRISM's");
    Run.of("--prism", MODEL, "--prop", PROPS).assertRefused(2, "Storm's.*Storm's.*fragmc check");
  }

  @Test
  void anOptionThatOnlyLooksForeignStillWorks() {
    String model = "dtmc formula f = 7; module m s:bool; [] true -> true; endmodule";
    assertEquals(7, Run.withInput(model, "check", "-", "-pf", "--format", "json").value());
  }

  @Test
  void filesInTheWrongPlaceAreRecognised() throws IOException {
    Path result = EvalCommandTest.save(folder, "retry");
    Path points = Files.writeString(folder.resolve("points.csv"), "p,r\n0.5,0.5\n");
    Run.of("check", PROPS, MODEL).assertRefused(2, "swapped");
    Run.of("check", result, PROPS).assertRefused(2, "is a saved result");
    Run.of("check", MODEL, "P=? [ F s=2 ]").assertRefused(2, "with -p");
    Run.of("check", MODEL, "-p", PROPS).assertRefused(2, "not a file");
    Run.of("eval", MODEL, "--at", "p=1").assertRefused(2, "looks like a model.*--out");
    Run.of("export", MODEL, PROPS, "--lang", "c").assertRefused(2, "looks like a model");
    Run.of("eval", result, points).assertRefused(2, "with --points");
    Run.of("eval", points, "--points", result).assertRefused(2, "the result comes first");
    Run.of(MODEL, PROPS).assertRefused(2, "no command.*fragmc check");
  }

  @Test
  void aFaultInAModelIsNotTakenForASwap() {
    Run.check("dtmc module m s:bool; [] P>=1 [ -> true; endmodul", "true")
        .assertRefused(2, "^<stdin>:1:");
  }

  @Test
  void helpIsACommand() {
    assertEquals(Run.of("--help").out(), Run.of("help").ok().out());
    assertEquals(Run.of("eval", "--help").out(), Run.of("help", "eval").ok().out());
    Run.of("help", "chek").assertRefused(2, "did you mean 'check'");
  }

  @Test
  void aPropertyIsPickedByNameOrNumber() {
    Run run = Run.of("check", MODEL, PROPS, "-p", "#3", "-p", "requests", "--format", "json").ok();
    assertEquals(
        List.of("dependable", "requests"),
        run.fields("name").stream().filter(name -> !name.contains("_")).toList());
    Run.of("check", MODEL, PROPS, "-p", "sucess").assertRefused(2, "did you mean 'success'");
  }

  @Test
  void adviceNeedsNoOptionThatTheCommandLacks() {
    Set<String> missing = Set.of("--const", "--out");
    assertEquals(
        "too slow; raise --timeout\n  x; --const",
        Advice.without(
            missing::contains, "too slow; raise --timeout, or use --const\n  x; --const"));
    assertEquals("--out failed", Advice.without(missing::contains, "--out failed; try --const"));
    String elsewhere = "no result; make one with fragmc check --out";
    assertEquals(elsewhere, Advice.without(missing::contains, elsewhere));
  }

  @Test
  void aSavedErrorGivesNoAdviceForTheRunThatReadsIt() {
    Path result = folder.resolve("inexact.json");
    String model = "dtmc module m s:bool; [] true -> true; endmodule";
    Run.check(model, "pow(2, 0.5)", "--exact", "--out", result).assertRefused(1, "leave --exact");
    Run run = Run.of("eval", result);
    run.assertRefused(1, "when fragmc check made this result");
    assertFalse(run.err().contains("leave --exact"), run.err());
    Run.of("eval", result, "--at", "p=1").assertRefused(2, "the result has none\n");
  }

  @Test
  void anUnknownTotalIsShownAsACount() {
    assertEquals("generating states: 12,345", ProgressBar.line("generating states", 12_345, 0));
    assertEquals("lumping [#####...............] 1/4", ProgressBar.line("lumping", 1, 4));
  }
}
