package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import java.util.List;
import java.util.Optional;

/**
 * The ranges that a user gives: a closed one for each parameter, whose ends may be equal. A
 * parameter has none if the question does not need it, or a condition such as p+q=1 determines it.
 */
public record Domain(List<String> parameters, List<Optional<Range>> ranges) {
  /** Exact ends, the lower first. */
  public record Range(Rational low, Rational high) {
    public boolean isPoint() {
      return low.equals(high);
    }

    public Rational middle() {
      return low.add(high).divide(Rational.of(2));
    }

    /** The number of this range that is nearest to another. */
    public Rational nearest(Rational number) {
      return number.compareTo(low) < 0 ? low : number.compareTo(high) > 0 ? high : number;
    }
  }

  /** Whether a parameter has a range of more than one value. */
  public boolean varies(int parameter) {
    return ranges.get(parameter).filter(range -> !range.isPoint()).isPresent();
  }

  /** The ranges in doubles, with 0 for a parameter that has none. */
  Box box() {
    Box box = new Box(new double[ranges.size()], new double[ranges.size()]);
    for (int i = 0; i < box.size(); i++) {
      Range range = ranges.get(i).orElse(null);
      if (range != null) {
        double low = range.low().doubleValue();
        double high = range.high().doubleValue();
        boolean apart = low == high && !range.isPoint();
        box.lows()[i] = apart || misleads(low, range.low()) ? Math.nextDown(low) : low;
        box.highs()[i] = apart || misleads(high, range.high()) ? Math.nextUp(high) : high;
      }
    }
    return box;
  }

  private static boolean misleads(double nearest, Rational end) {
    return Box.isExact(nearest) && !Rational.ofBinary(nearest).equals(end);
  }
}
