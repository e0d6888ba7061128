package dev.fragmc.internal.algebra;

/** Encloses all outputs of a program at a point. Not thread-safe. */
public final class Enclosures {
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
