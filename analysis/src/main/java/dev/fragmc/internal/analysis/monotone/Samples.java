package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.runtime.CoreEvaluation;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** The signs that the derivatives have at a few valid points. They prove nothing. */
final class Samples {
  private static final int MAX_POINTS = 24;

  /** A change of the value by a smaller share may be rounding. */
  private static final double NOISE = 1e-8;

  /** Where to look for a valid point, from the lowest corner to the highest. */
  private static final double[] DIAGONAL = {0.5, 0.25, 0.75, 0.1, 0.9, 0.02, 0.002};

  private final Box box;
  private final Program walls;
  private final DoubleEvaluation wallValues;
  private final BitSet rises = new BitSet();
  private final BitSet falls = new BitSet();
  private final double[] sums;

  Samples(Box box, Program walls) {
    this.box = box;
    this.walls = walls;
    wallValues = new DoubleEvaluation(walls);
    sums = new double[box.size()];
  }

  /** Takes points for up to a quarter of the work, while one of some parameters may be monotone. */
  void take(CoredForm form, BitSet asked, Numerics numerics, Meter meter) {
    long cost = 20L * (form.operations() + walls.size() + box.size());
    for (CoredForm.Stage stage : form.stages()) {
      cost += 1_000L * stage.core().pattern().entries() * stage.core().results();
    }
    long count = Math.min(MAX_POINTS, meter.left() / 4 / (1 + cost));
    Optional<double[]> anchor =
        Arrays.stream(DIAGONAL)
            .mapToObj(share -> at(() -> share))
            .filter(this::isValid)
            .findFirst();
    if (count < 2 || anchor.isEmpty()) {
      return;
    }
    CoreEvaluation cores =
        new CoreEvaluation(form, numerics, meter.monitor().withoutWarnings().withoutProgress());
    DoubleEvaluation formula = new DoubleEvaluation(form.formula());
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0;
        k < count && !asked.stream().allMatch(this::isMixed) && meter.affords(cost);
        k++) {
      double[] point = k == 0 ? anchor.get() : towards(anchor.get(), random);
      if (form.stages().isEmpty()) {
        double[] gradient = new double[form.names().size()];
        double value = formula.evaluate(point);
        formula.gradient(gradient);
        note(point, value, gradient);
      } else {
        solve(cores, point);
      }
    }
  }

  private void solve(CoreEvaluation cores, double[] point) {
    try {
      Constant value =
          cores.at(
              point,
              () -> Arrays.stream(point).mapToObj(Rational::ofBinary).toArray(Rational[]::new));
      note(point, value.value().doubleValue(), cores.gradient());
    } catch (NoBound | TooClose | ArithmeticException noValue) {
      // The point shows nothing, and the proofs do without it.
    }
  }

  private double[] at(DoubleSupplier shares) {
    double[] point = new double[box.size()];
    Arrays.setAll(point, i -> box.lows()[i] + shares.getAsDouble() * box.width(i));
    return point;
  }

  /** A random point, most often near the box's faces, drawn in until it is valid. */
  private double[] towards(double[] anchor, SplittableRandom random) {
    double[] point = at(() -> Math.max(0.001, Math.min(0.999, random.nextDouble(-0.5, 1.5))));
    for (int round = 0; round < 10; round++) {
      if (isValid(point)) {
        return point;
      }
      Arrays.setAll(point, i -> (point[i] + anchor[i]) / 2);
    }
    return anchor;
  }

  private boolean isValid(double[] point) {
    if (walls.outputCount() > 0) {
      wallValues.evaluate(point);
    }
    return IntStream.range(0, walls.outputCount()).allMatch(wall -> wallValues.output(wall) >= 0);
  }

  private void note(double[] point, double value, double[] gradient) {
    for (int i = 0; i < sums.length; i++) {
      if (Double.isFinite(gradient[i])) {
        sums[i] += gradient[i];
        if (Math.abs(gradient[i] * point[i]) > NOISE * Math.abs(value)) {
          (gradient[i] > 0 ? rises : falls).set(i);
        }
      }
    }
  }

  boolean isMixed(int parameter) {
    return rises.get(parameter) && falls.get(parameter);
  }

  /** The only trend that there may be a proof of. */
  Trend guess(int parameter) {
    return falls.get(parameter) || (!rises.get(parameter) && sums[parameter] < 0)
        ? Trend.FALLING
        : Trend.RISING;
  }
}
