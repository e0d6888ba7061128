package dev.fragmc.internal.pictures;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.RecursiveGraphLayoutEngine;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.math.KVector;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.HierarchyHandling;
import org.eclipse.elk.core.options.SizeConstraint;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** Places one panel's nodes, boxes and edges with ELK's layered algorithm. */
final class PanelLayout {
  /** Text is set in a monospaced font, so its width is known without measuring. */
  static final double CHARACTER = 6.7;

  static final double BOLD_CHARACTER = 7.1;

  static final double LINE = 13;

  final ElkNode root = ElkGraphUtil.createGraph();
  final Map<String, ElkNode> boxes = new LinkedHashMap<>();
  final Map<Integer, ElkNode> nodes = new HashMap<>();
  final List<ElkEdge> edges = new ArrayList<>();

  PanelLayout(Diagram.Panel panel) {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
    root.setProperty(CoreOptions.ALGORITHM, LayeredOptions.ALGORITHM_ID);
    root.setProperty(CoreOptions.DIRECTION, Direction.DOWN);
    root.setProperty(CoreOptions.HIERARCHY_HANDLING, HierarchyHandling.INCLUDE_CHILDREN);
    space(root);
    for (Diagram.Node node : panel.nodes()) {
      ElkNode placed =
          ElkGraphUtil.createNode(
              node.box().isEmpty() ? root : boxes.computeIfAbsent(node.box(), this::box));
      int longest = node.lines().stream().mapToInt(String::length).max().orElse(0);
      placed.setDimensions(
          12 + CHARACTER * longest, longest == 0 ? 12 : 8 + LINE * node.lines().size());
      nodes.put(node.id(), placed);
    }
    // An edge that goes back is laid out reversed, so that every loop hangs from its head.
    for (Diagram.Edge edge : panel.edges()) {
      ElkEdge placed =
          ElkGraphUtil.createSimpleEdge(
              nodes.get(edge.back() ? edge.to() : edge.from()),
              nodes.get(edge.back() ? edge.from() : edge.to()));
      if (!edge.label().isEmpty()) {
        ElkGraphUtil.createLabel(edge.label(), placed)
            .setDimensions(CHARACTER * edge.label().length(), LINE);
      }

      edges.add(placed);
    }
    new RecursiveGraphLayoutEngine().layout(root, new BasicProgressMonitor());
  }

  private ElkNode box(String title) {
    ElkNode box = ElkGraphUtil.createNode(root);
    box.setProperty(CoreOptions.PADDING, new ElkPadding(26, 10, 10, 24));
    box.setProperty(CoreOptions.NODE_SIZE_CONSTRAINTS, EnumSet.of(SizeConstraint.MINIMUM_SIZE));
    // In a layout that runs downwards, ELK reads the least size of a box turned by a quarter.
    box.setProperty(
        CoreOptions.NODE_SIZE_MINIMUM, new KVector(0, 12 + BOLD_CHARACTER * title.length()));
    space(box);
    return box;
  }

  private static void space(ElkNode parent) {
    parent.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 8.0);
    parent.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 8.0);
    parent.setProperty(LayeredOptions.SPACING_EDGE_EDGE_BETWEEN_LAYERS, 5.0);
    parent.setProperty(LayeredOptions.SPACING_NODE_NODE, 14.0);
  }

  /** ELK places a shape relative to its parent; this is the offset from the panel's corner. */
  static double left(ElkNode node) {
    return node.getParent() == null ? 0 : node.getX() + left(node.getParent());
  }

  static double top(ElkNode node) {
    return node.getParent() == null ? 0 : node.getY() + top(node.getParent());
  }
}
