package dev.fragmc.internal.logic.context;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.elimination.Elimination;
import dev.fragmc.internal.markov.elimination.Sojourns;
import dev.fragmc.internal.numerics.StepSeries;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one evaluation works with. Without a point it builds formulae, and gives up where a decision
 * depends on the parameters. With one it decides there, and still builds formulae, which then hold
 * near that point to first order; that is how gradients are had where there is no closed form.
 */
public final class Context {

  private final LabelledChain model;
  private final ProblemSolver solver;
  private final Monitor monitor;
  private final @Nullable Tangent tangent;
  private final @Nullable Numerics numerics;
  private @Nullable PointSet points;
  private double errorBound;
  private boolean boundKnown = true;
  private double inherentError;
  private boolean cancelled;
  private boolean mayCancel;
  private boolean solvedInDoubles;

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

  /** Makes this context, which has no point, decide and solve for a whole set of them. */
  public void speakFor(PointSet set) {
    points = set;
  }

  /** The points that it speaks for, if it does. */
  public @Nullable PointSet points() {
    return points;
  }

  public boolean hasPoint() {
    return tangent != null;
  }

  /**
   * The absolute error of the value that was {@linkplain #settle settled}, or else the sum of those
   * of the numerical methods. It is 0 if none of them ran, and NaN if one has no bound.
   */
  public double errorBound() {
    return boundKnown ? errorBound : Double.NaN;
  }

  /** The error to report with some settled values: that, and any from the numeric engine. */
  public double errorBoundOf(int... nodes) {
    double bound = errorBound();
    for (int node : nodes) {
      if (solvedInDoubles && isRoundedNumber(node)) {
        bound = Math.max(bound, circuit().constantAt(node).absoluteError());
      }
    }
    return bound;
  }

  /** Whether the numeric engine solved a problem. */
  public boolean solvedInDoubles() {
    return solvedInDoubles;
  }

  public void addError(double bound) {
    errorBound += bound;
  }

  /** Notes the errors that a measure's values have before anything is made of them. */
  public int[] measured(int[] values, BitSet states) {
    for (int s = states.nextSetBit(0); s >= 0; s = states.nextSetBit(s + 1)) {
      if (isRoundedNumber(values[s]) && circuit().constantAt(values[s]).error() <= Accuracy.WORST) {
        inherentError = Math.max(inherentError, circuit().constantAt(values[s]).error());
      }
    }
    return values;
  }

  /** A sum of two nodes. Where it is a number, it is noted whether digits were lost. */
  public int sum(Op op, int a, int b) {
    int sum = circuit().apply(op, a, b);
    mayCancel |=
        circuit().isRounded(sum)
            && !circuit().isConstant(sum)
            && (op == Op.SUBTRACT || isNegativeNumber(a) || isNegativeNumber(b));
    if (!isRoundedNumber(sum) || !circuit().isConstant(a) || !circuit().isConstant(b)) {
      return sum;
    }
    Constant value = circuit().constantAt(sum);
    cancelled |= !Accuracy.suffices(value, inherentError);
    return circuit().mayRound()
        ? sum
        : circuit()
            .constant(
                Decision.presumedSum(value, circuit().constantAt(a), circuit().constantAt(b)));
  }

  /**
   * Makes sure that a property's values are accurate, or that {@link #errorBound} says how far they
   * are not.
   *
   * @throws TooClose if finer rounding would mend it
   */
  public int[] settle(int... nodes) {
    boolean numerical = errorBound() != 0;
    double worst = 0;
    for (int node : nodes) {
      if (isRoundedNumber(node)) {
        Constant value = circuit().constantAt(node);
        boolean accurate = Accuracy.suffices(value, inherentError);
        if (!accurate && !numerical && circuit().mayRound() && !InputErrors.isUnderflow(value)) {
          throw new TooClose();
        }
        worst = !accurate || errorBound != 0 ? Math.max(worst, value.absoluteError()) : worst;
      } else if (cancelled
          && circuit().mayRound()
          && !hasPoint()
          && !Infinities.isInfinite(node)
          && circuit().isRounded(node)) {
        throw new TooClose();
      }
    }
    errorBound = worst > 0 ? worst : errorBound;
    boundKnown &= Double.isFinite(errorBound);
    return nodes;
  }

  /**
   * Whether a formula with rounded constants was subtracted, which at some points magnifies their
   * errors.
   */
  public boolean mayCancel() {
    return mayCancel;
  }

  private boolean isNegativeNumber(int node) {
    return circuit().isConstant(node) && circuit().constantAt(node).value().signum() < 0;
  }

  private boolean isRoundedNumber(int node) {
    return !Infinities.isInfinite(node) && circuit().isConstant(node) && circuit().isRounded(node);
  }

  /** Records a step whose error has no bound. */
  public void loseBound() {
    boundKnown = false;
  }

  /** What a sweep over a number of steps carries from one point to the next, if this is one. */
  public StepSeries.@Nullable Store stepSeries() {
    return numerics == null ? null : numerics.stepSeries();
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
    if (circuit().sameValue(a, b) && !circuit().isRounded(a) && !circuit().isRounded(b)) {
      return 0;
    }
    if (points != null && !(circuit().isConstant(a) && circuit().isConstant(b))) {
      return points.order(a, b);
    }
    String purpose = "a comparison inside it depends on the parameters";
    return order(number(a, purpose), number(b, purpose));
  }

  /** The sign of a node's number; {@code purpose} is as for {@link #number}. */
  public int sign(int node, String purpose) {
    return points != null
        ? compare(node, Circuit.ZERO)
        : order(number(node, purpose), Constant.ZERO);
  }

  /**
   * The order of two numbers.
   *
   * @throws TooClose if the bounds leave it open, and a finer rounding might not
   */
  public int order(Constant left, Constant right) {
    if (!boundKnown && (left.isRounded() || right.isRounded())) {
      monitor.warn(
          "a comparison rests on a --csrl method with no error bound, so its outcome is not"
              + " certain");
      return Decision.presumedOrder(left, right);
    }
    if (!Decision.isOpen(left, right)) {
      return Decision.order(left, right);
    }
    // Among doubles, only an irrational constant has so many digits as to make a tie.
    if (Decision.isTie(left, right)
        && (circuit().rounding() == Rounding.DOUBLE || !circuit().mayRound())) {
      return 0;
    }
    if (circuit().mayRound()) {
      throw new TooClose();
    }
    throw Failures.undefined(
        "a comparison cannot be decided: its sides differ by less than the error of the numerical"
            + " method, "
            + Numbers.text(left.absoluteError() + right.absoluteError(), 2)
            + "; move the threshold a little, or ask for the value with =?");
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
   * The node for a computed value, off by at most {@code error}, and its derivatives, which stand
   * at {@code index} of the lanes.
   */
  public int node(double[][] lanes, int index, double error) {
    if (!Double.isFinite(lanes[0][index])) {
      throw Failures.limit("a value is beyond the range of a double");
    }
    int value = circuit().constant(Constant.within(Rational.ofBinary(lanes[0][index]), error));
    return tangent == null ? value : tangent.linear(value, lanes, index);
  }

  /** Solves from each of {@code starts}, and writes the results into {@code values}. */
  public void solve(BitSet starts, Function<BitSet, Problem> problemFrom, int[] values) {
    solve(starts, problemFrom, null, values);
  }

  /**
   * The same in another chain, whose states stand for those of the model that {@code origins} has.
   */
  public void solve(
      BitSet starts,
      Function<BitSet, Problem> problemFrom,
      int @Nullable [] origins,
      int[] values) {
    if (starts.isEmpty()) {
      return;
    }
    Problem problem = problemFrom.apply(starts);
    int[] nodes =
        solveFrom(origins == null ? problem : problem.standingFor(origins), starts.cardinality());
    for (int i = 0; i < nodes.length; i++) {
      values[problem.origins()[i]] = nodes[i];
    }
  }

  public int solve(Problem problem) {
    return solveFrom(problem, 1)[0];
  }

  private int[] solveFrom(Problem problem, int starts) {
    Optional<int[]> inDoubles =
        starts == 1 && solver.takesAnySize() ? Optional.empty() : pastBudget(problem, starts);
    if (inDoubles.isPresent()) {
      return inDoubles.get();
    }
    if (starts == 1) {
      return new int[] {solver.solve(problem)};
    }
    monitor.phase("eliminating states");
    return Elimination.solveFrom(problem, starts, monitor).copyTo(circuit());
  }

  /**
   * The long-run average in a bottom component of so many states, unless elimination is to give it.
   */
  public OptionalInt average(int state, int states, int[] rewards) {
    if (!solver.budget().mayBeExceededBy(states)) {
      return OptionalInt.empty();
    }
    Problem recurrent = chain().recurrent(circuit(), state, rewards);
    return solver.takesAnySize()
        ? solver.average(recurrent)
        : pastBudget(recurrent, 1)
            .map(nodes -> OptionalInt.of(nodes[0]))
            .orElse(OptionalInt.empty());
  }

  /**
   * The expected time in each state of a problem until it is left. With no exit, its share of all
   * time.
   *
   * @param ending the same states in the same order, with an exit
   */
  public int[] sojourns(Problem problem, Supplier<Problem> ending) {
    if (solver.budget().isExceededBy(problem, monitor)) {
      if (!problem.isConstant()) {
        throw new PointNeeded(Budget.TOO_COSTLY);
      }
      Optional<int[]> times =
          NumericSolving.sojourns(
              problem, numerics != null ? numerics : Numerics.defaults(), monitor);
      if (times.isPresent()) {
        solvedInDoubles = true;
        // The bounds of rare states may be loose, and more digits would not make them tight.
        addError(Double.MIN_NORMAL);
        return times.get();
      }
    }
    monitor.phase("eliminating states");
    return Sojourns.nodes(ending.get(), problem.exits() == 0, monitor);
  }

  /** The values from the numeric engine, if the problem is one for it. */
  private Optional<int[]> pastBudget(Problem problem, int starts) {
    if (!solver.budget().isExceededBy(problem, monitor)) {
      return Optional.empty();
    }
    boolean constant = problem.isConstant();
    if (!constant && !hasPoint()) {
      throw new PointNeeded(
          solver.budget() == Budget.NONE
              ? "the numeric backend gives a formula for one state only"
              : Budget.TOO_COSTLY);
    }
    long start = System.nanoTime();
    Optional<int[]> nodes =
        constant
            ? NumericSolving.ofConstant(
                problem, starts, numerics != null ? numerics : Numerics.defaults(), monitor)
            : NumericSolving.nearPoint(this, problem, starts);
    if (nodes.isPresent()) {
      solvedInDoubles = true;
      solver.solvedElsewhere(
          SolveReport.numeric(problem.states(), (System.nanoTime() - start) / 1e9));
    }
    return nodes;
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
