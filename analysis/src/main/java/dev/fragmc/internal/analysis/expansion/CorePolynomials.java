package dev.fragmc.internal.analysis.expansion;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.BoxPolynomial;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Monomials;
import dev.fragmc.internal.analysis.box.Polynomials;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.linear.Approximant;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.numerics.linear.PowerBasis;
import dev.fragmc.internal.numerics.linear.SeriesSolver;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.numerics.linear.VaryingFlows;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Expands a {@link CoredForm} over one frame after another. Each coefficient of a core's values is
 * one solve with the matrix at the centre, and {@link SeriesSolver} proves the remainder. Not
 * thread-safe.
 */
public final class CorePolynomials {
  private final CoredForm form;
  private final int threads;
  private final Monitor monitor;
  private final List<Polynomials> labels = new ArrayList<>();
  private final Polynomials formula;
  private final Map<Integer, SeriesSolver> solvers = new HashMap<>();
  private final Map<List<Integer>, Monomials> residualBases = new HashMap<>();

  /** A core is first looked at when it is needed. */
  public CorePolynomials(CoredForm form, int threads, Monitor monitor) {
    this.form = form;
    this.threads = threads;
    this.monitor = monitor.withoutProgress();
    for (int stage = 0; stage < form.stages().size(); stage++) {
      labels.add(new Polynomials(form.labels(stage), monitor));
    }
    formula = new Polynomials(form.formula(), monitor);
  }

  /**
   * The value at every graph-preserving point of a frame's box. The remainder is infinite if
   * nothing is proved, as where the centre is not such a point.
   */
  public BoxPolynomial over(Frame frame) {
    Monomials basis = frame.basis();
    BoxPolynomial[] unknowns = new BoxPolynomial[form.names().size() - form.parameters()];
    IntFunction<BoxPolynomial> variables =
        i -> i < form.parameters() ? frame.parameter(i) : unknowns[i - form.parameters()];
    try {
      for (int stage = 0; stage < labels.size(); stage++) {
        List<BoxPolynomial> results = solve(stage, labels.get(stage).over(basis, variables), basis);
        for (int i = 0; i < results.size(); i++) {
          unknowns[form.stages().get(stage).unknowns()[i] - form.parameters()] = results.get(i);
        }
      }
    } catch (NoBound unproved) {
      return BoxPolynomial.of(basis, Enclosure.ALL);
    }
    return formula.over(basis, variables).get(0);
  }

  private List<BoxPolynomial> solve(int stage, List<BoxPolynomial> found, Monomials basis) {
    if (!found.stream().allMatch(BoxPolynomial::isBounded)) {
      throw new NoBound("a label has no bound");
    }
    Core core = form.stages().get(stage).core();
    Approximant[] functions =
        found.stream().map(CorePolynomials::trimmed).toArray(Approximant[]::new);
    VaryingFlows flows =
        new VaryingFlows(core.pattern(), core.weights(), functions, ofResiduals(basis));
    SeriesSolver.About equations = solver(stage).about(flows, accuracy(functions, basis));
    List<BoxPolynomial> results = new ArrayList<>();
    for (int i = 0; i < core.results(); i++) {
      int[] rewards = i < core.wantedExits() ? null : core.rewards();
      Approximant result =
          equations
              .result(rewards == null ? i : -1)
              .raise(
                  basis.order(),
                  flows,
                  state -> rewards == null ? TaylorModel.ZERO : functions[rewards[state]]);
      double[] coefficients = new double[basis.count(basis.order())];
      Arrays.setAll(coefficients, result::coefficient);
      results.add(new BoxPolynomial(basis, coefficients, result.remainder()));
    }
    return results;
  }

  private SeriesSolver solver(int stage) {
    Core core = form.stages().get(stage).core();
    return solvers.computeIfAbsent(
        stage, key -> new SeriesSolver(core.pattern(), core.isAverage(), threads, monitor));
  }

  /** A residual's leading terms are of the next degree, and largely cancel within a row. */
  private PowerBasis ofResiduals(Monomials basis) {
    return residualBases.computeIfAbsent(
        List.of(basis.variables(), basis.order()),
        key -> new Monomials(basis.variables(), basis.order() + 1));
  }

  private static Approximant trimmed(BoxPolynomial label) {
    int length = label.basis().count(label.basis().order());
    while (length > 1 && label.coefficient(length - 1) == 0) {
      length--;
    }
    return new Approximant(
        IntStream.range(0, length).mapToDouble(label::coefficient).toArray(), label.remainder());
  }

  /** The solves need be only somewhat better than the truncation, which shrinks with the box. */
  private static double accuracy(Approximant[] functions, Monomials basis) {
    double change =
        Arrays.stream(functions)
            .filter(f -> f.norm() > 0)
            .mapToDouble(f -> f.variation() / f.norm())
            .max()
            .orElse(0);
    double truncation = Math.pow(change, basis.order() + 1.0);
    return Math.max(1e-15, Math.min(1e-7, 1e-3 * truncation) / basis.count(basis.order()));
  }

  /** About the nanoseconds that {@link #over} takes. */
  public long cost(Monomials basis) {
    double cost = formula.cost(basis);
    for (int stage = 0; stage < labels.size(); stage++) {
      Core core = form.stages().get(stage).core();
      // The bound on the expected times takes about the solves of the first degree again.
      int solves = core.results() * (basis.count(basis.order()) + basis.count(1) + 2);
      cost += labels.get(stage).cost(basis) + solver(stage).cost(solves);
    }
    return (long) cost;
  }
}
