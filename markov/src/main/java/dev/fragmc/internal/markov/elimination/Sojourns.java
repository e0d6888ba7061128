package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;

/**
 * The expected time in each state of a numeric problem before it is left, in rounded arithmetic
 * with a certain bound on the error.
 *
 * <p>The bound is that of {@link Scalars}, with room for the sums that the caller goes on to make.
 *
 * @param times a value of {@code scalars} for each state of the problem
 * @param relativeError bounds the error of any sum of times that are weighted by the problem's own
 *     numbers
 */
public record Sojourns(Scalars scalars, long[] times, double relativeError) {
  /** An operation rounds up to two operands and its result, and each rounding counts twice. */
  private static final double ERROR_PER_OPERATION = 6 * 0x1p-53;

  public static Sojourns of(Problem problem, Monitor monitor) {
    return of(problem, Scalars.rounding(problem.circuit()), monitor);
  }

  /** The times of any problem, or their {@code shares} of the sum, as nodes of its circuit. */
  public static int[] nodes(Problem problem, boolean shares, Monitor monitor) {
    Scalars scalars = new Scalars(problem.circuit());
    long[] times = of(problem, scalars, monitor).times;
    long total = shares ? Arrays.stream(times).reduce(Scalars.ZERO, scalars::add) : Scalars.ONE;
    long[] quotients = Arrays.stream(times).map(time -> scalars.divide(time, total)).toArray();
    return Arrays.stream(quotients).mapToInt(scalars::node).toArray();
  }

  private static Sojourns of(Problem problem, Scalars scalars, Monitor monitor) {
    Matrix rows = problem.rows();
    SparseSystem system = new SparseSystem(scalars, problem.states(), 1, 0);
    system.keepInflows();
    for (int state = 0; state < problem.states(); state++) {
      system.row(state).looping = true;
      for (int e = rows.start(state); e < rows.end(state); e++) {
        system.add(state, Math.min(rows.target(e), problem.states()), rows.weight(e));
      }
    }
    Effort effort = new Effort(problem.circuit(), problem.states(), Long.MAX_VALUE, monitor);
    MarkowitzOrder.eliminate(system, States.complement(States.of(0), problem.states()), effort);
    system.eliminate(0);
    // A step changes each predecessor's row by its own length plus three; the way back takes no
    // more.
    double operations = 8.0 * effort.total() + 4.0 * rows.entries() + 8.0 * problem.states();
    return new Sojourns(scalars, system.sojourns(), Math.expm1(ERROR_PER_OPERATION * operations));
  }
}
