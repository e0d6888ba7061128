package dev.fragmc.internal.analysis.lifting;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.IntervalCells;
import dev.fragmc.internal.analysis.box.Intervals;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The labels of a core over a box. One that is multi-affine in a few parameters can have a table of
 * its values at their vertices, and an affine one its coefficients. Each has a range.
 */
final class Labelling {
  private static final int MOST_PARAMETERS = 1024;
  private static final int[] NONE = {};

  private final Program program;
  private final Intervals intervals;
  private final BitSet weightSteps = new BitSet();

  /** The parameters of each step that is multi-affine, in ascending order. */
  private final int[] @Nullable [] supports;

  private final BitSet affine = new BitSet();
  private final BitSet tabled = new BitSet();
  private final @Nullable IntervalCells[] coefficients;

  /** Where each step's table starts. The first cells are the labels' ranges. */
  private final int[] tables;

  /** For each cell that an operation fills: its step, itself, and the cells of the operands. */
  private final IntArrayList operations = new IntArrayList();

  private IntervalCells cells = new IntervalCells(0);
  private final double[] lows;
  private final double[] highs;
  private final int[] parameters;
  private boolean plain;

  Labelling(Program program, int[] weights) {
    this.program = program;
    intervals = new Intervals(program);
    for (int label : weights) {
      weightSteps.set(program.output(label));
    }
    supports = new int[program.size()][];
    coefficients = new IntervalCells[program.size()];
    tables = new int[program.size()];
    parameters = program.usedParameters().stream().toArray();
    lows = new double[program.parameters().size()];
    highs = new double[lows.length];
    for (int step = 0; step < supports.length; step++) {
      classify(step);
    }
  }

  private void classify(int step) {
    if (!program.isOperation(step)) {
      supports[step] = program.isConstant(step) ? NONE : new int[] {program.left(step)};
      affine.set(step);
      return;
    }
    int[] a = supports[program.left(step)];
    int[] b = supports[program.right(step)];
    if (a == null || b == null) {
      return;
    }
    int[] both = union(a, b);
    Op op = program.op(step);
    boolean apart = op == Op.MULTIPLY ? both.length == a.length + b.length : b.length == 0;
    if (both.length <= MOST_PARAMETERS && (op.isAdditive() || apart)) {
      supports[step] = both;
      affine.set(
          step,
          affine.get(program.left(step))
              && affine.get(program.right(step))
              && (op.isAdditive() || a.length == 0 || b.length == 0));
    }
  }

  static int[] union(int[] a, int[] b) {
    int[] both = new int[a.length + b.length];
    int size = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; size++) {
      both[size] = j == b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
      i += i < a.length && a[i] == both[size] ? 1 : 0;
      j += j < b.length && b[j] == both[size] ? 1 : 0;
    }
    return size == a.length ? a : size == b.length ? b : Arrays.copyOf(both, size);
  }

  /** A label's parameters, if it is multi-affine. */
  int @Nullable [] support(int label) {
    return supports[program.output(label)];
  }

  boolean isAffine(int label) {
    return affine.get(program.output(label));
  }

  /** Asks, before {@link #layOut}, for a multi-affine label's table. */
  void tabulate(int label) {
    tabled.set(program.output(label));
  }

  void layOut() {
    for (int step = tabled.length() - 1; step >= 0; step = tabled.previousSetBit(step - 1)) {
      if (program.isOperation(step)) {
        tabled.set(program.left(step));
        tabled.set(program.right(step));
      }
    }
    int size = program.outputCount();
    for (int step = tabled.nextSetBit(0); step >= 0; step = tabled.nextSetBit(step + 1)) {
      int[] own = requireNonNull(supports[step]);
      tables[step] = size;
      for (int vertex = 0; vertex < 1 << own.length; vertex++, size++) {
        if (program.isOperation(step)) {
          operations.add(step);
          operations.add(size);
          operations.add(cellOfStep(program.left(step), own, vertex));
          operations.add(cellOfStep(program.right(step), own, vertex));
        }
      }
    }
    cells = new IntervalCells(size);
    tabled.stream()
        .filter(program::isConstant)
        .forEach(step -> cells.set(tables[step], Intervals.around(program.constant(step))));
    plain = IntStream.range(0, program.outputCount()).anyMatch(i -> !tabled.get(program.output(i)));
  }

  /** The cell of a label at a vertex, whose bits say which of some parameters are high. */
  int cell(int label, int[] among, int vertex) {
    return cellOfStep(program.output(label), among, vertex);
  }

  private int cellOfStep(int step, int[] among, int vertex) {
    int[] own = requireNonNull(supports[step]);
    int place = 0;
    for (int i = 0, at = 0; i < own.length; at++) {
      if (among[at] == own[i]) {
        place |= (vertex >> at & 1) << i++;
      }
    }
    return tables[step] + place;
  }

  /** An affine label's coefficient of each parameter of its support, and then its constant. */
  IntervalCells coefficients(int label) {
    IntArrayList pending = IntArrayList.of(program.output(label));
    while (!pending.isEmpty()) {
      int step = pending.topInt();
      if (program.isOperation(step) && coefficients[program.left(step)] == null) {
        pending.add(program.left(step));
      } else if (program.isOperation(step) && coefficients[program.right(step)] == null) {
        pending.add(program.right(step));
      } else if (coefficients[pending.popInt()] == null) {
        coefficients[step] = expand(step);
      }
    }
    return requireNonNull(coefficients[program.output(label)]);
  }

  private IntervalCells expand(int step) {
    int[] own = requireNonNull(supports[step]);
    // One more cell stays 0, for the parameters that only the other operand has.
    IntervalCells result = new IntervalCells(own.length + 2);
    if (!program.isOperation(step)) {
      result.set(0, own.length == 0 ? Intervals.around(program.constant(step)) : Enclosure.of(1));
      return result;
    }
    Op op = program.op(step);
    int a = program.left(step);
    int b = program.right(step);
    for (int i = 0; i <= own.length; i++) {
      int parameter = i < own.length ? own[i] : -1;
      result.apply(
          i,
          op,
          requireNonNull(coefficients[a]),
          place(a, parameter, op),
          requireNonNull(coefficients[b]),
          place(b, parameter, op));
    }
    return result;
  }

  private int place(int operand, int parameter, Op op) {
    int[] own = requireNonNull(supports[operand]);
    if (parameter < 0 || (own.length == 0 && !op.isAdditive())) {
      return own.length;
    }
    int place = Arrays.binarySearch(own, parameter);
    return place >= 0 ? place : own.length + 1;
  }

  /** Moves to a box, and says whether it may have a point at which no weight is negative. */
  boolean moveTo(Enclosure[] box) {
    for (int parameter : parameters) {
      lows[parameter] = box[parameter].low();
      highs[parameter] = box[parameter].high();
    }
    for (int step = tabled.nextSetBit(0); step >= 0; step = tabled.nextSetBit(step + 1)) {
      if (program.isParameter(step)) {
        Enclosure range = box[program.left(step)];
        cells.set(tables[step], range.low(), range.isBounded() ? range.low() : range.high());
        cells.set(tables[step] + 1, range.isBounded() ? range.high() : range.low(), range.high());
      }
    }
    int[] list = operations.elements();
    for (int i = 0; i < operations.size(); i += 4) {
      cells.apply(list[i + 1], program.op(list[i]), cells, list[i + 2], cells, list[i + 3]);
    }
    if (plain) {
      intervals.evaluate(parameter -> box[parameter], weightSteps);
    }
    boolean valid = true;
    for (int label = 0; label < program.outputCount(); label++) {
      valid &= enclose(label, program.output(label));
    }
    return valid;
  }

  private boolean enclose(int label, int step) {
    if (!tabled.get(step)) {
      cells.set(label, intervals.step(step));
      return true;
    }
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int vertex = 0; vertex < 1 << requireNonNull(supports[step]).length; vertex++) {
      low = Math.min(low, cells.low(tables[step] + vertex));
      high = Math.max(high, cells.high(tables[step] + vertex));
    }
    cells.set(label, weightSteps.get(step) ? Math.max(0, low) : low, high);
    return !(high < 0 && weightSteps.get(step));
  }

  /** The tables, after the range of each label. That of a weight starts at 0 or above. */
  IntervalCells cells() {
    return cells;
  }

  double low(int parameter) {
    return lows[parameter];
  }

  double high(int parameter) {
    return highs[parameter];
  }

  /**
   * Turns wishes for labels into votes on their parameters, by a sweep back at the middle of the
   * box. A label's gain by rising is at twice its index, and that by falling after it.
   */
  void passBack(double[] wishes, Votes votes) {
    if (!plain) {
      intervals.evaluate(parameter -> new Enclosure(low(parameter), high(parameter)), weightSteps);
    }
    double[] gains = new double[2 * program.size()];
    for (int i = 0; i < wishes.length; i++) {
      gains[2 * program.output(i / 2) + i % 2] += wishes[i];
    }
    for (int step = program.size() - 1; step >= 0; step--) {
      if (gains[2 * step] + gains[2 * step + 1] == 0 || program.isConstant(step)) {
        continue;
      }
      int a = program.left(step);
      int b = program.right(step);
      if (program.isParameter(step)) {
        votes.add(a, gains[2 * step], 1);
        votes.add(a, gains[2 * step + 1], 0);
      } else if (program.op(step).isAdditive()) {
        pass(gains, step, a, 1);
        pass(gains, step, b, program.op(step) == Op.ADD ? 1 : -1);
      } else {
        boolean product = program.op(step) == Op.MULTIPLY;
        pass(gains, step, a, product ? middle(b) : 1 / middle(b));
        pass(gains, step, b, product ? middle(a) : -middle(step) / middle(b));
      }
    }
  }

  private double middle(int step) {
    Enclosure range = intervals.step(step);
    return range.isBounded() ? range.low() / 2 + range.high() / 2 : range.low() >= 0 ? 1 : -1;
  }

  private static void pass(double[] gains, int step, int operand, double slope) {
    int turn = slope < 0 ? 1 : 0;
    gains[2 * operand + turn] += Math.abs(slope) * gains[2 * step];
    gains[2 * operand + 1 - turn] += Math.abs(slope) * gains[2 * step + 1];
  }

  /** About the nanoseconds of a move. */
  long cost() {
    return 3L * operations.size() + 15L * program.outputCount() + (plain ? intervals.cost() : 0);
  }
}
