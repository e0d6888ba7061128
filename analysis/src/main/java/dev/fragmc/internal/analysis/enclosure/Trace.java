package dev.fragmc.internal.analysis.enclosure;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.PointSet;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.numerics.varying.VaryingChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One evaluation of a query for a whole interval of a parameter. The evaluator builds a formula as
 * ever, in which each transient value is an unknown with a Taylor model.
 */
public final class Trace implements PointSet {
  /** About the nanoseconds that one transient analysis may take. */
  private static final double MAX_COST = 2e10;

  private static final double MAX_CRUDE_COST = 1e9;

  /** Doubles count no more steps exactly. */
  private static final long MAX_STEPS = 1L << 53;

  /** The interval cannot be enclosed. */
  public static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean costly;

    Refused(boolean costly) {
      super(null, null, false, false);
      this.costly = costly;
    }

    /** Whether that would take too long; otherwise the interval is too wide. */
    public boolean isCostly() {
      return costly;
    }
  }

  private final LabelledChain model;
  private final Circuit circuit;
  private final Map<Integer, Integer> signs;
  private final VaryingChain.Detail detail;
  private final Monitor monitor;
  private final Map<Integer, TaylorModel> given = new HashMap<>();
  private final List<TaylorModel> models = new ArrayList<>();
  private double cost;

  /** The {@code signs} are those that some nodes are known to have throughout. */
  public Trace(
      LabelledChain source,
      int variable,
      TaylorModel span,
      Map<Integer, Integer> signs,
      VaryingChain.Detail detail,
      Monitor monitor) {
    this.detail = detail;
    model = source.inCopy();
    circuit = model.circuit();
    this.signs = signs;
    this.monitor = monitor;
    given.put(circuit.parameter(variable), span);
  }

  /**
   * The value in the initial state, at each graph-preserving point of the interval.
   *
   * @throws PointNeeded if some part of the query has no enclosure
   */
  public TaylorModel of(Query query, Numerics numerics) {
    Context context = new Context(model, ProblemSolver.direct(monitor), null, numerics, monitor);
    context.speakFor(this);
    Evaluator evaluator = new Evaluator(context);
    BitSet initial = model.initial();
    int node =
        Workers.onDeepStack(
            () ->
                initial.cardinality() == 1
                    ? evaluator.values(query, initial)[initial.nextSetBit(0)]
                    : evaluator.initially(query, false));
    if (Infinities.isInfinite(node)) {
      throw new PointNeeded("it is infinite");
    }
    return modelOf(node);
  }

  /** About the nanoseconds that it took. */
  public double cost() {
    return cost + 300.0 * (circuit.size() + model.chain().matrix().entries());
  }

  private TaylorModel modelOf(int last) {
    for (int node = models.size(); node <= last; node++) {
      monitor.check();
      models.add(
          circuit.isOperation(node)
              ? models
                  .get(circuit.left(node))
                  .apply(circuit.op(node), models.get(circuit.right(node)))
              : circuit.isConstant(node)
                  ? TaylorModel.of(circuit.constantAt(node))
                  : given.getOrDefault(node, TaylorModel.of(Double.NaN)));
    }
    return models.get(last);
  }

  private TaylorModel bounded(int node) {
    if (!modelOf(node).isBounded()) {
      throw new Refused(false);
    }
    return modelOf(node);
  }

  @Override
  public int order(int a, int b) {
    int difference = circuit.subtract(a, b);
    int known = signs.getOrDefault(difference, -signs.getOrDefault(circuit.subtract(b, a), 0));
    if (known != 0) {
      return known;
    }
    Enclosure values = modelOf(difference).values();
    if (values.containsZero()) {
      throw new Refused(false);
    }
    return values.low() > 0 ? 1 : -1;
  }

  @Override
  public int extreme(int a, int b, boolean least) {
    Enclosure excess = bounded(least ? circuit.subtract(a, b) : circuit.subtract(b, a)).values();
    if (excess.high() <= 0 || excess.low() >= 0) {
      return excess.high() <= 0 ? a : b;
    }
    // Where they cross, or are equal, either is off by no more than the other passes it.
    return unknown(
        excess.high() < -excess.low()
            ? modelOf(a).widened(excess.high())
            : modelOf(b).widened(-excess.low()));
  }

  private int unknown(TaylorModel value) {
    int node = circuit.unknown("enclosed" + given.size());
    given.put(node, value);
    return node;
  }

  @Override
  public int[] afterTime(
      Matrix rates, BitSet moving, int[] start, int time, boolean integral, BitSet wanted) {
    double least = bounded(time).values().low();
    int common =
        integral || least <= 0 || circuit.isConstant(time)
            ? Circuit.ZERO
            : circuit.constant(Rational.ofBinary(least));
    Part shared = common == Circuit.ZERO ? null : new Part(rates, moving, start, common);
    if (shared != null && shared.isConstant()) {
      // The time that all points share needs no polynomials, and leaves values that change slowly.
      TaylorModel[] later = shared.solve(shared.inUnitTime(), shared.start, false, moving);
      Part part = new Part(rates, moving, start, circuit.subtract(time, common));
      return part.nodes(part.solve(part.inUnitTime(), later, false, wanted), Circuit.ONE, wanted);
    }
    Part part = new Part(rates, moving, start, time);
    return part.nodes(
        part.solve(part.inUnitTime(), part.start, integral, wanted),
        integral ? time : Circuit.ONE,
        wanted);
  }

  @Override
  public int[] afterSteps(
      Matrix probabilities, BitSet moving, int[] start, long steps, boolean sum, BitSet wanted) {
    if (steps > MAX_STEPS) {
      throw new Refused(true);
    }
    Part part = new Part(probabilities, moving, start, Circuit.ONE);
    VaryingChain chain =
        VaryingChain.ofSteps(part.pattern, part.start.length, part.weights, steps, detail, monitor);
    return part.nodes(part.solve(chain, part.start, sum, wanted), Circuit.ONE, wanted);
  }

  /** The moving states, and after them one for each value that a resting state has. */
  private final class Part {
    final int[] numbers;
    final SparsePattern pattern;
    final TaylorModel[] weights;
    final TaylorModel[] start;

    Part(Matrix matrix, BitSet moving, int[] values, int factor) {
      int[] states = moving.stream().toArray();
      numbers = new int[matrix.rows()];
      List<Integer> firsts = new ArrayList<>();
      for (int state : states) {
        numbers[state] = firsts.size();
        firsts.add(values[state]);
      }
      Map<Integer, Integer> resting = new HashMap<>();
      for (int state : States.minus(matrix.reachable(moving, moving), moving).stream().toArray()) {
        if (resting.putIfAbsent(values[state], firsts.size()) == null) {
          firsts.add(values[state]);
        }
        numbers[state] = resting.getOrDefault(values[state], 0);
      }
      Matrix.Builder builder = new Matrix.Builder(circuit);
      for (int state : states) {
        for (int e = matrix.start(state); e < matrix.end(state); e++) {
          if (matrix.target(e) != state) {
            builder.add(numbers[matrix.target(e)], circuit.multiply(matrix.weight(e), factor));
          }
        }
        builder.endRow();
      }
      Matrix rows = builder.build();
      pattern = rows.pattern();
      weights =
          Arrays.stream(rows.weights()).mapToObj(Trace.this::bounded).toArray(TaylorModel[]::new);
      start = firsts.stream().map(Trace.this::bounded).toArray(TaylorModel[]::new);
    }

    boolean isConstant() {
      return Stream.of(weights, start)
          .flatMap(Arrays::stream)
          .allMatch(number -> number.degree() == 0);
    }

    VaryingChain inUnitTime() {
      return VaryingChain.ofUnitTime(
          pattern,
          start.length,
          weights,
          isConstant() ? VaryingChain.Detail.CONSTANT : detail,
          monitor);
    }

    TaylorModel[] solve(VaryingChain chain, TaylorModel[] from, boolean total, BitSet wanted) {
      if (!(chain.cost() <= (detail == VaryingChain.Detail.CRUDE ? MAX_CRUDE_COST : MAX_COST))) {
        throw new Refused(true);
      }
      cost += chain.cost();
      int[] places = wanted.stream().map(state -> numbers[state]).toArray();
      return chain.values(from, total, places);
    }

    /** Some of the values that were found, each times a factor. */
    int[] nodes(TaylorModel[] found, int factor, BitSet wanted) {
      int[] nodes = new int[numbers.length];
      for (int state : wanted.stream().toArray()) {
        nodes[state] = circuit.multiply(unknown(found[numbers[state]]), factor);
      }
      return nodes;
    }
  }
}
