package dev.fragmc.internal.analysis.line;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.analysis.roots.Place;
import dev.fragmc.internal.markov.States;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Writes landmarks as decimals that are right to their last digit. They get a double's digits, or
 * more where that would make two of them look the same.
 *
 * <p>A set of cells is a part of the line: cell 2i is mark i, and cell 2i+1 the piece after it.
 */
final class Ruler {
  private static final int DOUBLE_DIGITS = 17;
  private static final int MAX_DIGITS = 400;

  private final List<Landmarks.Mark> marks;
  private final Map<Integer, BigDecimal> decimals = new HashMap<>();
  private boolean blurred;

  /** For the ends of these parts of the line. */
  Ruler(Landmarks landmarks, List<BitSet> parts) {
    marks = landmarks.marks();
    BitSet shown = States.of(new int[] {0, marks.size() - 1});
    for (BitSet cells : parts) {
      for (int[] run : runs(cells)) {
        shown.set(run[0] / 2);
        shown.set((run[1] + 1) / 2);
      }
    }
    boolean distinct = false;
    for (int digits = DOUBLE_DIGITS; !distinct && digits <= MAX_DIGITS; digits += digits / 2) {
      distinct = true;
      BigDecimal last = null;
      for (int mark : shown.stream().toArray()) {
        BigDecimal decimal = decimal(marks.get(mark).place, digits).stripTrailingZeros();
        decimals.put(mark, decimal);
        distinct &= last == null || last.compareTo(decimal) < 0;
        last = decimal;
      }
    }
  }

  /** The first and last cell of each run. */
  private static List<int[]> runs(BitSet cells) {
    List<int[]> runs = new ArrayList<>();
    for (int first = cells.nextSetBit(0);
        first >= 0;
        first = cells.nextSetBit(cells.nextClearBit(first))) {
      runs.add(new int[] {first, cells.nextClearBit(first) - 1});
    }
    return runs;
  }

  private BigDecimal decimal(Place place, int digits) {
    int bits = digits * 10 / 3;
    for (int narrowed = bits; narrowed <= bits + 64; narrowed += 2) {
      place.narrow(narrowed);
      double nearest = place.low().doubleValue();
      if (digits == DOUBLE_DIGITS && Scalars.inRange(nearest)) {
        if (nearest == place.high().doubleValue()) {
          return BigDecimal.valueOf(nearest);
        }
      } else if (agree(place, digits)) {
        break;
      }
    }
    int right = digits;
    while (right > 1 && !agree(place, right)) {
      right--;
    }
    blurred |= place.isBlurred();
    return place.low().toDecimal(new MathContext(right));
  }

  private static boolean agree(Place place, int digits) {
    MathContext precision = new MathContext(digits);
    return place.low().toDecimal(precision).compareTo(place.high().toDecimal(precision)) == 0;
  }

  BigDecimal at(int mark) {
    return requireNonNull(decimals.get(mark));
  }

  /** Whether rounded constants cost a decimal some of its digits. */
  boolean isBlurred() {
    return blurred;
  }

  List<Range> ranges(BitSet cells) {
    return ranges(cells, this::at);
  }

  /** The runs of some cells, given the decimal of each mark. */
  static List<Range> ranges(BitSet cells, IntFunction<BigDecimal> at) {
    return runs(cells).stream()
        .map(
            run ->
                new Range(
                    at.apply(run[0] / 2),
                    run[0] % 2 == 0,
                    at.apply((run[1] + 1) / 2),
                    run[1] % 2 == 0))
        .toList();
  }
}
