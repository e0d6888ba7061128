package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Monitor;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Encloses all outputs of a program at a point. Not thread-safe. */
public final class Enclosures {

  private static final double DOWN = 1 - 0x1p-51;
  private static final double UP = 1 + 0x1p-51;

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
    evaluate(index -> Enclosure.near(point[index]));
  }

  /** Moves to a box, given as an enclosure of each parameter. */
  public void evaluate(IntFunction<Enclosure> box) {
    for (int step = 0; step < lows.length; step++) {
      if (program.isOperation(step)) {
        compute(step, program.op(step), program.left(step), program.right(step));
      } else if (program.isParameter(step)) {
        set(step, box.apply(program.left(step)));
      }
    }
  }

  /** Gives a parameter's step another value, and leaves the rest to {@link #repeat}. */
  public void move(int step, double nearest) {
    set(step, Enclosure.near(nearest));
  }

  /** Computes one operation again. */
  public void repeat(int step) {
    compute(step, program.op(step), program.left(step), program.right(step));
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
    return ExactEvaluation.outputsIfShort(program, point)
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

  private void compute(int step, Op op, int a, int b) {
    // Nearly every operand is positive, and then a product is a cheaper way to round outwards.
    if (op != Op.SUBTRACT && lows[a] > 0 && lows[b] > 0) {
      lows[step] = DOWN * op.apply(lows[a], op == Op.DIVIDE ? highs[b] : lows[b]);
      highs[step] = UP * op.apply(highs[a], op == Op.DIVIDE ? lows[b] : highs[b]);
      if (Scalars.inRange(lows[step])) {
        return;
      }
    }
    set(step, get(a).apply(op, get(b)));
  }

  private Enclosure get(int step) {
    return new Enclosure(lows[step], highs[step]);
  }

  private void set(int step, Enclosure enclosure) {
    lows[step] = enclosure.low();
    highs[step] = enclosure.high();
  }
}
