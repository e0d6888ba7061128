package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The outputs of a program as sparse rows, without those that hold throughout a box. */
final class Walls {
  /** An output, the steps that it needs from the last one down, and its varying parameters. */
  private record Cone(int[] steps, int[] leaves, int[] axes) {}

  private final Program program;
  private final Axes axes;
  private final List<Cone> cones = new ArrayList<>();
  private final double[] values;
  private final double[] adjoints;
  private long cost;

  Walls(Program program, Box box, Axes axes, Monitor monitor) {
    this.program = program;
    this.axes = axes;
    values = new double[program.size()];
    adjoints = new double[program.size()];
    Arrays.setAll(
        values, s -> program.isConstant(s) ? program.constant(s).value().doubleValue() : 0);
    Enclosures ranges = new Enclosures(program);
    ranges.evaluate(i -> i < box.size() ? box.enclosure(i) : Enclosure.ALL);
    int[] seen = new int[program.size()];
    for (int output = 0; output < program.outputCount(); output++) {
      if (!(ranges.output(output).low() >= 0)) {
        monitor.check();
        Cone cone = cone(output, seen);
        if (!isRim(cone, box)) {
          cones.add(cone);
          cost += 60 + 15L * cone.steps().length;
        }
      }
    }
  }

  private Cone cone(int output, int[] seen) {
    IntArrayList found = IntArrayList.of(program.output(output));
    for (int next = 0; next < found.size(); next++) {
      int step = found.getInt(next);
      for (int side = 0; side < 2 && program.isOperation(step); side++) {
        int operand = side == 0 ? program.left(step) : program.right(step);
        if (seen[operand] != output + 1) {
          seen[operand] = output + 1;
          found.add(operand);
        }
      }
    }
    int[] steps = found.intStream().map(s -> -s).sorted().map(s -> -s).toArray();
    int[] leaves =
        Arrays.stream(steps)
            .filter(s -> program.isParameter(s) && axes.of(program.left(s)) >= 0)
            .toArray();
    return new Cone(
        steps, leaves, Arrays.stream(leaves).map(s -> axes.of(program.left(s))).toArray());
  }

  /** Whether a wall such as 1-p only repeats an end of the box, which an enclosure blurs. */
  private boolean isRim(Cone cone, Box box) {
    int top = cone.steps()[0];
    return cone.leaves().length == 1
        && (program.isParameter(top) || (cone.steps().length == 3 && program.op(top).isAdditive()))
        && value(cone, box.lows()) >= 0
        && value(cone, box.highs()) >= 0;
  }

  /** About the nanoseconds that {@link #at} takes. */
  long cost() {
    return cost;
  }

  List<Row> at(double[] point) {
    List<Row> rows = new ArrayList<>(cones.size());
    for (Cone cone : cones) {
      double value = value(cone, point);
      sweepBack(cone.steps());
      double[] slopes = new double[cone.axes().length];
      for (int k = 0; k < slopes.length; k++) {
        slopes[k] = adjoints[cone.leaves()[k]] * axes.rate(cone.axes()[k], point);
      }
      rows.add(axes.row(value, cone.axes(), slopes, point));
    }
    return rows;
  }

  private double value(Cone cone, double[] point) {
    for (int k = cone.steps().length - 1; k >= 0; k--) {
      int step = cone.steps()[k];
      adjoints[step] = k == 0 ? 1 : 0;
      if (program.isOperation(step)) {
        values[step] =
            program.op(step).apply(values[program.left(step)], values[program.right(step)]);
      } else if (program.isParameter(step)) {
        values[step] = point[program.left(step)];
      }
    }
    return values[cone.steps()[0]];
  }

  private void sweepBack(int[] steps) {
    for (int step : steps) {
      if (program.isOperation(step)) {
        Op op = program.op(step);
        int left = program.left(step);
        int right = program.right(step);
        double share = op.isAdditive() ? adjoints[step] : op.apply(adjoints[step], values[right]);
        adjoints[left] += share;
        adjoints[right] +=
            switch (op) {
              case ADD -> share;
              case SUBTRACT -> -share;
              case MULTIPLY -> adjoints[step] * values[left];
              case DIVIDE -> -share * values[step];
            };
      }
    }
  }
}
