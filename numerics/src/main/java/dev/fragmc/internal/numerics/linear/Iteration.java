package dev.fragmc.internal.numerics.linear;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The iterative method: {@link Bicgstab} between the {@link Sweeps} of some flows. */
final class Iteration implements Inverse {
  /** Rounding keeps one run from doing better; the next starts from the true residual. */
  private static final double LEAST_REDUCTION = 1e-14;

  private final Downstream order;
  private final double[] totals;
  private final Sweeps sweeps;
  private final int patience;
  private final BooleanSupplier mayGoOn;
  private @Nullable Sweeps transposed;
  private long runs;

  /** {@code patience} and {@code mayGoOn} end a run as in {@link Bicgstab#solve}. */
  Iteration(Flows flows, Downstream order, int patience, BooleanSupplier mayGoOn) {
    this.order = order;
    Flows sorted = order.sorted(flows);
    totals = sorted.totals();
    sweeps = Sweeps.of(sorted, totals);
    this.patience = patience;
    this.mayGoOn = mayGoOn;
  }

  @Override
  public double[] solve(double[] payoffs, double reduction) {
    double[] target = Vectors.quotients(order.sorted(payoffs), totals);
    return order.unsorted(sweeps.leave(run(sweeps, sweeps::multiply, target, reduction)));
  }

  @Override
  public double[] solveTransposed(double[] seeds, double reduction) {
    Sweeps flipped = transposed != null ? transposed : sweeps.transposed();
    transposed = flipped;
    double[] found = run(flipped, flipped::multiply, order.sorted(seeds), reduction);
    return order.unsorted(Vectors.quotients(flipped.leave(found), totals));
  }

  /**
   * For flows with no leak: an h and, after it, the g with Mh + g = b. Since M is singular, g is
   * taken to be a multiple of the sum of the unknowns, which moves the eigenvalue 0 to about 1.
   */
  double[] solveWithGain(double[] payoffs, double reduction) {
    double[] column = sweeps.enter(Vectors.quotients(Vectors.filled(totals.length, 1), totals));
    double scale = 1 / Vectors.sum(column);
    Bicgstab.Operator bordered =
        (vector, product) -> {
          sweeps.multiply(vector, product);
          Vectors.addMultiple(product, scale * Vectors.sum(vector), column);
        };
    double[] found =
        run(sweeps, bordered, Vectors.quotients(order.sorted(payoffs), totals), reduction);
    double gain = scale * Vectors.sum(found);
    double[] both = Arrays.copyOf(order.unsorted(sweeps.leave(found)), totals.length + 1);
    both[totals.length] = gain;
    return both;
  }

  /** The target is scaled to 1, so that no inner product underflows. */
  private double[] run(Sweeps side, Bicgstab.Operator operator, double[] target, double reduction) {
    double size = Vectors.largest(target);
    if (!(size >= Double.MIN_NORMAL)) {
      return new double[target.length];
    }
    return Vectors.times(
        size,
        Bicgstab.solve(
            operator,
            side.enter(Vectors.times(1 / size, target)),
            Math.max(LEAST_REDUCTION, reduction),
            patience,
            runs++,
            mayGoOn));
  }

  @Override
  public double roundings() {
    return Double.POSITIVE_INFINITY;
  }
}
