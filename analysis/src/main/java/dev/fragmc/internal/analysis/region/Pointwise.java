package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.DoubleEvaluation;
import dev.fragmc.internal.analysis.climb.Smooth;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A number with no formula, solved on the chain at each point. Not thread-safe. */
final class Pointwise implements Smooth {
  private static final int DIGITS = 15;

  private final Subject subject;
  private final int sign;
  private final Placement placement;
  private final DoubleEvaluation images;
  private final PointReader reader;

  Pointwise(
      Subject subject, boolean negated, Placement placement, Numerics numerics, Monitor monitor) {
    this.subject = subject;
    this.placement = placement;
    sign = negated ? -1 : 1;
    images = new DoubleEvaluation(placement.images());
    reader = new PointReader(subject.document(), PointReader.Precision.FAST, numerics, monitor);
  }

  @Override
  public double at(double[] point, double @Nullable [] gradient) {
    Differentiation wanted = gradient == null ? Differentiation.NONE : Differentiation.GRADIENT;
    Reading reading =
        placement
            .point(point, DIGITS)
            .flatMap(exact -> Judge.at(reader, exact))
            .map(there -> there.read(subject.number(), wanted))
            .orElse(Reading.NONE);
    Judge.passOnLimit(reading);
    if (gradient != null) {
      Arrays.fill(gradient, 0);
      double[] byParameter = reading.gradient();
      if (byParameter != null && point.length > 0) {
        images.evaluate(point);
        images.addGradient(
            Arrays.stream(byParameter)
                .map(slope -> Double.isNaN(slope) ? 0 : sign * slope)
                .toArray(),
            gradient);
      }
    }
    return reading.value() == null ? Double.NaN : sign * reading.value().toDouble();
  }

  @Override
  public long cost() {
    LabelledChain chain = subject.document().chain();
    return 1_000_000 + (chain == null ? 0 : 10_000L * chain.chain().matrix().entries());
  }
}
