package dev.fragmc.internal.checker;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.algebra.reconstruction.Reconstruction;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Compared;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers the properties of a built model, each as well as it can be without a point. */
public final class Analysis {
  /** The formula of a larger chain is derived once only. */
  private static final int MAX_REFINED_STATES = 5_000;

  /** A bound below this shows that few constants were rounded, so that more digits cost little. */
  private static final double FEW_ROUNDINGS = 1e-10;

  private static final String TOO_CLOSE =
      "rounded constants cannot decide a comparison in it, or cancel";

  private final BuiltModel model;
  private final FragmentedSolver solver;
  private final Monitor monitor;
  private boolean reduces = true;

  public Analysis(BuiltModel model, FragmentedSolver solver, Monitor monitor) {
    this.model = model;
    this.solver = solver;
    this.monitor = monitor;
  }

  void omitFractions() {
    reduces = false;
  }

  /** One property; {@code label} names the files of its pieces. */
  public Entry answer(Question question, String label) {
    List<SolveReport> reports = List.of();
    Query query = null;
    Entry.Finding finding;
    try {
      query = question.boundQuery();
      Attempt attempt = attempt(query, question.truthValued(), label);
      finding = attempt.finding();
      reports = attempt.reports();
    } catch (PointNeeded e) {
      finding = new Entry.Deferred(String.valueOf(e.getMessage()));
      query = new Precomputation(model.chain(), monitor).rewrite(requireNonNull(query));
    } catch (TooClose e) {
      finding = new Entry.Deferred(TOO_CLOSE);
    } catch (FragmcException e) {
      finding = new Entry.Failed(e);
    } catch (OutOfMemoryError e) {
      finding = new Entry.Failed(monitor.outOfMemory());
    }
    boolean failed = finding instanceof Entry.Failed;
    return new Entry(
        question.name(),
        question.text(),
        question.truthValued(),
        finding,
        failed ? null : query,
        reports);
  }

  private record Attempt(Entry.Finding finding, List<SolveReport> reports) {}

  /** Rounds more finely while that is needed, unless a point would be the cheaper way. */
  private Attempt attempt(Query query, boolean truthValued, String label) {
    Function<Rounding, Attempt> work =
        rounding -> {
          FragmentedSolver.Derivation derivation =
              solver.derivation(
                  label, model.names(), model.options().numerics(), model.options().exact());
          Entry.Finding finding = find(query, truthValued, derivation, rounding);
          return new Attempt(
              finding, finding instanceof Entry.Deferred ? List.of() : derivation.reports());
        };
    Rounding first = model.options().exact() ? Rounding.NONE : Rounding.DOUBLE;
    return mayRefine() ? first.escalate(work) : work.apply(first);
  }

  private boolean mayRefine() {
    return model.chain().circuit().parameters().isEmpty()
        || model.chain().states() <= MAX_REFINED_STATES;
  }

  private Entry.Finding find(
      Query query, boolean truthValued, FragmentedSolver.Derivation derivation, Rounding rounding) {
    monitor.phase("analysing the graph");
    LabelledChain chain = model.chain().inCopy(rounding);
    Circuit circuit = chain.circuit();
    // With parameters, numerical methods wait for the point, where their options can still be
    // chosen.
    Context context =
        new Context(
            chain,
            model.reducing(derivation, monitor),
            null,
            circuit.parameters().isEmpty() ? model.options().numerics() : null,
            monitor);
    Evaluator evaluator = new Evaluator(context);
    Compared compared = Compared.of(query, chain, evaluator);
    Entry.Comparison comparison = compared.comparison();
    int[] ends = evaluator.ends(compared.quantity(), truthValued && comparison == null);
    if (ends.length > 1) {
      return new Entry.Deferred("its value is a range");
    }
    int node = ends[0];
    boolean numerical =
        context.errorBound() != 0 && !Infinities.isInfinite(node) && circuit.isConstant(node);
    if (numerical && model.options().exact()) {
      throw PointReader.notExact();
    }
    if (comparison != null
        && !Infinities.isInfinite(node)
        && circuit.isConstant(node)
        && Decision.isOpen(circuit.constantAt(node), comparison.threshold())) {
      return new Entry.Deferred(TOO_CLOSE);
    }
    if (numerical) {
      return approximation(context, node, truthValued, comparison);
    }
    if (comparison != null && Infinities.isInfinite(node)) {
      return new Entry.Fixed(
          new Value.Truth(comparison.relation().holds(node == Infinities.POSITIVE ? 1 : -1)));
    }
    if (Infinities.isInfinite(node) || (truthValued && comparison == null)) {
      return new Entry.Fixed(Value.of(circuit, node, truthValued));
    }

    if (model.options().exact() && !circuit.isExact(node)) {
      throw PointReader.notExact();
    }
    Entry.Finding finding = derivation.finding(circuit, node, comparison);
    if (!(finding instanceof Entry.Solved solved)) {
      if (model.options().exact()) {
        throw PointReader.notExact();
      }
      return finding;
    }
    Program program = solved.form().program();
    if (program.error() > Accuracy.WORST
        || (rounding == Rounding.DOUBLE
            && mayRefine()
            && context.mayCancel()
            && program.error() < FEW_ROUNDINGS)) {
      throw new TooClose();
    }
    return new Entry.Solved(smallest(solved.form(), derivation), comparison);
  }

  /** The outcome of a numerical method, which is a value and no formula. */
  private Entry.Finding approximation(
      Context context, int node, boolean truthValued, Entry.@Nullable Comparison comparison) {
    Circuit circuit = context.circuit();
    return new Entry.Fixed(
        comparison == null
            ? Value.of(circuit, node, truthValued)
            : new Value.Truth(
                comparison
                    .relation()
                    .holds(context.compare(node, circuit.constant(comparison.threshold())))),
        context.errorBound());
  }

  /**
   * A reduced fraction where that is smaller, unless fragments or another backend were asked for.
   */
  private ClosedForm smallest(ClosedForm form, FragmentedSolver.Derivation derivation) {
    if (!reduces || !derivation.isPlain() || form.operations() == 0) {
      return form;
    }
    monitor.phase("reducing the formula");
    Optional<Program> fraction =
        Reconstruction.smaller(form.program(), model.options().threads(), monitor);
    return fraction.isPresent()
        ? form.shownAs(EquationWriter.system(fraction.get(), new Naming()))
        : form;
  }
}
