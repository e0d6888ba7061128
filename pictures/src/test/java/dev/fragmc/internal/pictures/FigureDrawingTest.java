package dev.fragmc.internal.pictures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FigureDrawingTest {
  private static List<Double> ticks(double... values) {
    return Scale.around(Arrays.stream(values).summaryStatistics(), 0, 100).ticks().stream()
        .map(BigDecimal::doubleValue)
        .toList();
  }

  @Test
  void ticksAreRoundAtAnyScale() {
    assertEquals(List.of(0.0, 0.2, 0.4, 0.6, 0.8, 1.0), ticks(0, 1));
    assertEquals(List.of(1e-4, 1e-3, 1e-2, 1e-1, 1.0), ticks(1e-4, 1));
    assertEquals(List.of(0.9999995, 1.0), ticks(0.9999991, 1));
  }

  @Test
  void manyTilesMakeASmallFileThatHidesNoUndecidedStrip() throws IOException {
    List<Figure.Tile> tiles = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      Figure.Shade shade = i == 7_001 ? Figure.Shade.UNDECIDED : Figure.Shade.SAFE;
      tiles.add(new Figure.Tile(i / 20_000.0, (i + 1) / 20_000.0, 0, 1, shade));
    }
    Figure map =
        new Figure.Tiles(
            "a<b",
            List.of(),
            new Figure.Axis("p", 0, 1),
            null,
            tiles,
            Map.of(Figure.Shade.SAFE, "safe"));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    FigureDrawing.draw(map, SvgCanvas::new).writeTo(out);
    String svg = out.toString(StandardCharsets.UTF_8);
    assertTrue(svg.length() < 3_000 && svg.contains(">a&lt;b</text>"), svg);
    assertTrue(svg.matches("(?s).*#0072b2[^>]* d=\"(M[^z]*z){2}\".*"), svg);
  }
}
