package dev.fragmc.internal.numerics.linear;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * BiCGSTAB (van der Vorst 1992), with the safeguard of Sleijpen and van der Vorst (1995) for the
 * complex eigenvalues of cyclic chains. It promises nothing: {@link Approximation} judges what it
 * gives.
 */
final class Bicgstab {
  /** A square matrix. */
  interface Operator {
    void multiply(double[] vector, double[] product);
  }

  private static final double LEAST_COSINE = 0.7;

  /** With a residual that has grown so much, rounding spoils whatever follows. */
  private static final double DIVERGED = 1e14;

  /** The residual is worked out afresh once it has fallen so far after a peak above its start. */
  private static final double FALL = 1e-3;

  private final Operator operator;
  private final double[] target;
  private final double[] shadow;
  private final double[] solution;
  private final double[] residual;
  private final double[] direction;
  private final double[] image;
  private final double[] second;
  private double rho = 1;
  private double alpha = 1;
  private double omega = 1;
  private double nextRho;

  private Bicgstab(Operator operator, double[] target, long seed) {
    this.operator = operator;
    int size = target.length;
    // The usual choice, the target itself, breaks down where that is sparse.
    shadow = new double[size];
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < size; i++) {
      shadow[i] = random.nextDouble();
    }
    solution = new double[size];
    this.target = target;
    residual = target.clone();
    direction = new double[size];
    image = new double[size];
    second = new double[size];
    nextRho = Vectors.dot(shadow, residual);
  }

  /**
   * The best solution found until no entry of the residual passes {@code goal}, the residual has
   * not halved for {@code patience} steps, or {@code mayGoOn} says no.
   */
  static double[] solve(
      Operator operator,
      double[] target,
      double goal,
      int patience,
      long seed,
      BooleanSupplier mayGoOn) {
    Bicgstab run = new Bicgstab(operator, target, seed);
    double[] best = new double[target.length];
    double first = Vectors.largest(target);
    double least = first;
    double peak = 0;
    for (int idle = 0; least > goal && idle < patience && mayGoOn.getAsBoolean(); idle++) {
      double size = run.step();
      if (!(size < DIVERGED * first)) {
        break;
      }
      peak = Math.max(peak, size);
      if (peak > first && size < FALL * first) {
        run.replaceResidual();
        peak = 0;
      }
      if (size < least / 2 || size <= goal) {
        least = size;
        idle = 0;
        System.arraycopy(run.solution, 0, best, 0, best.length);
      }
    }
    return best;
  }

  /**
   * A peak leaves its rounding in the updated residual, which would then drift from the true one.
   */
  private void replaceResidual() {
    operator.multiply(solution, second);
    for (int i = 0; i < residual.length; i++) {
      residual[i] = target[i] - second[i];
    }
    nextRho = Vectors.dot(shadow, residual);
  }

  /** Takes a step of two products, and gives the largest entry of the residual. */
  private double step() {
    turn((nextRho / rho) * (alpha / omega));
    rho = nextRho;
    operator.multiply(direction, image);
    alpha = rho / Vectors.dot(shadow, image);
    Vectors.addMultiple(residual, -alpha, image);
    operator.multiply(residual, second);
    omega = stabiliser();
    return Double.isFinite(alpha + omega) ? advance() : Double.NaN;
  }

  private void turn(double beta) {
    double scale = omega;
    for (int i = 0; i < direction.length; i++) {
      direction[i] = residual[i] + beta * (direction[i] - scale * image[i]);
    }
  }

  private double stabiliser() {
    double ofResidual = 0;
    double ofSecond = 0;
    double mixed = 0;
    for (int i = 0; i < residual.length; i++) {
      ofResidual += residual[i] * residual[i];
      ofSecond += second[i] * second[i];
      mixed += residual[i] * second[i];
    }
    if (ofSecond == 0) {
      return 0;
    }
    double least = LEAST_COSINE * Math.sqrt(ofResidual / ofSecond);
    return Math.copySign(Math.max(least, Math.abs(mixed) / ofSecond), mixed);
  }

  private double advance() {
    double along = alpha;
    double across = omega;
    double largest = 0;
    double dot = 0;
    for (int i = 0; i < residual.length; i++) {
      solution[i] += along * direction[i] + across * residual[i];
      double left = residual[i] - across * second[i];
      residual[i] = left;
      dot += shadow[i] * left;
      if (Math.abs(left) > largest) {
        largest = Math.abs(left);
      }
    }
    nextRho = dot;
    return Double.isFinite(dot) ? largest : Double.NaN;
  }
}
