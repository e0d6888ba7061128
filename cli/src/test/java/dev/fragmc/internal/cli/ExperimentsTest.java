package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentsTest {
  private static final String RELIABILITY = "P=? [ F \"success\" ]";

  @TempDir Path folder;

  static org.w3c.dom.Document xml(Path file) throws Exception {
    javax.xml.parsers.DocumentBuilderFactory factory =
        javax.xml.parsers.DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return factory.newDocumentBuilder().parse(file.toFile());
  }

  @ParameterizedTest
  @ValueSource(strings = {"SEQ", "PAR", "PROB", "SEQ_R", "PROB_R"})
  void autoIsWithinATenthOfAFullSweep(String strategy) throws IOException {
    for (int services : new int[] {2, 5}) {
      Path model =
          Files.writeString(
              folder.resolve("fx.pm"), GeneratorTest.generate("fx", strategy, services));
      double[] auto =
          Run.of("check", model, Run.model("fx.props"), "--alpha", "auto", "--format", "json")
              .out()
              .lines()
              .filter(line -> line.startsWith("      \"operations\""))
              .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
              .toArray();
      double[] best =
          Run.of("tune", model, Run.model("fx.props"), "--alpha", "1:70")
              .ok()
              .out()
              .lines()
              .filter(line -> line.startsWith("best"))
              .mapToDouble(
                  line -> Double.parseDouble(line.replaceAll(".*, (\\d+) operations", "$1")))
              .toArray();
      for (int property = 0; property < 4; property++) {
        assertTrue(
            auto[property] <= 1.1 * best[property], services + " services, property " + property);
      }
    }
  }

  @Test
  void aSettingThatTimesOutIsARow() throws Exception {
    Path csv = folder.resolve("sweep.csv");
    Run.of(
            "tune",
            Run.model("fx.pm"),
            "-p",
            "\"=cmd\": " + RELIABILITY,
            "--alpha",
            "1:3",
            "--timeout",
            1e-7,
            "--csv",
            csv)
        .ok();
    List<String> rows = Files.readAllLines(csv);
    assertEquals(
        3,
        rows.stream()
            .filter(row -> row.startsWith("'=cmd,elimination") && row.endsWith(",timeout"))
            .count(),
        rows.toString());
  }

  @Test
  void theWholeSolveAndTheStructureAreShownButAreRowsOfTheFileOnlyIfAskedFor() throws IOException {
    Path csv = folder.resolve("sweep.csv");
    String table =
        Run.of("tune", Run.model("fx.pm"), "-p", RELIABILITY, "--alpha", 3, "--csv", csv)
            .ok()
            .out();
    assertTrue(table.lines().anyMatch(line -> line.matches(".* none +0 .* 1\\.00 .*")), table);
    assertTrue(table.lines().anyMatch(line -> line.matches(".* structural +6 +4 .*")), table);
    assertEquals(List.of("status", "ok"), lastColumn(csv));
    Run.of(
            "tune",
            Run.model("fx.pm"),
            "-p",
            RELIABILITY,
            "--partitioner",
            "structural,none",
            "--csv",
            csv)
        .ok();
    assertEquals(List.of("partitioner", "none", "structural"), lastColumn(csv));
  }

  private static List<String> lastColumn(Path csv) throws IOException {
    return Files.readAllLines(csv).stream().map(row -> row.replaceAll(".*,", "")).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SEQ", "PAR", "PROB", "SEQ_R", "PROB_R"})
  void eachOperationOfAWorkflowIsAFragment(String strategy) throws IOException {
    Path model =
        Files.writeString(folder.resolve("fx.pm"), GeneratorTest.generate("fx", strategy, 3));
    for (String property : List.of("reliability", "time")) {
      assertEquals(
          List.of("1", "2", "3", "4", "5", "6"),
          Run.of(
                  "fragments",
                  model,
                  Run.model("fx.props"),
                  "-p",
                  property,
                  "--partitioner",
                  "structural")
              .ok()
              .out()
              .lines()
              .filter(line -> line.matches(" +f\\d+ .*"))
              .map(line -> line.replaceAll(" +f[\\d ]+step=(\\d)  .*", "$1"))
              .sorted()
              .toList());
    }
  }

  @Test
  void fragmentsThatDoNotPayAreDropped() throws IOException {
    Path model = Files.writeString(folder.resolve("com.pm"), GeneratorTest.generate("com", 20));
    Object[] words = {"check", model, "-p", "R=? [ F \"settled\" ]", "--alpha", "auto"};
    assertTrue(Run.of(words).ok().out().contains("as a whole"));
    words[0] = "fragments";
    assertTrue(Run.of(words).ok().out().contains("these do not pay"));
  }

  @Test
  void aSweepIsDrawn() throws Exception {
    for (String name : List.of("sweep.svg", "sweep.png")) {
      Run.of(
              "tune",
              Run.model("fx.pm"),
              "-p",
              RELIABILITY,
              "--alpha",
              "1:2:9",
              "--start",
              "first,hub",
              "--plot",
              folder.resolve(name))
          .ok();
    }
    assertEquals("svg", xml(folder.resolve("sweep.svg")).getDocumentElement().getTagName());
    assertTrue(javax.imageio.ImageIO.read(folder.resolve("sweep.png").toFile()).getHeight() > 500);
  }

  @Test
  void thePartitionIsShownInEveryFormat() throws Exception {
    String property = "P=? [ step<10 & !\"alarm\" U \"success\" ]";
    List<String> table =
        Run.of("fragments", Run.model("fx.pm"), "-p", property, "--alpha", 3)
            .ok()
            .out()
            .lines()
            .filter(line -> line.matches(" +f\\d+ .*"))
            .toList();
    String dot =
        Run.of("fragments", Run.model("fx.pm"), "-p", property, "--alpha", 3, "--format", "dot")
            .ok()
            .out();
    assertEquals(table.size(), dot.split("subgraph cluster_p0_").length - 1);
    assertTrue(dot.contains("!\\\"alarm\\\""), dot);
    Run.of(
            "fragments",
            Run.model("fx.pm"),
            "-p",
            property,
            "--alpha",
            3,
            "--out",
            folder.resolve("fx.svg"))
        .ok();
    assertEquals(
        property + ", alpha 3",
        xml(folder.resolve("fx.svg")).getElementsByTagName("text").item(0).getTextContent());
  }
}
