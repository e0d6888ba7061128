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
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A document along a line on which one parameter varies. If a transition vanishes all along it, as
 * at r=0, the saved formulae need not hold there, and others are derived from the saved chain. That
 * also gives a formula whose constants are rounded less.
 */
public final class Slice {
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
    LabelledChain whole = document.chain();
    if (whole == null || quantity.query() == null) {
      return Optional.empty();
    }
    List<Requirement> remaining = remaining();
    Query query = Queries.withoutPrecomputed(quantity.query());
    LabelledChain model =
        new Remainder(whole, target, substitution.of(whole.chain().matrix().weights()))
            .labelledFor(query, substitution, substitution);
    Entry entry =
        new Entry(
            quantity.name(),
            quantity.property(),
            false,
            formula(model, query, monitor),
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

  private static Entry.Finding formula(LabelledChain model, Query query, Monitor monitor) {
    LabelledChain copy = model.inCopy();
    Context context = new Context(copy, ProblemSolver.direct(monitor), monitor);
    try {
      int node = Workers.onDeepStack(() -> new Evaluator(context).initially(query, false));
      return Infinities.isInfinite(node)
          ? new Entry.Fixed(Value.of(copy.circuit(), node, false))
          : new Entry.Solved(new ClosedForm(new Program(copy.circuit(), node), new Naming()), null);
    } catch (PointNeeded e) {
      return new Entry.Deferred("on this line it must be computed at each point");
    }
  }
}
