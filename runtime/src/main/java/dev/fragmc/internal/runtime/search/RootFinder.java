package dev.fragmc.internal.runtime.search;

import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Encloses every root and pole of a function of one variable, by bisection. An interval is dropped
 * only when interval arithmetic proves that it has none, so none is missed.
 */
final class RootFinder {
  /** An interval this narrow, relatively, that is still undecided is reported as it is. */
  private static final double RESOLUTION = 1e-11;

  private static final long MAX_WORK = 40_000_000;

  /** What a spot holds. */
  enum Kind {
    /** Certainly a root. */
    CROSSING,
    /** A root, or a value too near to 0 to tell. */
    TOUCH,
    /** Possibly a pole. */
    POLE
  }

  /** A narrow interval that may hold a root or a pole. */
  record Spot(double low, double high, Kind kind) {}

  /** The value over an interval and at its centre, and the slope over it. */
  private record Jet(Enclosure value, Enclosure centre, Enclosure slope) {}

  private final Program function;
  private final AccurateEvaluation accurate;
  private final Monitor monitor;
  private final Enclosure[] constants;
  private long work;

  private RootFinder(Program function, Monitor monitor) {
    this.function = function;
    this.monitor = monitor;
    accurate = new AccurateEvaluation(function);
    constants = new Enclosure[function.size()];
    Arrays.setAll(
        constants,
        step ->
            function.isConstant(step)
                ? Enclosure.around(function.constant(step).value())
                : Enclosure.ZERO);
  }

  /** The spots of a program over one parameter, in ascending order; a constant has none. */
  static List<Spot> spots(Program function, double low, double high, Monitor monitor) {
    return function.usedParameters().isEmpty()
        ? List.of()
        : new RootFinder(function, monitor).search(low, high);
  }

  private List<Spot> search(double from, double to) {
    List<Spot> spots = new ArrayList<>();
    Deque<Enclosure> pending = new ArrayDeque<>(List.of(new Enclosure(from, to)));
    while (!pending.isEmpty()) {
      Enclosure range = pending.pop();
      double middle = range.low() / 2 + range.high() / 2;
      Jet jet = evaluate(range, middle);
      if (!jet.value().containsZero() && jet.value().isBounded()) {
        continue;
      }
      if (jet.slope().isBounded() && !jet.slope().containsZero()) {
        monotoneRoot(range).ifPresent(spots::add);
      } else if (isHopeless(range, jet, Math.max(Math.abs(middle), (to - from) * RESOLUTION))) {
        spots.add(
            new Spot(range.low(), range.high(), jet.value().isBounded() ? Kind.TOUCH : Kind.POLE));
      } else {
        pending.push(new Enclosure(middle, range.high()));
        pending.push(new Enclosure(range.low(), middle));
      }
    }
    return spots;
  }

  /**
   * Halving no longer helps once the interval is tiny, or rounding alone hides the sign across it.
   */
  private static boolean isHopeless(Enclosure range, Jet jet, double scale) {
    double noise = jet.centre().high() - jet.centre().low();
    return range.high() - range.low() <= RESOLUTION * scale
        || (jet.value().isBounded()
            && jet.centre().containsZero()
            && jet.value().high() - jet.value().low() <= 2 * noise);
  }

  private Optional<Spot> monotoneRoot(Enclosure range) {
    double low = range.low();
    double high = range.high();
    int first = sign(low);
    if (first * sign(high) > 0) {
      return Optional.empty();
    }
    for (double middle = low / 2 + high / 2;
        first != 0 && low < middle && middle < high;
        middle = low / 2 + high / 2) {
      // Next to 0 there are a thousand more halvings to go, so try 0 itself.
      double probe = low < 0 && high > 0 ? 0 : middle;
      int sign = sign(probe);
      low = sign == -first ? low : probe;
      high = sign == first ? high : probe;
    }
    return Optional.of(new Spot(low, first == 0 ? low : high, Kind.CROSSING));
  }

  private int sign(double x) {
    monitor.check();
    return accurate.at(new Rational[] {Rational.ofBinary(x)}).value().signum();
  }

  /**
   * Every step is tightened by the mean value theorem, which keeps long programs from blowing up.
   */
  private Jet evaluate(Enclosure range, double middle) {
    work += function.size();
    monitor.check();
    if (work > MAX_WORK) {
      throw Failures.limit(
          "the search cannot isolate the roots near "
              + Numbers.text(middle, 6)
              + " within its budget; narrow --in");
    }
    Enclosure offset = range.apply(Op.SUBTRACT, Enclosure.of(middle));
    Jet[] jets = new Jet[function.size()];
    for (int step = 0; step < jets.length; step++) {
      if (!function.isOperation(step)) {
        jets[step] =
            function.isConstant(step)
                ? new Jet(constants[step], constants[step], Enclosure.ZERO)
                : new Jet(range, Enclosure.of(middle), Enclosure.of(1));
        continue;
      }
      Op op = function.op(step);
      Jet a = jets[function.left(step)];
      Jet b = jets[function.right(step)];
      Enclosure value = a.value().apply(op, b.value());
      Enclosure centre = a.centre().apply(op, b.centre());
      Enclosure slope =
          switch (op) {
            case MULTIPLY ->
                a.slope().apply(op, b.value()).apply(Op.ADD, a.value().apply(op, b.slope()));
            case DIVIDE ->
                a.slope()
                    .apply(Op.SUBTRACT, value.apply(Op.MULTIPLY, b.slope()))
                    .apply(op, b.value());
            default -> a.slope().apply(op, b.slope());
          };
      jets[step] =
          new Jet(
              value.intersect(centre.apply(Op.ADD, slope.apply(Op.MULTIPLY, offset))),
              centre,
              slope);
    }
    return jets[function.output(0)];
  }
}
