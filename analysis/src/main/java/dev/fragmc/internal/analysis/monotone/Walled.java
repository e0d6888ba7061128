package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Encloses some nodes over the valid points of a box. Not thread-safe. */
final class Walled {
  private final Intervals intervals;
  private final BitSet neverNegative = new BitSet();
  private final int[] wallSteps;

  /** The {@code nodes} are the outputs. The {@code walls} are at least 0 at valid points. */
  Walled(Circuit circuit, int[] nodes, int[] walls) {
    Program program =
        new Program(
            circuit, IntStream.concat(Arrays.stream(nodes), Arrays.stream(walls)).toArray());
    intervals = new Intervals(program);
    wallSteps = IntStream.range(nodes.length, program.outputCount()).map(program::output).toArray();
    Arrays.stream(wallSteps).forEach(neverNegative::set);
  }

  /** The enclosures at the valid points, until the next call. */
  Intervals atValid(IntFunction<Enclosure> box) {
    intervals.evaluate(box, neverNegative);
    return intervals;
  }

  /** The enclosures at all points, until the next call. */
  Intervals atAll(Box box) {
    intervals.evaluate(box);
    return intervals;
  }

  /** Whether the last box, taken at all its points, has no valid one. */
  boolean isOutside() {
    return Arrays.stream(wallSteps).anyMatch(step -> intervals.step(step).high() < 0);
  }

  /** Whether it has only valid ones. */
  boolean isInside() {
    return Arrays.stream(wallSteps).allMatch(step -> intervals.step(step).low() >= 0);
  }

  long cost() {
    return intervals.cost();
  }
}
