package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.analysis.box.IntervalCells;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * What the states with the same labels may choose from. A choice is an array of the weights, the
 * reward, and the place of each parameter in its range. Its worth is the sum of each label times
 * its <i>rise</i>, which for a weight is the value of the target less that of the state.
 */
abstract sealed class Menu permits VertexMenu, AffineMenu {
  static final double UNIT = 0x1p-52;

  /** More than a product loses by underflow. */
  static final double UNDERFLOW = 1e-300;

  /** Each weight that is kept from falling below 0 multiplies the time of a choice. */
  private static final int MOST_GUARDED = 5;

  private static final int MOST_CUTS = 40;

  final Labelling labelling;

  /** The weights and then the reward, if the core has rewards. */
  final int[] labels;

  final int weights;
  final int[] parameters;

  /** The labels that follow the parameters. The others are anywhere in their ranges. */
  final boolean[] tied;

  private final IntArrayList guarded = new IntArrayList(0);
  private long picks;

  Menu(Labelling labelling, int[] labels, int weights, int[] parameters, boolean[] tied) {
    this.labelling = labelling;
    this.labels = labels;
    this.weights = weights;
    this.parameters = parameters;
    this.tied = tied;
  }

  /** Ties as many labels to their parameters as can be afforded. */
  static Menu of(Labelling labelling, int[] labels, int weights, int mostForVertices) {
    boolean[] few = new boolean[labels.length];
    boolean[] affine = new boolean[labels.length];
    int[] ofFew = {};
    int[] ofAffine = {};
    int lead = 0;
    for (int i = 0; i < labels.length; i++) {
      int[] support = labelling.support(labels[i]);
      if (support != null) {
        int[] more = Labelling.union(ofFew, support);
        few[i] = more.length <= mostForVertices;
        ofFew = few[i] ? more : ofFew;
        affine[i] = labelling.isAffine(labels[i]);
        ofAffine = affine[i] ? Labelling.union(ofAffine, support) : ofAffine;
        lead += (affine[i] ? 1 : 0) - (few[i] ? 1 : 0);
      }
    }
    return lead > 0 || (lead == 0 && ofAffine.length > 3)
        ? new AffineMenu(labelling, labels, weights, ofAffine, affine)
        : new VertexMenu(labelling, labels, weights, ofFew, few);
  }

  /** The length of a choice. */
  final int size() {
    return labels.length + parameters.length;
  }

  /** Follows the labelling to its box. */
  final void move() {
    guarded.clear();
    for (int i = 0; i < weights && guarded.size() < MOST_GUARDED; i++) {
      if (tied[i] && labelling.cells().low(labels[i]) <= 0 && mayBeNegative(i)) {
        guarded.add(i);
      }
    }
  }

  abstract boolean mayBeNegative(int weight);

  /** Writes the best vertex, whatever its signs, and gives a proved bound on the worth of all. */
  abstract double pick(double[] rises, double[] choice);

  /** What a unit of each parameter is worth near a choice, which starts at an offset. */
  abstract void slopes(double[] rises, double[] choices, int offset, double[] slopes);

  /** About the nanoseconds of a pick. */
  abstract int cost();

  final long work() {
    return picks * cost();
  }

  /** Writes the best choice with no negative weight, and gives a proved bound on their worth. */
  final double choose(double[] rises, double[] choice) {
    double bound = guard(guarded.size(), rises, choice);
    if (guarded.isEmpty() && bound < 0) {
      return bound;
    }
    // The ranges alone can prove a worth of exactly 0, which rounding hides from the multipliers.
    IntervalCells ranges = labelling.cells();
    double sum = 0;
    double size = 0;
    for (int i = 0; i < labels.length; i++) {
      double term = term(ranges.low(labels[i]), ranges.high(labels[i]), rises[i]);
      sum += term;
      size += Math.abs(term);
      choice[i] = i < weights ? Math.max(0, choice[i]) : choice[i];
    }
    double plain = above(sum, size);
    return plain < bound || Double.isNaN(bound) ? plain : bound;
  }

  /**
   * The best choice in which the first guarded weights are not negative. Adding any multiplier to
   * the rise of such a weight still gives a bound (Lagrange). The least is where a choice with too
   * little of the weight ties with one that has enough, and a blend of the two attains it.
   */
  private double guard(int count, double[] rises, double[] choice) {
    if (count == 0) {
      picks++;
      return pick(rises, choice);
    }
    int weight = guarded.getInt(count - 1);
    double bound = guard(count - 1, rises, choice);
    if (!(choice[weight] < 0)) {
      return bound;
    }
    double[] lacking = Arrays.copyOf(choice, size());
    double[] ample = new double[size()];
    double[] raised = new double[labels.length];
    raised[weight] = 1;
    guard(count - 1, raised, ample);
    System.arraycopy(rises, 0, raised, 0, raised.length);
    for (int cut = 0; cut < MOST_CUTS && ample[weight] >= 0; cut++) {
      double gap = worth(rises, lacking, 0) - worth(rises, ample, 0);
      raised[weight] = rises[weight] + Math.max(0, gap / (ample[weight] - lacking[weight]));
      bound = Math.min(bound, guard(count - 1, raised, choice));
      double[] replaced = choice[weight] < 0 ? lacking : ample;
      double gain = worth(raised, choice, 0) - worth(raised, replaced, 0);
      if (!(gain > 4 * UNIT * magnitude(raised, choice, 0))) {
        break;
      }
      System.arraycopy(choice, 0, replaced, 0, size());
    }
    double share = Math.max(0, ample[weight]) / (Math.max(0, ample[weight]) - lacking[weight]);
    for (int i = 0; i < ample.length; i++) {
      choice[i] = ample[i] + share * (lacking[i] - ample[i]);
    }
    choice[weight] = 0;
    return bound;
  }

  final double worth(double[] rises, double[] choices, int offset) {
    double sum = 0;
    for (int i = 0; i < labels.length; i++) {
      sum += rises[i] * choices[offset + i];
    }
    return sum;
  }

  /** The sum of the sizes of the terms of a worth. */
  final double magnitude(double[] rises, double[] choices, int offset) {
    double sum = 0;
    for (int i = 0; i < labels.length; i++) {
      sum += Math.abs(rises[i] * choices[offset + i]);
    }
    return sum;
  }

  /** The most that a label in a range is worth, but for a relative rounding. */
  static double term(double low, double high, double rise) {
    double label = rise > 0 ? high : low;
    if (rise == 0 || label == 0) {
      return 0;
    }
    double product = label * rise;
    return Math.abs(product) < UNDERFLOW
        ? ((label > 0) == (rise > 0) ? 2 * UNDERFLOW : 0)
        : product;
  }

  /** At least the exact sum of a term for each label, given the sum of their sizes. */
  final double above(double sum, double size) {
    return sum + (labels.length + 2) * UNIT * size;
  }
}
