package dev.fragmc.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the usual commands on a small model, so that the launcher can archive the classes they load.
 */
public final class Rehearsal {
  private static final String MODEL =
      """
      dtmc
      const double p;
      const double q;
      const int N = 9;
      formula far = x >= N;
      label "end" = far | y;
      module walker
        x : [0..N] init 1;
        [go] x > 0 & !far -> p:(x'=x+1) + (1-p)*q:(x'=max(0, x-1)) + (1-p)*(1-q):true;
        [] x = 0 & x/N < 0.5 -> 0.25:(x'=1) + 0.75:(x'=N);
      endmodule
      module watcher
        y : bool init false;
        [go] !y -> 0.9:true + 0.1:(y'=true);
      endmodule
      rewards "steps"
        [go] true : 1;
        x = 0 : q;
      endrewards
      """;

  /** Large enough for the numeric engine to iterate. */
  private static final String QUEUES =
      """
      ctmc
      const double a;
      module x x : [0..11]; [] x<11 -> a:(x'=x+1); [] x>0 -> 2:(x'=x-1); endmodule
      module y y : [0..11]; [] y<11 -> 1:(y'=y+1); [] y>0 -> 40:(y'=y-1); endmodule
      module z z : [0..11]; [go] z<11 -> 1:(z'=z+1); [] z>0 -> 3*z:(z'=z-1); endmodule
      rewards true : x+2*y+z; [go] true : z; endrewards
      """;

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    Path model = Files.createTempFile("fragmc", ".pm");
    Path result = Files.createTempFile("fragmc", ".json");
    try {
      Files.writeString(model, MODEL);
      String properties =
          "\"a\": P=? [ !y U far ]; R{\"steps\"}=? [ F \"end\" ]; P>0.5 [ F<=3 y ]; S=? [ y ]";
      for (String format : List.of("text", "json")) {
        rehearse(
            "check",
            model.toString(),
            "-p",
            properties,
            "--at",
            "p=0.5,q=1/3",
            "--format",
            format,
            "--beta",
            format.equals("text") ? "20" : "0",
            "--stats",
            "--out",
            result.toString());
      }
      rehearse("eval", result.toString(), "--at", "p=0.5,q=0.5", "--gradient");
      rehearse("eval", result.toString(), "--at", "p=0:0.5:1,q=0.5", "--format", "csv");
      Files.writeString(model, QUEUES);
      String cyclic = "R=? [ S ]; P=? [ y+z<15 U x=11 ]; P=? [ F<=1 z=11 ]";
      rehearse("check", model.toString(), "-p", cyclic, "--const", "a=1");
      rehearse(
          "check",
          model.toString(),
          "-p",
          cyclic,
          "--at",
          "*=1",
          "--gradient",
          "--solver",
          "numeric",
          "--out",
          result.toString());
      rehearse("eval", result.toString(), "--at", "a=0:1:2");
    } finally {
      Files.delete(model);
      Files.delete(result);
    }
  }

  private static void rehearse(String... arguments) {
    Main.run(Terminal.ofProcess(), arguments);
  }
}
