package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.analysis.box.IntervalCells;

/** Labels that are multi-affine in a few parameters, so that their worth peaks at a vertex. */
final class VertexMenu extends Menu {
  /** The cell of each label at one vertex after another, once the tables are laid out. */
  private int[] places = {};

  VertexMenu(Labelling labelling, int[] labels, int weights, int[] parameters, boolean[] tied) {
    super(labelling, labels, weights, parameters, tied);
    for (int i = 0; i < labels.length; i++) {
      if (tied[i]) {
        labelling.tabulate(labels[i]);
      }
    }
  }

  private int[] places() {
    if (places.length == 0) {
      places = new int[labels.length << parameters.length];
      for (int at = 0; at < places.length; at++) {
        int i = at % labels.length;
        places[at] =
            tied[i] ? labelling.cell(labels[i], parameters, at / labels.length) : labels[i];
      }
    }
    return places;
  }

  @Override
  boolean mayBeNegative(int weight) {
    for (int at = weight; at < places().length; at += labels.length) {
      if (labelling.cells().low(places[at]) < 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  double pick(double[] rises, double[] choice) {
    int best = 0;
    double bound = boundAt(0, rises);
    for (int vertex = 1; vertex < 1 << parameters.length; vertex++) {
      double worth = boundAt(vertex, rises);
      if (worth > bound || Double.isNaN(worth)) {
        bound = worth;
        best = vertex;
      }
    }
    IntervalCells cells = labelling.cells();
    for (int i = 0; i < labels.length; i++) {
      int cell = places[best * labels.length + i];
      choice[i] = rises[i] > 0 ? cells.high(cell) : cells.low(cell);
    }
    for (int k = 0; k < parameters.length; k++) {
      choice[labels.length + k] = best >> k & 1;
    }
    return bound;
  }

  private double boundAt(int vertex, double[] rises) {
    IntervalCells cells = labelling.cells();
    int[] all = places();
    double sum = 0;
    double size = 0;
    for (int i = 0, at = vertex * labels.length; i < labels.length; i++, at++) {
      double term = term(cells.low(all[at]), cells.high(all[at]), rises[i]);
      sum += term;
      size += Math.abs(term);
    }
    return above(sum, size);
  }

  @Override
  void slopes(double[] rises, double[] choices, int offset, double[] slopes) {
    int vertex = 0;
    for (int k = 0; k < parameters.length; k++) {
      vertex |= choices[offset + labels.length + k] > 0.5 ? 1 << k : 0;
    }
    double here = boundAt(vertex, rises);
    for (int k = 0; k < parameters.length; k++) {
      double width = labelling.high(parameters[k]) - labelling.low(parameters[k]);
      slopes[k] = width > 0 ? Math.abs(here - boundAt(vertex ^ (1 << k), rises)) / width : 0;
    }
  }

  @Override
  int cost() {
    return 30 + ((4 * labels.length) << parameters.length);
  }
}
