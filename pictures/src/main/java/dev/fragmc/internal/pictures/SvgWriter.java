package dev.fragmc.internal.pictures;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;

/** Draws a diagram as SVG. A long label of an edge becomes a number, which a key below explains. */
public final class SvgWriter {
  private static final double MARGIN = 14;
  private static final double MIN_WIDTH = 480;
  private static final int MAX_EDGE_LABEL = 16;
  private static final double ARROW = 6;
  private static final String BOLD = "font-weight=\"bold\"";

  private final SvgCanvas canvas = new SvgCanvas();
  private final Map<String, String> key = new LinkedHashMap<>();
  private double width = MIN_WIDTH;
  private double baseline = 6;

  private SvgWriter() {}

  public static String text(Diagram diagram) {
    return new SvgWriter().draw(diagram);
  }

  private String draw(Diagram diagram) {
    List<Diagram.Panel> panels = diagram.panels().stream().map(this::withShortLabels).toList();
    List<PanelLayout> layouts = panels.stream().map(PanelLayout::new).toList();
    double[] lefts = new double[panels.size() + 1];
    lefts[0] = MARGIN;
    for (int i = 0; i < panels.size(); i++) {
      double heading = PanelLayout.BOLD_CHARACTER * panels.get(i).title().length();
      lefts[i + 1] = lefts[i] + Math.max(layouts.get(i).root.getWidth(), heading) + 2 * MARGIN;
    }
    width = Math.max(width, lefts[panels.size()] - MARGIN);
    write(diagram.title(), BOLD);
    legend(diagram);
    double top = baseline + 32;
    for (int i = 0; i < panels.size(); i++) {
      label(lefts[i], top - 4, panels.get(i).title(), BOLD);
      canvas.add("<g transform=\"translate(%.1f %.1f)\">\n", lefts[i], top);
      drawPanel(panels.get(i), layouts.get(i));
      canvas.add("</g>\n");
      baseline = Math.max(baseline, top + layouts.get(i).root.getHeight());
    }
    diagram.notes().forEach(note -> write(note, ""));
    key.forEach((text, number) -> write(number + " " + text, ""));
    return canvas.document(diagram.title(), "monospace", width, baseline + MARGIN);
  }

  private Diagram.Panel withShortLabels(Diagram.Panel panel) {
    List<Diagram.Edge> edges = new ArrayList<>();
    for (Diagram.Edge edge : panel.edges()) {
      String label =
          edge.label().length() <= MAX_EDGE_LABEL
              ? edge.label()
              : key.computeIfAbsent(edge.label(), text -> "[" + (key.size() + 1) + "]");
      edges.add(new Diagram.Edge(edge.from(), edge.to(), label, edge.back(), edge.faint()));
    }
    return new Diagram.Panel(panel.title(), panel.nodes(), edges);
  }

  private void write(String text, String attributes) {
    for (String line : Page.wrap(text, width - 2 * MARGIN, any -> PanelLayout.BOLD_CHARACTER)) {
      baseline += PanelLayout.LINE + 2;
      label(MARGIN, baseline, line, attributes);
    }
  }

  private void legend(Diagram diagram) {
    double left = width;
    for (Diagram.Look look :
        diagram.panels().stream()
            .flatMap(panel -> panel.nodes().stream())
            .map(Diagram.Node::look)
            .distinct()
            .sorted()
            .toList()) {
      double room = 30 + PanelLayout.CHARACTER * look.meaning.length();
      if (left + room > width) {
        left = MARGIN;
        baseline += 20;
      }
      rectangle(left, baseline - 10, 12, 12, look);
      label(left + 16, baseline, look.meaning, "");
      left += room;
    }
  }

  private void drawPanel(Diagram.Panel panel, PanelLayout layout) {
    for (ElkNode box : layout.boxes.values()) {
      rectangle(box.getX(), box.getY(), box.getWidth(), box.getHeight(), Diagram.Look.FRAGMENT);
    }
    for (int i = 0; i < panel.edges().size(); i++) {
      drawEdge(layout.edges.get(i), panel.edges().get(i));
    }
    // The edges into a box pass behind its title.
    layout.boxes.forEach(
        (title, box) -> {
          canvas.add(
              "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"12\" fill=\"%s\"/>\n",
              box.getX() + 4,
              box.getY() + 3,
              PanelLayout.BOLD_CHARACTER * title.length() + 2,
              Diagram.Look.FRAGMENT.fill);
          label(box.getX() + 5, box.getY() + 13, title, BOLD);
        });
    for (Diagram.Node node : panel.nodes()) {
      ElkNode placed = requireNonNull(layout.nodes.get(node.id()));
      double left = PanelLayout.left(placed);
      double top = PanelLayout.top(placed);
      rectangle(left, top, placed.getWidth(), placed.getHeight(), node.look());
      for (int line = 0; line < node.lines().size(); line++) {
        label(
            left + placed.getWidth() / 2,
            top + 1 + PanelLayout.LINE * (line + 1),
            node.lines().get(line),
            "text-anchor=\"middle\"");
      }
    }
  }

  private void drawEdge(ElkEdge edge, Diagram.Edge meaning) {
    double left = PanelLayout.left(edge.getContainingNode());
    double top = PanelLayout.top(edge.getContainingNode());
    int colour = meaning.faint() ? 0xD9A9A4 : 0x444444;
    for (ElkEdgeSection section : edge.getSections()) {
      DoubleArrayList points =
          DoubleArrayList.of(left + section.getStartX(), top + section.getStartY());
      section
          .getBendPoints()
          .forEach(
              bend -> points.addAll(DoubleArrayList.of(left + bend.getX(), top + bend.getY())));
      points.addAll(DoubleArrayList.of(left + section.getEndX(), top + section.getEndY()));
      double[] line = points.toDoubleArray();
      canvas.line(new Canvas.Pen(colour, 1), line);
      int tip = meaning.back() ? 0 : line.length - 2;
      canvas.polygons(colour, List.of(arrowhead(line, tip, meaning.back() ? 2 : tip - 2)));
    }
    for (ElkLabel label : edge.getLabels()) {
      label(left + label.getX(), top + label.getY() + 10, label.getText(), "fill=\"#1b4f8a\"");
    }
  }

  private static double[] arrowhead(double[] line, int tip, int before) {
    double x = line[tip];
    double y = line[tip + 1];
    double angle = Math.atan2(line[before + 1] - y, line[before] - x);
    double backX = ARROW * Math.cos(angle);
    double backY = ARROW * Math.sin(angle);
    return new double[] {
      x,
      y,
      x + backX - backY / 2,
      y + backY + backX / 2,
      x + backX + backY / 2,
      y + backY - backX / 2
    };
  }

  private void rectangle(double left, double top, double width, double height, Diagram.Look look) {
    canvas.add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"6\" fill=\"%s\""
            + " stroke=\"#666\"/>\n",
        left, top, width, height, look.fill);
  }

  private void label(double x, double y, String text, String attributes) {
    canvas.add(
        "<text x=\"%.1f\" y=\"%.1f\" font-size=\"11\" %s>%s</text>\n",
        x, y, attributes, SvgCanvas.escaped(text));
  }
}
