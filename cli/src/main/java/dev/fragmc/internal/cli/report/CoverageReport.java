package dev.fragmc.internal.cli.report;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.internal.runtime.file.Json;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A region cut into boxes: its shares, the boxes as CSV or JSON, and its map. */
public record CoverageReport(Coverage coverage, Demand demand, Domain domain) {
  private static String word(Coverage.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  /** What is decided is rounded down, so that 100% means all. */
  private String words(Coverage.Kind kind) {
    RoundingMode mode = kind == Coverage.Kind.UNDECIDED ? RoundingMode.CEILING : RoundingMode.FLOOR;
    BigDecimal percent = new BigDecimal(100 * coverage.share(kind), new MathContext(13));
    return Numbers.text(percent.round(new MathContext(4, mode))) + "% " + word(kind);
  }

  public void addTo(InquiryReport report) {
    List<String> shares = new ArrayList<>();
    for (Coverage.Kind kind : Coverage.Kind.values()) {
      report.put(word(kind), Json.number(coverage.share(kind)));
      if (kind != Coverage.Kind.INVALID || coverage.share(kind) > 0) {
        shares.add(words(kind));
      }
    }
    int boxes = coverage.cells().size();
    report.line(
        String.join(", ", shares)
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
      List<String> row = new ArrayList<>(List.of(word(cell.kind()), Decimals.text(cell.share())));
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
              "kind", word(cell.kind()),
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

  public Figure figure() {
    int[] axes = coverage.axes();
    if (axes.length < 1 || axes.length > 2) {
      throw cannotPlot(IntStream.of(axes).mapToObj(this::name).toList());
    }
    boolean strip = axes.length == 1;
    Map<Figure.Shade, String> legend = new EnumMap<>(Figure.Shade.class);
    List<Figure.Tile> tiles = new ArrayList<>();
    for (Coverage.Cell cell : coverage.cells()) {
      double[] lows = cell.box().lows();
      double[] highs = cell.box().highs();
      Figure.Shade shade = Figure.Shade.valueOf(cell.kind().name());
      legend.computeIfAbsent(shade, unused -> words(cell.kind()));
      tiles.add(
          new Figure.Tile(
              lows[axes[0]],
              highs[axes[0]],
              strip ? 0 : lows[axes[1]],
              strip ? 1 : highs[axes[1]],
              shade));
    }
    return new Figure.Tiles(
        CheckReport.heading(demand.entry()) + OptimumReport.ownBound(demand),
        PointText.fixed(domain),
        axis(axes[0]),
        strip ? null : axis(axes[1]),
        tiles,
        legend);
  }

  private Figure.Axis axis(int parameter) {
    return new Figure.Axis(
        name(parameter),
        coverage.cells().stream().mapToDouble(cell -> cell.box().lows()[parameter]).min().orElse(0),
        coverage.cells().stream()
            .mapToDouble(cell -> cell.box().highs()[parameter])
            .max()
            .orElse(1));
  }
}
