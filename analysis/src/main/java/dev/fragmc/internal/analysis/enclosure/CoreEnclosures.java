package dev.fragmc.internal.analysis.enclosure;

import dev.fragmc.internal.algebra.Arithmetic;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.linear.PowerBasis;
import dev.fragmc.internal.numerics.linear.SeriesSolver;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.numerics.linear.VaryingFlows;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Encloses a {@link CoredForm} where some parameters are functions of t from -1 to 1, and the
 * others are fixed. An enclosure holds at each such point that is graph-preserving. Not
 * thread-safe.
 */
public final class CoreEnclosures {
  private final CoredForm form;
  private final Monitor monitor;
  private final Enclosures formula;
  private final List<SeriesSolver> solvers = new ArrayList<>();

  /** The labels of each stage, and then the formula. */
  private final List<Program> programs = new ArrayList<>();

  /**
   * What does not vary is worked out once, finely, so that it may cancel.
   *
   * @throws ArithmeticException if that divides by zero
   * @throws dev.fragmc.internal.algebra.TooClose if it may
   */
  public CoreEnclosures(CoredForm form, Point fixed, BitSet varying, int threads, Monitor monitor) {
    this.form = form;
    this.monitor = monitor;
    Circuit circuit = new Circuit(form.names(), Rounding.FINE);
    int[] arguments = circuit.parameterNodes();
    for (int i : States.minus(form.usedParameters(), varying).stream().toArray()) {
      arguments[i] = circuit.constant(fixed.exact()[i]);
    }
    for (int stage = 0; stage < form.stages().size(); stage++) {
      Core core = form.stages().get(stage).core();
      solvers.add(new SeriesSolver(core.pattern(), core.isAverage(), threads, monitor));
      programs.add(new Program(circuit, form.labels(stage).instantiate(circuit, arguments)));
    }
    programs.add(new Program(circuit, form.formula().instantiate(circuit, arguments)));
    formula = new Enclosures(programs.get(solvers.size()));
  }

  /** The entries and operations that one more degree goes through. */
  public long size() {
    return programs.stream().mapToLong(Program::size).sum()
        + form.stages().stream()
            .mapToLong(stage -> (long) stage.core().pattern().entries() * stage.core().results())
            .sum();
  }

  /**
   * Starts on the points that the varying parameters give. The systems are solved to a relative
   * {@code accuracy}, which limits how narrow an enclosure gets.
   */
  public Expansion over(IntFunction<TaylorModel> parameters, double accuracy) {
    return new Expansion(parameters, accuracy);
  }

  /** Enclosures of one degree after another. */
  public final class Expansion {
    private final IntFunction<TaylorModel> parameters;
    private final double accuracy;
    private final TaylorModel[] unknowns = new TaylorModel[form.names().size() - form.parameters()];
    private final List<List<SeriesSolver.Result>> results = new ArrayList<>();
    private TaylorModel @Nullable [] firstLabels;
    private int degree = -1;

    private Expansion(IntFunction<TaylorModel> parameters, double accuracy) {
      this.parameters = parameters;
      this.accuracy = accuracy;
    }

    /**
     * The enclosure of the next degree, for about one solve for each result of a system.
     *
     * @throws dev.fragmc.internal.numerics.linear.NoBound if a system is not valid at t = 0
     */
    public TaylorModel raise() {
      degree++;
      for (int stage = 0; stage < solvers.size(); stage++) {
        Core core = form.stages().get(stage).core();
        TaylorModel[] labels = stage == 0 && firstLabels != null ? firstLabels : outputs(stage);
        firstLabels = stage == 0 ? labels : firstLabels;
        VaryingFlows flows =
            new VaryingFlows(core.pattern(), core.weights(), labels, PowerBasis.ONE_VARIABLE);
        if (results.size() == stage) {
          SeriesSolver.About equations = solvers.get(stage).about(flows, accuracy);
          results.add(
              IntStream.range(0, core.results())
                  .mapToObj(i -> equations.result(i < core.wantedExits() ? i : -1))
                  .toList());
        }
        for (int i = 0; i < core.results(); i++) {
          int[] rewards = i < core.wantedExits() ? null : core.rewards();
          unknowns[form.stages().get(stage).unknowns()[i] - form.parameters()] =
              TaylorModel.of(
                  results
                      .get(stage)
                      .get(i)
                      .raise(
                          degree,
                          flows,
                          state -> rewards == null ? TaylorModel.ZERO : labels[rewards[state]]));
        }
      }
      return outputs(solvers.size())[0];
    }

    /**
     * Crude bounds on the value after the last degree. They may exist where an enclosure does not.
     */
    public Enclosure bounds() {
      Enclosure[] known = new Enclosure[unknowns.length];
      Arrays.fill(known, Enclosure.ALL);
      for (int stage = 0; stage < results.size(); stage++) {
        int[] indices = form.stages().get(stage).unknowns();
        for (int i = 0; i < indices.length; i++) {
          int unknown = indices[i] - form.parameters();
          known[unknown] = results.get(stage).get(i).bounds().intersect(unknowns[unknown].values());
        }
      }
      formula.evaluate(
          i -> i < form.parameters() ? parameters.apply(i).values() : known[i - form.parameters()]);
      return formula.output(0);
    }

    /**
     * The largest finite residual of a system, or else infinity. While it falls, a higher degree
     * helps, even if there is no bound yet.
     */
    public double residual() {
      return results.stream()
          .flatMap(List::stream)
          .mapToDouble(SeriesSolver.Result::residual)
          .filter(Double::isFinite)
          .max()
          .orElse(Double.POSITIVE_INFINITY);
    }

    private TaylorModel[] outputs(int program) {
      Arithmetic<TaylorModel> arithmetic =
          new Arithmetic<>() {
            @Override
            public TaylorModel constant(Constant number) {
              return TaylorModel.of(number);
            }

            @Override
            public TaylorModel parameter(int index) {
              return index < form.parameters()
                  ? parameters.apply(index)
                  : unknowns[index - form.parameters()];
            }

            @Override
            public TaylorModel apply(Op op, TaylorModel left, TaylorModel right) {
              return left.apply(op, right);
            }
          };
      return programs.get(program).run(arithmetic, monitor).toArray(TaylorModel[]::new);
    }
  }
}
