package dev.fragmc.internal.pictures;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a diagram in Graphviz's DOT language. */
public final class DotWriter {
  private DotWriter() {}

  public static String text(Diagram diagram) {
    StringBuilder dot =
        new StringBuilder(
            "digraph fragments {\n  label="
                + quoted(
                    Stream.concat(Stream.of(diagram.title()), diagram.notes().stream()).toList())
                + "; labelloc=t;\n  node [shape=box, style=\"rounded,filled\"];\n");
    for (int p = 0; p < diagram.panels().size(); p++) {
      Diagram.Panel panel = diagram.panels().get(p);
      String prefix = "p" + p + "_";
      dot.append("  subgraph cluster_")
          .append(p)
          .append(" {\n    label=")
          .append(quoted(List.of(panel.title())))
          .append(";\n");
      Map<String, List<Diagram.Node>> boxes =
          panel.nodes().stream()
              .collect(
                  Collectors.groupingBy(
                      Diagram.Node::box, LinkedHashMap::new, Collectors.toList()));
      boxes.forEach(
          (box, nodes) -> {
            dot.append(
                box.isEmpty()
                    ? ""
                    : "    subgraph cluster_"
                        + prefix
                        + nodes.get(0).id()
                        + " {\n      label="
                        + quoted(List.of(box))
                        + "; style=filled; fillcolor=\""
                        + Diagram.Look.FRAGMENT.fill
                        + "\";\n");
            for (Diagram.Node node : nodes) {
              dot.append(
                  "      "
                      + prefix
                      + node.id()
                      + " [label="
                      + quoted(node.lines())
                      + ", fillcolor=\""
                      + node.look().fill
                      + "\", tooltip=\""
                      + node.look().meaning
                      + '"'
                      + (node.look() == Diagram.Look.AUXILIARY
                          ? ", shape=circle, width=0.15];\n"
                          : "];\n"));
            }
            dot.append(box.isEmpty() ? "" : "    }\n");
          });
      for (Diagram.Edge edge : panel.edges()) {
        dot.append(
            "    "
                + prefix
                + edge.from()
                + " -> "
                + prefix
                + edge.to()
                + " [label="
                + quoted(List.of(edge.label()))
                + (edge.faint() ? ", color=gray];\n" : "];\n"));
      }
      dot.append("  }\n");
    }
    return dot.append("}\n").toString();
  }

  private static String quoted(List<String> lines) {
    return lines.stream()
        .map(
            line ->
                line.replace("\\", "\\\\")
                    .replace("\"", "\\\"")
                    .replace("&", "&amp;")
                    .replaceAll("\\p{Cntrl}", " "))
        .collect(Collectors.joining("\\n", "\"", "\""));
  }
}
