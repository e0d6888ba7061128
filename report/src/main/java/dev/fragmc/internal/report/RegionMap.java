package dev.fragmc.internal.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.pictures.Figure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A region cut into boxes, in words and as a figure. */
public record RegionMap(Coverage coverage, Domain domain) {
  public static String word(Coverage.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  /** What is decided is rounded down, so that 100% means all. */
  private String words(Coverage.Kind kind) {
    RoundingMode mode = kind == Coverage.Kind.UNDECIDED ? RoundingMode.CEILING : RoundingMode.FLOOR;
    BigDecimal percent = new BigDecimal(100 * coverage.share(kind), new MathContext(13));
    return Numbers.text(percent.round(new MathContext(4, mode))) + "% " + word(kind);
  }

  /** Such as "60% safe, 39.5% unsafe, 0.5% undecided". */
  public String shares() {
    return Stream.of(Coverage.Kind.values())
        .filter(kind -> kind != Coverage.Kind.INVALID || coverage.share(kind) > 0)
        .map(this::words)
        .collect(Collectors.joining(", "));
  }

  /** It needs one or two axes. */
  public Figure figure(String title, List<String> notes) {
    int[] axes = coverage.axes();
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
        title, notes, axis(axes[0]), strip ? null : axis(axes[1]), tiles, legend);
  }

  private Figure.Axis axis(int parameter) {
    return new Figure.Axis(
        domain.parameters().get(parameter),
        coverage.cells().stream().mapToDouble(cell -> cell.box().lows()[parameter]).min().orElse(0),
        coverage.cells().stream()
            .mapToDouble(cell -> cell.box().highs()[parameter])
            .max()
            .orElse(1));
  }
}
