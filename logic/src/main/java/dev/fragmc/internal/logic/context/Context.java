package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Elimination;
import java.util.BitSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one evaluation works with. Without a point it builds formulae, and gives up where a decision
 * depends on the parameters. With one it decides there, and still builds formulae, which then hold
 * near that point to first order; that is how gradients are had where there is no closed form.
 */
public final class Context {
  /** Rounded values closer than this, relatively, may be in either order. */
  private static final double CLOSE = 1e-11;

  /** A sum this much smaller than a rounded operand has lost digits that are worth a mention. */
  private static final double CANCELLED = 1e-4;

  private final LabelledChain model;
  private final ProblemSolver solver;
  private final Monitor monitor;
  private final @Nullable Tangent tangent;
  private final @Nullable Numerics numerics;
  private double errorBound;
  private boolean boundKnown = true;

  /** A context for closed forms, in which a timed operator of a CTMC needs a point. */
  public Context(LabelledChain model, ProblemSolver solver, Monitor monitor) {
    this(model, solver, null, null, monitor);
  }

  public Context(
      LabelledChain model,
      ProblemSolver solver,
      Rational @Nullable [] point,
      @Nullable Numerics numerics,
      Monitor monitor) {
    this.numerics = numerics;
    this.model = model;
    this.solver = solver;
    this.monitor = monitor;
    tangent = point == null ? null : new Tangent(model.circuit(), point);
  }

  /** Whether a comparison between two numbers could have been swayed by rounding. */
  public static boolean isClose(Constant a, Constant b, double error) {
    if (a.exact() && b.exact()) {
      return false;
    }
    Rational margin =
        b.value().abs().multiply(Rational.ofBinary(CLOSE)).add(Rational.ofBinary(error));
    return a.value().subtract(b.value()).abs().compareTo(margin) <= 0;
  }

  public LabelledChain model() {
    return model;
  }

  public Circuit circuit() {
    return model.circuit();
  }

  public Chain chain() {
    return model.chain();
  }

  public int states() {
    return model.states();
  }

  public Monitor monitor() {
    return monitor;
  }

  public boolean hasPoint() {
    return tangent != null;
  }

  /** The sum of the error bounds of the numerical methods used so far, or NaN if one has none. */
  public double errorBound() {
    return boundKnown ? errorBound : Double.NaN;
  }

  /** The part of the error that is known. */
  public double knownError() {
    return errorBound;
  }

  public void addError(double bound) {
    errorBound += bound;
  }

  /** Accounts for the digits that a sum of rounded numbers loses; a zero would pass for exact. */
  public void checkCancellation(int sum, int[] operands) {
    Circuit circuit = circuit();
    double largest = 0;
    for (int operand : operands) {
      if (circuit.isConstant(operand) && !circuit.constantAt(operand).exact()) {
        largest = Math.max(largest, Math.abs(circuit.constantAt(operand).value().doubleValue()));
      }
    }
    if (largest > 0 && circuit.isConstant(sum)) {
      double size = Math.abs(circuit.constantAt(sum).value().doubleValue());
      if (size == 0 && circuit.mayRound() && errorBound == 0) {
        throw new TooClose();
      }
      errorBound =
          size < CANCELLED * largest ? Math.max(errorBound, CLOSE * largest / 100) : errorBound;
    }
  }

  /** Records a step whose error has no bound. */
  public void loseBound() {
    boundKnown = false;
  }

  public Numerics numerics() {
    if (numerics == null) {
      throw new PointNeeded("a timed property of a CTMC is not a rational function");
    }
    return numerics;
  }

  /** A node's number; {@code purpose} ends the sentence "there is no closed form because". */
  public Constant number(int node, String purpose) {
    return circuit().isConstant(node) ? circuit().constantAt(node) : tangent(purpose).valueOf(node);
  }

  /** The order of two values, either of which may be infinite. */
  public int compare(int a, int b) {
    if (Infinities.isInfinite(a) || Infinities.isInfinite(b)) {
      return Double.compare(a < 0 ? Infinities.toDouble(a) : 0, b < 0 ? Infinities.toDouble(b) : 0);
    }
    if (a == b) {
      return 0;
    }
    String purpose = "a comparison inside it depends on the parameters";
    Constant left = number(a, purpose);
    Constant right = number(b, purpose);
    if (isClose(left, right, errorBound)) {
      if (circuit().mayRound()) {
        throw new TooClose();
      }
      monitor.warn(
          "the comparison of "
              + left
              + " with "
              + right
              + " is within the numerical error, so its outcome is not certain");
    }
    return left.value().compareTo(right.value());
  }

  /**
   * The nodes as doubles in row 0, and with a point their derivatives, a row for each parameter.
   */
  public double[][] lanes(int[] nodes, String purpose) {
    if (tangent != null) {
      return tangent.lanes(nodes);
    }
    Scalars scalars = new Scalars(circuit());
    double[] values = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      values[i] = scalars.approximate(nodes[i]);
      values[i] =
          Double.isNaN(values[i]) ? number(nodes[i], purpose).value().doubleValue() : values[i];
    }
    return new double[][] {values};
  }

  /**
   * The node for a computed value and its derivatives, which stand at {@code index} of the lanes.
   */
  public int node(double[][] lanes, int index) {
    if (!Double.isFinite(lanes[0][index])) {
      throw Failures.limit("a value is beyond the range of a double");
    }
    int value = circuit().constant(new Constant(Rational.ofBinary(lanes[0][index]), false));
    return tangent == null ? value : tangent.linear(value, lanes, index);
  }

  /** Solves from each of {@code starts}, and writes the results into {@code values}. */
  public void solve(BitSet starts, Function<BitSet, Problem> problemFrom, int[] values) {
    if (starts.isEmpty()) {
      return;
    }
    Problem problem = problemFrom.apply(starts);
    if (starts.cardinality() == 1) {
      values[problem.origins()[0]] = solve(problem);
      return;
    }
    monitor.phase("eliminating states");
    int[] nodes = Elimination.solveFrom(problem, starts.cardinality(), monitor).copyTo(circuit());
    for (int i = 0; i < nodes.length; i++) {
      values[problem.origins()[i]] = nodes[i];
    }
  }

  public int solve(Problem problem) {
    return solver.solve(problem);
  }

  /** A stand-in for any probability strictly between 0 and 1. */
  public int between() {
    return circuit().constant(Rational.of(1, 2));
  }

  private Tangent tangent(String purpose) {
    if (tangent == null) {
      throw new PointNeeded(purpose);
    }
    return tangent;
  }
}
