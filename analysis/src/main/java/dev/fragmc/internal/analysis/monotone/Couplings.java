package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.markov.core.Core;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Orders two states by running a copy of the chain from each. The copies move together where their
 * weights allow, and else alone. If the first never earns less until it is known to be ahead, it is
 * worth at least as much. Any way to match the moves is sound; this one suits queues and
 * components.
 */
final class Couplings {
  private static final long NANOS_PER_MATCH = 15;
  private static final long NANOS_PER_PAIR = 400;

  private final Moves moves;
  private final BiPredicate<Integer, Integer> earnsAsMuch;
  private final BiPredicate<Integer, Integer> known;
  private final Meter meter;
  private final LongOpenHashSet proved = new LongOpenHashSet();
  private final LongOpenHashSet failed = new LongOpenHashSet();

  /** The work that searches may still waste. */
  private long spare;

  Couplings(
      Core core,
      Program labels,
      BiPredicate<Integer, Integer> earnsAsMuch,
      BiPredicate<Integer, Integer> known,
      Meter meter) {
    moves = new Moves(core, labels);
    this.earnsAsMuch = earnsAsMuch;
    this.known = known;
    this.meter = meter;
    spare = meter.left() / 8;
  }

  private static long pair(int better, int worse) {
    return (long) better << 32 | worse;
  }

  /** Whether an earlier proof has shown it too. */
  boolean isProved(int better, int worse) {
    return proved.contains(pair(better, worse));
  }

  boolean prove(int better, int worse) {
    long before = meter.left();
    boolean found = spare > 0 && search(better, worse);
    spare -= found ? 0 : before - meter.left() + NANOS_PER_PAIR;
    return found;
  }

  private boolean search(int better, int worse) {
    LongArrayList queue = LongArrayList.of(pair(better, worse));
    IntArrayList sources = IntArrayList.of(-1);
    LongOpenHashSet seen = new LongOpenHashSet(queue);
    for (int next = 0; next < queue.size(); next++) {
      int a = (int) (queue.getLong(next) >> 32);
      int b = (int) queue.getLong(next);
      if (isProved(a, b) || known.test(a, b)) {
        continue;
      }
      long matches = (long) moves.count(a) * moves.count(b) * (1 + moves.count(a) + moves.count(b));
      if (failed.contains(pair(a, b))
          || moves.count(a) + moves.count(b) == 0
          || !earnsAsMuch.test(a, b)
          || !meter.affords(NANOS_PER_PAIR + NANOS_PER_MATCH * matches / 4)) {
        for (int at = next; at >= 0; at = sources.getInt(at)) {
          failed.add(queue.getLong(at));
        }
        return false;
      }
      for (long successor : successors(a, b).toLongArray()) {
        if (seen.add(successor)) {
          queue.add(successor);
          sources.add(next);
        }
      }
    }
    proved.addAll(queue);
    return true;
  }

  private LongArrayList successors(int a, int b) {
    Rational[] left = moves.amounts(a);
    Rational[] right = moves.amounts(b);
    LongArrayList matches = new LongArrayList();
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < right.length; j++) {
        int fit = fit(a, i, b, j);
        if (fit > 0) {
          matches.add(pair(-fit, i * right.length + j));
        }
      }
    }
    matches.sort(null);
    LongArrayList successors = new LongArrayList();
    for (long match : matches.toLongArray()) {
      int i = (int) match / right.length;
      int j = (int) match % right.length;
      if (left[i].signum() > 0 && right[j].signum() > 0) {
        Rational shared = left[i].compareTo(right[j]) < 0 ? left[i] : right[j];
        left[i] = left[i].subtract(shared);
        right[j] = right[j].subtract(shared);
        successors.add(pair(moves.target(a, i), moves.target(b, j)));
      }
    }
    IntStream.range(0, left.length)
        .filter(i -> left[i].signum() > 0)
        .forEach(i -> successors.add(pair(moves.target(a, i), b)));
    IntStream.range(0, right.length)
        .filter(j -> right[j].signum() > 0)
        .forEach(j -> successors.add(pair(a, moves.target(b, j))));
    return successors;
  }

  /** How much two moves look like the same event; 0 if they are not to be matched. */
  private int fit(int a, int i, int b, int j) {
    int first = moves.target(a, i);
    int second = moves.target(b, j);
    if (moves.weight(a, i).base() != moves.weight(b, j).base() || (first == b && second == a)) {
      return 0;
    }
    boolean near = moves.leadsTo(first, second) || moves.leadsTo(second, first);
    int fit =
        (first == second ? 8 : 0)
            + (moves.weight(a, i).equals(moves.weight(b, j)) ? 4 : 0)
            + (near ? 2 : 0);
    if (fit == 0) {
      return known.test(first, second) ? 1 : 0;
    }
    return first != b && second != a ? fit + 1 : fit;
  }
}
