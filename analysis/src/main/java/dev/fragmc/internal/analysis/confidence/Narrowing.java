package dev.fragmc.internal.analysis.confidence;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how far one end of a property's interval moves when a parameter's range shrinks: the
 * point of that end is pulled into the smaller range. One gradient serves all parameters.
 */
final class Narrowing {
  /** For so many of the parameters that promise most, the moved point is evaluated. */
  private static final int EVALUATED = 12;

  /** New values for some parameters, and what the end loses by them to first order. */
  private record Move(int parameter, Map<Integer, Rational> values, double loss) {}

  private final Domain domain;
  private final Sums sums;
  private final PointReader reader;
  private final Aim aim;
  private final Witness end;
  private final Monitor monitor;
  private final int sign;

  Narrowing(Domain domain, Sums sums, PointReader reader, Aim aim, Witness end, Monitor monitor) {
    this.domain = domain;
    this.sums = sums;
    this.reader = reader;
    this.aim = aim;
    this.end = end;
    this.monitor = monitor;
    sign = aim.greatest() ? 1 : -1;
  }

  /** Adds to each parameter's gain what this end gives, or NaN if that is not known. */
  void addTo(double[] gains, Map<Integer, Domain.Range> narrower) {
    double[] gradient = reader.at(end.point()).readWithGradient(aim.entry()).gradient();
    List<Move> moves = new ArrayList<>();
    narrower.forEach((parameter, range) -> moves.add(move(parameter, range, gradient)));
    moves.removeIf(move -> move.values().isEmpty());
    moves.sort(Comparator.comparingDouble(Move::loss).reversed());
    // Where a transition vanishes there may be no gradient, but a formula is cheap anyway.
    int evaluated =
        gradient == null && !aim.entry().isSolvedAtEachPoint() ? 40 * EVALUATED : EVALUATED;
    for (int rank = 0; rank < moves.size(); rank++) {
      Move move = moves.get(rank);
      gains[move.parameter()] += Math.max(0, rank < evaluated ? trueLoss(move) : move.loss());
    }
  }

  private Move move(int parameter, Domain.Range range, double @Nullable [] gradient) {
    monitor.check();
    Rational[] point = end.point().exact();
    Rational from = point[parameter];
    Rational to = range.nearest(from);
    if (to.equals(from) || end.point().text(parameter) == null) {
      return new Move(parameter, Map.of(), 0);
    }
    double step = to.subtract(from).doubleValue();
    Map<Integer, Rational> values = new HashMap<>(Map.of(parameter, to));
    double loss = loss(gradient, parameter, step);
    for (Program sum : sums.of(parameter)) {
      // The member that loses least by it, and has room, keeps the sum at 1.
      double excess = step * Sums.slope(sum, end.point().doubles(), parameter);
      Move best = null;
      for (int other : sum.usedParameters().stream().filter(i -> i != parameter).toArray()) {
        double shift = -excess / Sums.slope(sum, end.point().doubles(), other);
        double cost = loss(gradient, other, shift);
        if (Double.isFinite(shift)
            && hasRoom(other, shift)
            && (best == null || cost < best.loss())) {
          best = new Move(other, Map.of(other, point[other].add(Rational.ofDecimal(shift))), cost);
        }
      }
      if (best != null) {
        values.putAll(best.values());
        loss += best.loss();
      }
    }
    return new Move(parameter, values, loss);
  }

  private double loss(double @Nullable [] gradient, int parameter, double step) {
    return gradient == null ? Double.NaN : -sign * gradient[parameter] * step;
  }

  private boolean hasRoom(int parameter, double shift) {
    double halfway = end.point().nearest(parameter) + shift / 2;
    return domain
        .ranges()
        .get(parameter)
        .map(range -> range.low().doubleValue() <= halfway && halfway <= range.high().doubleValue())
        .orElse(halfway >= 0);
  }

  private double trueLoss(Move move) {
    monitor.check();
    Point moved = end.point();
    for (Map.Entry<Integer, Rational> value : move.values().entrySet()) {
      moved = moved.with(value.getKey(), value.getValue().toString());
    }
    try {
      Value number = reader.at(moved).read(aim.entry()).value();
      double loss =
          number == null ? Double.NaN : sign * (end.value().toDouble() - number.toDouble());
      return Double.isNaN(loss) ? move.loss() : loss;
    } catch (FragmcException notValid) {
      return move.loss();
    }
  }
}
