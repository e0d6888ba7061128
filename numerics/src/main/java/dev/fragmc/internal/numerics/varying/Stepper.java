package dev.fragmc.internal.numerics.varying;

import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Walks with Taylor models. A step adds the weighted differences to the successors, so a row sums
 * to 1 at every point of the line, and averages the earlier errors.
 */
final class Stepper implements Walker {
  private static final double UNIT = TaylorMatrix.UNIT;

  private final SparsePattern pattern;
  private final int terms;
  private final double[][] weights;
  private final double[] least;
  private final double[] most;

  /** The error of an entry's term, for each unit of the difference that it weighs. */
  private final double[] slack;

  private final double[] difference;
  private final double[] change;
  private final double[] sums;
  private final double[] sumErrors;
  private double[] values;
  private double[] errors;
  private double[] nextValues;
  private double[] nextErrors;

  /** The states past the pattern's rows keep their values. */
  Stepper(SparsePattern pattern, TaylorModel[] probabilities, TaylorModel[] start, int degree) {
    this.pattern = pattern;
    terms = degree + 1;
    weights = new double[pattern.entries()][];
    least = new double[weights.length];
    most = new double[weights.length];
    slack = new double[weights.length];
    for (int s = 0; s < pattern.rows(); s++) {
      for (int e = pattern.start(s); e < pattern.end(s); e++) {
        TaylorModel weight = probabilities[e].truncated(degree);
        weights[e] =
            IntStream.rangeClosed(0, weight.degree()).mapToDouble(weight::coefficient).toArray();
        least[e] = Math.max(0, weight.values().low());
        most[e] = Math.min(1, weight.values().high());
        double roundings = 2 + (pattern.end(s) - pattern.start(s)) * (weight.degree() + 1.0);
        slack[e] = weight.remainder() + roundings * UNIT / 2 * weight.norm();
      }
    }
    values = new double[start.length * terms];
    errors = new double[start.length];
    for (int s = 0; s < start.length; s++) {
      TaylorModel model = start[s].truncated(degree);
      for (int power = 0; power < terms; power++) {
        values[s * terms + power] = model.coefficient(power);
      }
      errors[s] = model.remainder();
    }
    nextValues = values.clone();
    nextErrors = errors.clone();
    difference = new double[terms];
    change = new double[terms];
    sums = new double[values.length];
    sumErrors = new double[errors.length];
  }

  @Override
  public void advance() {
    for (int s = 0; s < pattern.rows(); s++) {
      advance(s);
    }
    double[] spare = values;
    values = nextValues;
    nextValues = spare;
    spare = errors;
    errors = nextErrors;
    nextErrors = spare;
  }

  private void advance(int state) {
    double error = errors[state];
    for (int e = pattern.start(state); e < pattern.end(state); e++) {
      int target = pattern.target(e);
      double more = errors[target] - errors[state];
      error +=
          (weights[e].length <= 2
                  ? addStraight(e, state * terms, target * terms)
                  : addCurved(e, state * terms, target * terms))
              + more * (more > 0 ? most[e] : least[e]);
    }
    double size = 0;
    for (int power = 0; power < terms; power++) {
      double value = values[state * terms + power] + change[power];
      nextValues[state * terms + power] = Math.abs(value) < TaylorMatrix.LEAST ? 0 : value;
      size += Math.abs(value);
      change[power] = 0;
    }
    double roundings = (pattern.end(state) - pattern.start(state) + 1.0) * (2 * terms + 4);
    nextErrors[state] =
        error
            + UNIT * (size + roundings * (Math.abs(error) + errors[state]))
            + (terms + 1) * TaylorMatrix.LEAST;
  }

  /** Adds an entry's term to the change, and gives its error. */
  private double addCurved(int entry, int own, int target) {
    double[] weight = weights[entry];
    double size = 0;
    double error = 0;
    for (int power = terms - 1; power >= 0; power--) {
      difference[power] = values[target + power] - values[own + power];
      size += Math.abs(difference[power]);
      // So far that is the size of what the next power of the weight lifts past the degree.
      error += terms - power < weight.length ? Math.abs(weight[terms - power]) * size : 0;
    }
    for (int first = 0; first < weight.length; first++) {
      for (int power = first; power < terms; power++) {
        change[power] += weight[first] * difference[power - first];
      }
    }
    return error + slack[entry] * size;
  }

  /** The same in one pass, for the usual weight, which is constant or a straight line. */
  private double addStraight(int entry, int own, int target) {
    double[] weight = weights[entry];
    double centre = weight[0];
    double slope = weight.length > 1 ? weight[1] : 0;
    double size = 0;
    double lower = 0;
    for (int power = 0; power < terms; power++) {
      double gap = values[target + power] - values[own + power];
      change[power] += centre * gap + slope * lower;
      size += Math.abs(gap);
      lower = gap;
    }
    return Math.abs(slope * lower) + slack[entry] * size;
  }

  @Override
  public void weigh(double weight, double share) {
    for (int s = 0; weight != 0 && s < errors.length; s++) {
      double size = 0;
      double total = 0;
      for (int at = s * terms; at < (s + 1) * terms; at++) {
        sums[at] += weight * values[at];
        size += Math.abs(values[at]);
        total += Math.abs(sums[at]);
      }
      sumErrors[s] =
          (1 + 4 * UNIT) * sumErrors[s]
              + weight * (errors[s] * (1 + share + 4 * UNIT) + (share + UNIT) * size)
              + UNIT * total
              + TaylorMatrix.LEAST;
    }
  }

  @Override
  public boolean dwarfs(double error, int[] states) {
    for (int state : states) {
      if (error > sumErrors[state]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public TaylorModel[] sums(double error) {
    TaylorModel[] models = new TaylorModel[errors.length];
    for (int s = 0; s < models.length; s++) {
      models[s] =
          TaylorModel.of(Arrays.copyOfRange(sums, s * terms, (s + 1) * terms))
              .widened(sumErrors[s] + error);
    }
    return models;
  }
}
