package dev.fragmc.internal.analysis.line;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.enclosure.Slopes;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;

/**
 * Encloses the probability of an event that is decided by a time T, from its values at Chebyshev's
 * points. If the generator Q is a straight line in the parameter, the n-th derivative of any such
 * probability is at most (T |Q'|)^n, so this needs to know nothing of how it is computed.
 *
 * @param steepness T times the largest sum of a row of |Q'|
 */
record Interpolation(Course course, double steepness) {
  /** About the nanoseconds that a patch takes. */
  static final double COST = 5e7;

  /** Lebesgue's constant for up to 13 points is less. */
  private static final double MAGNIFICATION = 3;

  private static final double FINEST = 1e-14;
  private static final double COARSEST = 1e-3;

  /** The interpolation of a course on which nothing but the rates varies, if that has one. */
  static Optional<Interpolation> of(Course course) {
    LabelledChain model = course.model();
    Slopes slopes = course.slopes();
    if (!model.chain().isContinuous()
        || !(course.query() instanceof Query.Measure measure)
        || !EnumSet.of(Query.Kind.NEXT, Query.Kind.UNTIL, Query.Kind.NOT_UNTIL)
            .contains(measure.kind())
        || Trend.apartFromTheChain(measure, model, slopes) != Trend.LEVEL) {
      return Optional.empty();
    }
    int[] measures = {0};
    Queries.visit(measure, part -> measures[0] += part instanceof Query.Measure ? 1 : 0);
    Matrix rates = model.chain().matrix();
    double steepest = 0;
    for (int s = 0; s < rates.rows(); s++) {
      double sum = 0;
      for (int e = rates.start(s); e < rates.end(s); e++) {
        sum +=
            slopes.isStraight(rates.weight(e))
                ? 2 * Cover.size(slopes.slope(rates.weight(e)))
                : Double.POSITIVE_INFINITY;
      }
      steepest = Math.max(steepest, sum);
    }
    double horizon =
        measure.bounds().stream()
            .filter(bound -> bound.rewards() == null && bound.high() != null)
            .flatMap(bound -> model.constantOf(requireNonNull(bound.high())).stream())
            .mapToDouble(time -> Enclosure.around(time).high())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return measures[0] == 1 && Double.isFinite(horizon * steepest)
        ? Optional.of(new Interpolation(course, horizon * steepest))
        : Optional.empty();
  }

  /** The enclosure over an interval, unless that is too wide to repay the points. */
  Optional<TaylorModel> over(TaylorModel span) {
    int count = 0;
    // The excess over 2 covers rounding, that of the points too.
    double remainder = 2.01;
    while (count <= TaylorModel.MAX_DEGREE && remainder > FINEST) {
      remainder *= span.coefficient(1) * steepness / 2 / ++count;
    }
    if (remainder > COARSEST) {
      return Optional.empty();
    }
    double[] points = new double[count];
    Enclosure[] values = new Enclosure[count];
    for (int i = 0; i < count; i++) {
      points[i] = Math.cos(Math.PI * (i + 0.5) / count);
      Rational offset =
          Rational.ofBinary(span.coefficient(1)).multiply(Rational.ofBinary(points[i]));
      values[i] = course.at(Rational.ofBinary(span.coefficient(0)).add(offset));
    }
    TaylorModel polynomial =
        through(points, Arrays.stream(values).mapToDouble(Course::middle).toArray());
    double missed = 0;
    for (int i = 0; i < count; i++) {
      Enclosure there = polynomial.within(Enclosure.of(points[i])).values();
      missed = Math.max(missed, Cover.size(there.apply(Op.SUBTRACT, values[i])));
    }
    return Optional.of(polynomial.widened(MAGNIFICATION * missed + remainder));
  }

  /** Newton's polynomial. Its rounding shows in how far it misses the values. */
  private static TaylorModel through(double[] points, double[] differences) {
    int count = points.length;
    for (int order = 1; order < count; order++) {
      for (int i = count - 1; i >= order; i--) {
        differences[i] = (differences[i] - differences[i - 1]) / (points[i] - points[i - order]);
      }
    }
    double[] coefficients = new double[count];
    for (int i = count - 1; i >= 0; i--) {
      for (int power = count - 1; power >= 0; power--) {
        coefficients[power] =
            (power == 0 ? differences[i] : coefficients[power - 1])
                - points[i] * coefficients[power];
      }
    }
    return TaylorModel.of(coefficients);
  }
}
