package dev.fragmc.internal.pictures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Reads pictures back as a reader would: by the places of the labels on their axes. */
class DrawingTest {
  private static final String NASTY = "<a href=\"x\">&\u0001\uffff\ud800";

  private record Picture(Element root) {
    /** It must be small and well formed, with a title and no id. */
    static Picture of(String svg) throws Exception {
      assertTrue(svg.length() < 50_000, svg.length() + " characters");
      assertFalse(svg.matches("(?s).*([ \"M]NaN|Infinity| id=).*"), svg);
      Picture picture =
          new Picture(
              DocumentBuilderFactory.newInstance()
                  .newDocumentBuilder()
                  .parse(new InputSource(new StringReader(svg)))
                  .getDocumentElement());
      assertEquals(1, picture.all("title").size());
      return picture;
    }

    List<Element> all(String tag) {
      NodeList nodes = root.getElementsByTagName(tag);
      return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
    }

    List<String> texts() {
      return all("text").stream().map(Element::getTextContent).toList();
    }

    private double label(String text, String anchor, String attribute) {
      return all("text").stream()
          .filter(
              one ->
                  one.getTextContent().equals(text)
                      && one.getAttribute("text-anchor").equals(anchor))
          .mapToDouble(one -> Double.parseDouble(one.getAttribute(attribute)))
          .findFirst()
          .orElseThrow();
    }

    double x(String tick) {
      return label(tick, "middle", "x");
    }

    double y(String tick) {
      return label(tick, "end", "y") - 4.5;
    }

    /** The lines of the first path with this stroke. */
    List<double[]> lines(String colour) {
      String path =
          all("path").stream()
              .filter(one -> one.getAttribute("stroke").equals(colour))
              .findFirst()
              .orElseThrow()
              .getAttribute("d");
      return Stream.of(path.split("M", -1))
          .skip(1)
          .map(line -> Stream.of(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
          .toList();
    }

    /** A place to the left of the image counts as its first column. */
    int colour(int image, double x, double y) throws IOException {
      Element placed = all("image").get(image);
      String data = placed.getAttribute("href");
      BufferedImage pixels =
          ImageIO.read(
              new ByteArrayInputStream(
                  Base64.getDecoder().decode(data.substring(data.indexOf(',') + 1))));
      int column = Math.max(0, (int) x - Integer.parseInt(placed.getAttribute("x")));
      return pixels.getRGB(column, (int) y - Integer.parseInt(placed.getAttribute("y"))) & 0xFFFFFF;
    }
  }

  private static double[] even(int count) {
    return IntStream.range(0, count).mapToDouble(i -> i / (count - 1.0)).toArray();
  }

  private static Picture curve(double[] x, double[] y) throws Exception {
    return Picture.of(
        PlotFile.svg(
            new Figure.Curves(
                NASTY,
                List.of(NASTY),
                "x",
                false,
                NASTY,
                List.of(new Figure.Series(NASTY, x, y)),
                List.of())));
  }

  private static Picture map(
      double[] columns, double[] rows, DoubleBinaryOperator value, double threshold)
      throws Exception {
    double[] x = Arrays.stream(rows).flatMap(row -> Arrays.stream(columns)).toArray();
    double[] y =
        Arrays.stream(rows).flatMap(row -> Arrays.stream(columns).map(any -> row)).toArray();
    double[] values =
        IntStream.range(0, x.length).mapToDouble(i -> value.applyAsDouble(x[i], y[i])).toArray();
    return Picture.of(
        PlotFile.svg(
            new Figure.HeatMap(
                "map",
                List.of(),
                new Figure.Column("x", x, false),
                new Figure.Column("y", y, false),
                new Figure.Column("value", values, false),
                new Figure.Column(
                    "required", Arrays.stream(x).map(any -> threshold).toArray(), false))));
  }

  @Test
  void aLongCurveIsSmallAndKeepsItsSpikeAndItsGap() throws Exception {
    double[] x = even(100_001);
    double[] y =
        Arrays.stream(x)
            .map(at -> at > 0.7 && at < 0.8 ? Double.NaN : 0.3 + 0.1 * Math.sin(5000 * at))
            .toArray();
    y[40_000] = 1;
    Picture picture = curve(x, y);
    List<double[]> pieces = picture.lines("#0072b2");
    assertEquals(2, pieces.size());
    assertEquals(picture.x("0.8"), pieces.get(1)[0], 1);
    double[] first = pieces.get(0);
    int top =
        IntStream.range(0, first.length / 2)
            .boxed()
            .min(Comparator.comparingDouble(i -> first[2 * i + 1]))
            .orElseThrow();
    assertEquals(picture.x("0.4"), first[2 * top], 0.11);
    assertEquals(picture.y("1"), first[2 * top + 1], 0.11);
    assertTrue(picture.texts().contains("invalid, or no value"));
  }

  @Test
  void theContourOfALargeMapIsTheTrueCircle() throws Exception {
    Picture picture = map(even(300), even(300), (x, y) -> Math.hypot(x - 0.5, y - 0.5), 0.3);
    double[] ring = picture.lines("#000000").get(0);
    assertTrue(ring.length > 40);
    assertEquals(ring[0], ring[ring.length - 2]);
    for (int i = 0; i < ring.length; i += 2) {
      double x = (ring[i] - picture.x("0")) / (picture.x("1") - picture.x("0"));
      double y = (ring[i + 1] - picture.y("0")) / (picture.y("1") - picture.y("0"));
      assertEquals(0.3, Math.hypot(x - 0.5, y - 0.5), 1e-3);
    }
  }

  @Test
  void unevenCellsLieWhereTheirPointsDo() throws Exception {
    Picture picture =
        map(
            new double[] {0, 1, 7},
            new double[] {10, 1000, 10_000},
            (x, y) -> x == 7 && y == 10 ? 0.5 : 0.25,
            9);
    int low = 0x440154;
    int high = 0xFDE725;
    // The cell of (7, 10) starts halfway to 1, and ends halfway to 1000 by factors.
    assertEquals(high, picture.colour(0, picture.x("4") + 2, picture.y("100") + 2));
    assertEquals(low, picture.colour(0, picture.x("4") - 2, picture.y("100") + 2));
    assertEquals(low, picture.colour(0, picture.x("4") + 2, picture.y("100") - 2));
    assertTrue(picture.texts().contains("required (all values are below the threshold)"));
  }

  @Test
  void aCellHasTheColourOfItsTickOnALogarithmicBar() throws Exception {
    Picture picture =
        map(new double[] {0, 1, 2, 3, 4}, new double[] {7, 8}, (x, y) -> Math.pow(10, -2 * x), 9);
    double tick = picture.label("1e-6", "", "y") - 4.5;
    assertEquals(picture.colour(1, 0, tick), picture.colour(0, picture.x("3"), picture.y("7")));
  }

  @Test
  void awkwardValuesAreDrawn() throws Exception {
    for (double value :
        new double[] {0, 1, 1e-300, Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NaN}) {
      curve(new double[] {3}, new double[] {value});
      curve(even(3), new double[] {value, 1 - 1e-9, -value});
      List<String> texts = map(even(2), even(3), (x, y) -> value, 1).texts();
      assertEquals(Double.isInfinite(value), texts.contains("infinite"));
      assertEquals(Double.isNaN(value), texts.contains("invalid, or no value"));
    }
  }

  @Test
  void manyTilesMakeASmallFileThatHidesNoUndecidedStrip() {
    List<Figure.Tile> tiles = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      Figure.Shade shade = i == 7_001 ? Figure.Shade.UNDECIDED : Figure.Shade.SAFE;
      tiles.add(new Figure.Tile(i / 20_000.0, (i + 1) / 20_000.0, 0, 1, shade));
    }
    String svg =
        PlotFile.svg(
            new Figure.Tiles(
                "map",
                List.of(),
                new Figure.Axis("p", 0, 1),
                null,
                tiles,
                Map.of(Figure.Shade.SAFE, "safe")));
    assertTrue(svg.length() < 3_000, svg);
    assertTrue(svg.matches("(?s).*#0072b2[^>]* d=\"(M[^z]*z){2}\".*"), svg);
  }

  @Test
  void longTextsAreWrappedOrKeyedAndNeverCut() throws Exception {
    String name = "a_long_name_".repeat(12);
    Picture bars =
        Picture.of(
            PlotFile.svg(
                new Figure.Bars("bars", List.of(), "x", List.of(new Figure.Bar(name, -2)))));
    assertTrue(String.join("", bars.texts()).contains(name));
    List<Diagram.Node> nodes =
        List.of(
            new Diagram.Node(0, List.of(NASTY), Diagram.Look.INPUT, NASTY),
            new Diagram.Node(1, List.of("b"), Diagram.Look.EXIT, ""));
    Diagram.Panel panel =
        new Diagram.Panel("chain", nodes, List.of(new Diagram.Edge(0, 1, name, false, false)));
    List<String> texts =
        Picture.of(SvgWriter.text(new Diagram(NASTY, List.of(), List.of(panel)))).texts();
    assertTrue(
        String.join("", texts).replace(" ", "").contains("[1]" + name) && texts.contains("[1]"));
  }
}
