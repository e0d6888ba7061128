package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.report.RegionMap;
import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.internal.runtime.file.Json;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A region cut into boxes: its shares, the boxes as CSV or JSON, and its map. */
public record CoverageReport(Coverage coverage, Demand demand, Domain domain) {
  public void addTo(InquiryReport report) {
    for (Coverage.Kind kind : Coverage.Kind.values()) {
      report.put(RegionMap.word(kind), Json.number(coverage.share(kind)));
    }
    int boxes = coverage.cells().size();
    report.line(
        new RegionMap(coverage, domain).shares()
            + ", in "
            + Words.grouped(boxes)
            + (boxes == 1 ? " box" : " boxes"));
    if (coverage.account().ending() != Account.Ending.SETTLED) {
      report.line("the coverage is not reached: " + InquiryReport.whyUnsettled(coverage.account()));
    }
    report.account(coverage.account());
  }

  private String name(int parameter) {
    return domain.parameters().get(parameter);
  }

  public void writeCsv(Writer out) throws IOException {
    List<String> header = new ArrayList<>(List.of("kind", "share"));
    for (int axis : coverage.axes()) {
      header.addAll(List.of(name(axis) + "_low", name(axis) + "_high"));
    }
    out.write(Csv.row(header));
    for (Coverage.Cell cell : coverage.cells()) {
      List<String> row =
          new ArrayList<>(List.of(RegionMap.word(cell.kind()), Decimals.text(cell.share())));
      for (int axis : coverage.axes()) {
        row.add(Decimals.text(cell.box().lows()[axis]));
        row.add(Decimals.text(cell.box().highs()[axis]));
      }
      out.write(Csv.row(row));
    }
  }

  public void writeJson(Writer out) throws IOException {
    List<Map<String, Object>> boxes = new ArrayList<>();
    for (Coverage.Cell cell : coverage.cells()) {
      boxes.add(
          Json.object(
              "kind", RegionMap.word(cell.kind()),
              "share", Json.number(cell.share()),
              "low", corner(cell.box().lows()),
              "high", corner(cell.box().highs())));
    }
    List<String> names = IntStream.of(coverage.axes()).mapToObj(this::name).toList();
    Json.write(Json.object("parameters", names, "boxes", boxes), false, out);
  }

  private Map<String, Object> corner(double[] values) {
    Map<String, Object> corner = new LinkedHashMap<>();
    for (int axis : coverage.axes()) {
      corner.put(name(axis), Json.number(values[axis]));
    }
    return corner;
  }

  /** The error for a map of other than one or two parameters. */
  public static FragmcException cannotPlot(List<String> varying) {
    return Failures.input(
        "--plot draws one or two parameters, but "
            + (varying.isEmpty()
                ? "the requirement depends on none that varies"
                : varying.size()
                    + " vary ("
                    + Words.some(varying)
                    + "); fix the others with --at"));
  }

  public Figure figure(Map<String, String> constants) {
    int[] axes = coverage.axes();
    if (axes.length < 1 || axes.length > 2) {
      throw cannotPlot(IntStream.of(axes).mapToObj(this::name).toList());
    }
    return new RegionMap(coverage, domain)
        .figure(
            CheckReport.heading(demand.entry()) + OptimumReport.ownBound(demand),
            PointText.fixed(constants, domain));
  }
}
