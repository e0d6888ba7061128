package dev.fragmc.internal.analysis.enclosure;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.logic.model.Column;
import java.util.Arrays;

/** How the nodes of a circuit change over an interval of one parameter. */
public final class Slopes {
  private static final int CURVED = 2;

  private final Enclosure[] values;
  private final Enclosure[] slopes;

  /** 0 for a node that does not vary, 1 for a straight line, and else {@link #CURVED}. */
  private final int[] degrees;

  /** The circuit's other parameters may take any value. */
  public Slopes(Circuit circuit, int variable, Enclosure range) {
    values = new Enclosure[circuit.size()];
    slopes = new Enclosure[values.length];
    degrees = new int[values.length];
    Arrays.fill(slopes, Enclosure.ZERO);
    for (int node = 0; node < values.length; node++) {
      if (circuit.isOperation(node)) {
        combine(node, circuit.op(node), circuit.left(node), circuit.right(node));
      } else if (circuit.isConstant(node)) {
        values[node] = Enclosure.around(circuit.constantAt(node));
      } else if (circuit.left(node) == variable) {
        values[node] = range;
        slopes[node] = Enclosure.of(1);
        degrees[node] = 1;
      } else {
        values[node] = Enclosure.ALL;
      }
    }
  }

  private void combine(int node, Op op, int a, int b) {
    values[node] = values[a].apply(op, values[b]);
    degrees[node] =
        op.isAdditive()
            ? Math.max(degrees[a], degrees[b])
            : Math.min(CURVED, degrees[a] + degrees[b] * (op == Op.DIVIDE ? CURVED : 1));
    if (varies(node)) {
      slopes[node] =
          switch (op) {
            case ADD, SUBTRACT -> slopes[a].apply(op, slopes[b]);
            case MULTIPLY ->
                slopes[a].apply(op, values[b]).apply(Op.ADD, slopes[b].apply(op, values[a]));
            case DIVIDE ->
                slopes[a]
                    .apply(Op.SUBTRACT, slopes[b].apply(Op.MULTIPLY, values[node]))
                    .apply(op, values[b]);
          };
    }
  }

  public boolean varies(int node) {
    return Column.isNode(node) && degrees[node] > 0;
  }

  public boolean isStraight(int node) {
    return degrees[node] < CURVED;
  }

  public Enclosure values(int node) {
    return values[node];
  }

  public Enclosure slope(int node) {
    return slopes[node];
  }
}
