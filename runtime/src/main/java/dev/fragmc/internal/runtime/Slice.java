package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.NumericSolving;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.core.Core;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A document along a line on which one parameter varies. If a transition vanishes all along it, as
 * at r=0, the saved formulae need not hold there, and others are derived from the saved chain. That
 * also gives a formula whose constants are rounded less.
 */
public final class Slice {
  private static final Entry.Finding AT_EACH_POINT =
      new Entry.Deferred("on this line it must be computed at each point");

  private final Document document;
  private final Circuit exact;
  private final int[] arguments;
  private final Circuit target;
  private final Substitution substitution = this::images;

  /** The line along {@code variable}, on which the other parameters are as in {@code fixed}. */
  public Slice(Document document, Point fixed, int variable, Rounding rounding) {
    this.document = document;
    exact = new Circuit(document.parameters(), false);
    target = new Circuit(document.parameters(), rounding);
    arguments = exact.parameterNodes();
    for (int i = 0; i < arguments.length; i++) {
      if (i != variable && fixed.text(i) != null) {
        arguments[i] = exact.constant(fixed.exact()[i]);
      }
    }
  }

  /** Any other part of the parameters' space, on which each is an output of {@code images}. */
  public Slice(Document document, Program images, Rounding rounding) {
    this.document = document;
    exact = new Circuit(document.parameters(), false);
    target = new Circuit(document.parameters(), rounding);
    arguments = images.copyTo(exact);
  }

  private int[] images(int[] nodes) {
    return new Program(exact, new Program(document.circuit(), nodes).instantiate(exact, arguments))
        .copyTo(target);
  }

  /** Whether a transition vanishes all along the line. */
  public boolean losesTransition() {
    try {
      return remaining().size() < document.requirements().size();
    } catch (ArithmeticException outsideTheRegion) {
      return false;
    }
  }

  /**
   * A document whose one entry is the number that {@code quantity} asks for, with a formula that
   * holds on the line. It is empty if no chain was saved.
   *
   * @throws TooClose if the rounding is too coarse
   */
  public Optional<Document> rederived(Entry quantity, Monitor monitor) {
    return derived(quantity, ProblemSolver.direct(monitor), List.of(), monitor);
  }

  /** As {@link #rederived}, but the problems that vary along the line are left as numeric cores. */
  public Optional<Document> cored(Entry quantity, Numerics numerics, Monitor monitor) {
    CoreKeeper keeper = new CoreKeeper(numerics, monitor);
    return derived(quantity, keeper, keeper.stages, monitor);
  }

  /** As {@link #rederived}, but the number is left to be solved at each point. */
  public Optional<Document> pointwise(Entry quantity) {
    LabelledChain whole = document.chain();
    if (whole == null || quantity.query() == null) {
      return Optional.empty();
    }
    Query query =
        losesTransition() ? Queries.withoutPrecomputed(quantity.query()) : quantity.query();
    List<Requirement> remaining = remaining();
    LabelledChain model = labelled(whole, query);
    Entry entry =
        new Entry(quantity.name(), quantity.property(), false, AT_EACH_POINT, query, List.of());
    return Optional.of(
        new Document(document.size(), model.circuit(), remaining, model, List.of(entry)));
  }

  private LabelledChain labelled(LabelledChain whole, Query query) {
    return new Remainder(whole, target, substitution.of(whole.chain().matrix().weights()))
        .labelledFor(query, substitution, substitution);
  }

  /** The {@code stages} are those that the solver will have kept. */
  private Optional<Document> derived(
      Entry quantity, ProblemSolver solver, List<CoredForm.Stage> stages, Monitor monitor) {
    LabelledChain whole = document.chain();
    if (whole == null || quantity.query() == null) {
      return Optional.empty();
    }
    List<Requirement> remaining = remaining();
    Query query = Queries.withoutPrecomputed(quantity.query());
    LabelledChain model = labelled(whole, query);
    Entry entry =
        new Entry(
            quantity.name(),
            quantity.property(),
            quantity.truthValued(),
            formula(model, query, quantity.truthValued(), solver, stages, monitor),
            query,
            List.of());
    return Optional.of(
        new Document(document.size(), model.circuit(), remaining, model, List.of(entry)));
  }

  /** The requirements that do not vanish. */
  private List<Requirement> remaining() {
    List<Requirement> remaining = new ArrayList<>();
    List<Requirement> all = document.requirements();
    int[] nodes = substitution.of(all.stream().mapToInt(Requirement::node).toArray());
    for (int i = 0; i < nodes.length; i++) {
      Requirement original = all.get(i);
      if (nodes[i] != Circuit.ZERO || original.kind() == Requirement.Kind.SUM) {
        remaining.add(
            new Requirement(original.kind(), nodes[i], original.origin(), original.line()));
      }
    }
    return remaining;
  }

  private static Entry.Finding formula(
      LabelledChain model,
      Query query,
      boolean truthValued,
      ProblemSolver solver,
      List<CoredForm.Stage> stages,
      Monitor monitor) {
    LabelledChain copy = model.inCopy();
    Context context = new Context(copy, solver, monitor);
    try {
      int node = Workers.onDeepStack(() -> new Evaluator(context).initially(query, truthValued));
      Circuit circuit = copy.circuit();
      if (truthValued || Infinities.isInfinite(node)) {
        return new Entry.Fixed(Value.of(circuit, node, truthValued));
      }
      return stages.isEmpty()
          ? new Entry.Solved(new ClosedForm(new Program(circuit, node), new Naming()), null)
          : new Entry.Cored(
              new CoredForm(circuit, circuit.declaredParameters(), node, stages, new Naming()),
              null,
              Budget.TOO_COSTLY);
    } catch (PointNeeded e) {
      return AT_EACH_POINT;
    }
  }

  /** Keeps each problem that has a parameter as a core, and solves the others. */
  private static final class CoreKeeper implements ProblemSolver {
    private final List<CoredForm.Stage> stages = new ArrayList<>();
    private final Numerics numerics;
    private final Monitor monitor;

    CoreKeeper(Numerics numerics, Monitor monitor) {
      this.numerics = numerics;
      this.monitor = monitor;
    }

    @Override
    public boolean takesAnySize() {
      return true;
    }

    @Override
    public int solve(Problem problem) {
      return keep(problem).orElseGet(() -> ProblemSolver.direct(monitor).solve(problem));
    }

    @Override
    public OptionalInt average(Problem recurrent) {
      return keep(recurrent);
    }

    private OptionalInt keep(Problem problem) {
      if (problem.isConstant()) {
        Optional<int[]> numbers =
            Budget.DEFAULT.isExceededBy(problem, monitor)
                ? NumericSolving.ofConstant(problem, 1, numerics, monitor)
                : Optional.empty();
        return numbers.isPresent() ? OptionalInt.of(numbers.get()[0]) : OptionalInt.empty();
      }
      int node = problem.circuit().unknown("core" + (stages.size() + 1));
      stages.add(new CoredForm.Stage(Core.of(problem), new int[] {problem.circuit().left(node)}));
      return OptionalInt.of(node);
    }
  }
}
