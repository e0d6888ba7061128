package dev.fragmc.internal.pictures;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;

/** Draws a diagram as SVG. */
public final class SvgWriter {
  private static final double MARGIN = 14;
  private static final double HEADER = 74;

  private final StringBuilder svg = new StringBuilder();

  private SvgWriter() {}

  public static String text(Diagram diagram) {
    return new SvgWriter().draw(diagram);
  }

  private String draw(Diagram diagram) {
    label(MARGIN, 20, diagram.title(), "font-weight=\"bold\"");
    double width =
        Math.max(legend(diagram), MARGIN + PanelLayout.CHARACTER * diagram.title().length());
    double left = MARGIN;
    double height = 0;
    for (Diagram.Panel panel : diagram.panels()) {
      PanelLayout layout = new PanelLayout(panel);
      label(left, HEADER - 4, panel.title(), "font-weight=\"bold\"");
      add("<g transform=\"translate(%.1f %.1f)\">\n", left, HEADER);
      drawPanel(panel, layout);
      svg.append("</g>\n");
      left +=
          Math.max(layout.root.getWidth(), PanelLayout.CHARACTER * panel.title().length())
              + 2 * MARGIN;
      height = Math.max(height, layout.root.getHeight());
    }
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$.0f" height="%2$.0f" viewBox="0 0 %1$.0f %2$.0f" font-family="monospace" font-size="11">
        <defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L8 4L0 8z" fill="#444"/></marker>
        <marker id="back" viewBox="0 0 8 8" refX="0" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M8 0L0 4L8 8z" fill="#444"/></marker></defs>
        <rect width="100%%" height="100%%" fill="white"/>
        %3$s</svg>
        """,
        Math.max(width + MARGIN, left - MARGIN),
        HEADER + height + MARGIN,
        svg);
  }

  private double legend(Diagram diagram) {
    double left = MARGIN;
    for (Diagram.Look look :
        diagram.panels().stream()
            .flatMap(panel -> panel.nodes().stream())
            .map(Diagram.Node::look)
            .distinct()
            .sorted()
            .toList()) {
      rectangle(left, 32, 12, 12, look);
      label(left + 16, 42, look.meaning, "");
      left += 30 + PanelLayout.CHARACTER * look.meaning.length();
    }
    return left;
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
          add(
              "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"12\" fill=\"%s\"/>\n",
              box.getX() + 4,
              box.getY() + 3,
              PanelLayout.BOLD_CHARACTER * title.length() + 2,
              Diagram.Look.FRAGMENT.fill);
          label(box.getX() + 5, box.getY() + 13, title, "font-weight=\"bold\"");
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
    for (ElkEdgeSection section : edge.getSections()) {
      add(
          "<path fill=\"none\" stroke=\"%s\" marker-%s\" d=\"M%.1f %.1f",
          meaning.faint() ? "#d9a9a4" : "#444",
          meaning.back() ? "start=\"url(#back)" : "end=\"url(#arrow)",
          left + section.getStartX(),
          top + section.getStartY());
      section
          .getBendPoints()
          .forEach(bend -> add("L%.1f %.1f", left + bend.getX(), top + bend.getY()));
      add("L%.1f %.1f\"/>\n", left + section.getEndX(), top + section.getEndY());
    }
    for (ElkLabel label : edge.getLabels()) {
      label(left + label.getX(), top + label.getY() + 10, label.getText(), "fill=\"#1b4f8a\"");
    }
  }

  private void rectangle(double left, double top, double width, double height, Diagram.Look look) {
    add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"6\" fill=\"%s\""
            + " stroke=\"#666\"/>\n",
        left, top, width, height, look.fill);
  }

  private void label(double left, double baseline, String text, String attributes) {
    String escaped = SvgCanvas.escaped(text);
    add("<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", left, baseline, attributes, escaped);
  }

  @com.google.errorprone.annotations.FormatMethod
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments));
  }
}
