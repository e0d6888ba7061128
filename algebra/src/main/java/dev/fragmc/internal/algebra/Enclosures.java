package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Encloses all outputs of a program at a point. Not thread-safe. */
public final class Enclosures {
  private static final long EXACT_WORK_PER_STEP = 4;

  private final Program program;
  private final double[] lows;
  private final double[] highs;

  public Enclosures(Program program) {
    this.program = program;
    lows = new double[program.size()];
    highs = new double[program.size()];
    for (int step = 0; step < lows.length; step++) {
      if (program.isConstant(step)) {
        set(step, Enclosure.around(program.constant(step)));
      }
    }
  }

  /** Moves to a point, given as the double nearest to each of its values. */
  public void evaluate(double[] point) {
    for (int step = 0; step < lows.length; step++) {
      if (program.isOperation(step)) {
        set(step, get(program.left(step)).apply(program.op(step), get(program.right(step))));
      } else if (program.isParameter(step)) {
        set(step, Enclosure.near(point[program.left(step)]));
      }
    }
  }

  /**
   * All outputs at a point as accurate numbers with proved bounds: exact where that is cheap, else
   * from doubles, else from more digits.
   *
   * @throws TooClose if none of those will do
   * @throws ArithmeticException on a division by zero
   */
  public static List<Constant> accurate(
      Program program, double[] approximate, Rational[] point, Monitor monitor) {
    Predicate<Constant> good =
        value -> Accuracy.suffices(value, Math.max(Accuracy.TARGET, program.error()));
    Predicate<List<Constant>> allGood = values -> values.stream().allMatch(good);
    return ExactEvaluation.outputsWithin(
            program, point, Refinements.EXACT_BUDGET + EXACT_WORK_PER_STEP * program.size())
        .filter(allGood)
        .or(() -> Optional.of(new Enclosures(program).constantsAt(approximate)).filter(allGood))
        .or(() -> new Refinements(program, monitor).all(good, point))
        .orElseThrow(TooClose::new);
  }

  private List<Constant> constantsAt(double[] point) {
    evaluate(point);
    return IntStream.range(0, program.outputCount())
        .mapToObj(
            i ->
                program.isConstant(program.output(i))
                    ? program.constant(program.output(i))
                    : output(i).toConstant())
        .toList();
  }

  public Enclosure output(int index) {
    return get(program.output(index));
  }

  private Enclosure get(int step) {
    return new Enclosure(lows[step], highs[step]);
  }

  private void set(int step, Enclosure enclosure) {
    lows[step] = enclosure.low();
    highs[step] = enclosure.high();
  }
}
