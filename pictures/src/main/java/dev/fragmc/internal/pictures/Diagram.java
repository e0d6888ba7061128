package dev.fragmc.internal.pictures;

import java.util.List;

/** Directed graphs side by side, whose nodes may be grouped in boxes. */
public record Diagram(String title, List<String> notes, List<Panel> panels) {
  /** How a node is drawn, and what the legend calls that. */
  public enum Look {
    INPUT("input state", "#ffd98a"),
    INNER("inner state", "#ffffff"),
    OUTPUT("output state", "#a9d6f5"),
    AUXILIARY("auxiliary output", "#5a9bd0"),
    SINGLE("one-state fragment", "#e4e4e4"),
    FRAGMENT("fragment", "#e9f4e4"),
    EXIT("decided by the graph", "#f6c9c4");

    final String meaning;
    final String fill;

    Look(String meaning, String fill) {
      this.meaning = meaning;
      this.fill = fill;
    }
  }

  /** A node; {@code box} is the title of its box, or empty. */
  public record Node(int id, List<String> lines, Look look, String box) {}

  /**
   * An edge. One that goes {@code back} closes a loop; a faint one is drawn so as not to distract.
   */
  public record Edge(int from, int to, String label, boolean back, boolean faint) {}

  /** One graph. */
  public record Panel(String title, List<Node> nodes, List<Edge> edges) {}
}
