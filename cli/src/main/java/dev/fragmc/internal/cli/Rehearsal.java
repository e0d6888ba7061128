package dev.fragmc.internal.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs the usual commands on small models, so that the launcher can archive the classes they load.
 */
public final class Rehearsal {
  private static final String WALKER =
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

  /** A workflow with retries, which is solved in several fragments. */
  private static final String STAGES =
      """
      dtmc
      const double p1; const double p2; const double r; const double b; const double t;
      const int LAST = 12;
      module stages
        s : [0..LAST+1];
        failed : bool;
        [] s=0 -> b:(s'=1) + 1-b:(s'=5);
        [] s=3 & !failed -> p2:(s'=4) + b*(1-p2):(s'=1) + (1-b)*(1-p2):(s'=8);
        [] s>0 & s!=3 & s<LAST & !failed -> p1:(s'=s+1) + 1-p1:(failed'=true);
        [] s<LAST & failed -> r:(failed'=false) + 1-r:(s'=LAST+1)&(failed'=false);
        [] s=LAST | s=LAST+1 -> true;
      endmodule
      label "good" = s=LAST;
      label "over" = s>=LAST;
      rewards "time" s=1 & !failed : t; s=2 : 2*t; endrewards
      """;

  private static final String STAGE_PROPERTIES =
      """
      // A comment.
      "good": P=? [ F "good" ];
      "time": R{"time"}=? [ F "over" ];
      "smooth": P=? [ !failed U "good" ];
      P>=0.5 [ F "good" ];
      """;

  private final String model;
  private final String properties;
  private final String result;
  private final List<String> failures = new ArrayList<>();

  private Rehearsal(Path folder) {
    model = folder.resolve("model.pm").toString();
    properties = folder.resolve("model.props").toString();
    result = folder.resolve("result.json").toString();
  }

  public static void main(String[] arguments) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path folder = Files.createTempDirectory("fragmc");
    try {
      perform(folder);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  /** Gives the command lines that did not end as planned, and so leave classes out. */
  static List<String> perform(Path folder) throws IOException {
    Rehearsal rehearsal = new Rehearsal(folder);
    rehearsal.stages();
    rehearsal.walker();
    rehearsal.queues();
    rehearsal.helpAndMistakes();
    return rehearsal.failures;
  }

  private void stages() throws IOException {
    write(STAGES, STAGE_PROPERTIES);
    run("check MODEL PROPS --out RESULT");
    run("check MODEL PROPS -p good --at *=0.5 --gradient --timeout 600");
    run("check MODEL PROPS -p good --alpha 3");
    run("fragments MODEL PROPS -p good");
    run("tune MODEL PROPS -p good --alpha 2:3");
    run("eval RESULT --at *=0.4");
    run("solve RESULT -p good --for r --in 0.1:0.9 --at *=0.9 --require >0.8");
    run("optimise MODEL PROPS -p good --region *=0.4:0.5 --max --time 1");
    run("verify RESULT -p good --region *=0.4:0.5 --require >0 --time 1 --format json");
    run("export RESULT -p good --lang c");
  }

  private void walker() throws IOException {
    write(
        WALKER,
        "\"a\": P=? [ !y U far ]; R{\"steps\"}=? [ F \"end\" ]; P>0.5 [ F<=3 y ]; S=? [ y ]");
    run("check MODEL PROPS --at p=0.5,q=1/3 --stats --out RESULT");
    run("check MODEL PROPS --at p=0.5,q=1/3 --format json --beta 0");
    run("eval RESULT --at p=0.5,q=0.5 --gradient");
    run("eval RESULT --at p=0.5,q=0.5 --format json");
    run("eval RESULT --at p=0:0.5:1,q=0.5 --format csv");
  }

  private void queues() throws IOException {
    write(QUEUES, "R=? [ S ]; P=? [ y+z<15 U x=11 ]; P=? [ F<=1 z=11 ]");
    run("check MODEL PROPS --const a=1");
    run("check MODEL PROPS --at *=1 --gradient --solver numeric --out RESULT");
    run("eval RESULT --at a=0:1:2");
    run("bound MODEL -p R=?[F(x=11)] --const a=1 --max-states 30");
  }

  private void helpAndMistakes() {
    run("--version");
    run("--help");
    run("help check");
    run("check MODEL --formt json", Main.BAD_INPUT);
    run("check MODEL -p P=?[F", Main.BAD_INPUT);
  }

  private void write(String modelText, String propertiesText) throws IOException {
    Files.writeString(Path.of(model), modelText);
    Files.writeString(Path.of(properties), propertiesText);
  }

  private void run(String line) {
    run(line, 0);
  }

  private void run(String line, int expectedCode) {
    Map<String, String> files = Map.of("MODEL", model, "PROPS", properties, "RESULT", result);
    String[] arguments =
        Stream.of(line.split(" "))
            .map(word -> files.getOrDefault(word, word))
            .toArray(String[]::new);
    OutputStream nowhere = OutputStream.nullOutputStream();
    if (Main.run(new Terminal(System.in, nowhere, nowhere, false), arguments) != expectedCode) {
      failures.add(line);
    }
  }
}
