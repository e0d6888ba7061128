package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.BoxPolynomial;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.box.Polynomials;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells how boxes lie to the conditions that make a point valid. Not thread-safe. */
final class Walls {
  /** A point that misses a wall by less than this in doubles may meet it in decimals. */
  private static final double ROUNDING = 1e-12;

  private final Program program;
  private final Intervals intervals;
  private final Polynomials polynomials;
  private final int[][] parameters;

  Walls(Program program, Monitor monitor) {
    this.program = program;
    intervals = new Intervals(program);
    polynomials = new Polynomials(program, monitor);
    Circuit circuit = new Circuit(program.parameters(), Rounding.NONE);
    parameters =
        Arrays.stream(program.copyTo(circuit))
            .mapToObj(node -> new Program(circuit, node).usedParameters().stream().toArray())
            .toArray(int[][]::new);
  }

  /**
   * The walls that may cut a box.
   *
   * @param parameters those that they depend on
   * @param models those of them that have one
   */
  record Cutting(BitSet parameters, List<BoxPolynomial> models) {}

  Program program() {
    return program;
  }

  long cost() {
    return 4 * intervals.cost();
  }

  /** Empty if the box has no valid point. */
  Optional<Cutting> of(Box box, @Nullable Frame frame) {
    intervals.evaluate(box);
    Cutting cutting = new Cutting(new BitSet(), new ArrayList<>());
    List<BoxPolynomial> models = null;
    for (int wall = 0; wall < parameters.length; wall++) {
      Enclosure values = intervals.output(wall);
      if (values.containsZero() && values.low() < 0 && frame != null) {
        models = models != null ? models : polynomials.over(frame);
        values = values.intersect(models.get(wall).values());
        if (values.low() < 0 && models.get(wall).isBounded()) {
          cutting.models().add(models.get(wall));
        }
      }
      if (values.high() < 0) {
        return Optional.empty();
      }
      if (values.low() < 0) {
        Arrays.stream(parameters[wall]).forEach(cutting.parameters()::set);
      }
    }
    return Optional.of(cutting);
  }

  /** Whether a point may be valid. */
  boolean mayAdmit(double[] point) {
    intervals.evaluate(Box.at(point));
    return IntStream.range(0, parameters.length)
        .allMatch(wall -> intervals.output(wall).high() >= -ROUNDING);
  }
}
