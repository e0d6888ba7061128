package dev.fragmc.internal.analysis.region;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.subject.Subjects;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Slice;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A subject's formulae in the free parameters of a placement. Each is made when first needed. */
final class Forms {
  private final Subject subject;
  private final Placement placement;
  private final Numerics numerics;
  private final Monitor monitor;
  private final Entry.Finding finding;
  private final boolean derived;
  private @Nullable Jumps jumps;

  Forms(Subject subject, Placement placement, Numerics numerics, Monitor monitor) {
    this.subject = subject;
    this.placement = placement;
    this.numerics = numerics;
    this.monitor = monitor;
    Entry.Finding saved = subject.number().finding();
    derived =
        saved instanceof Entry.Deferred
            || (placement.losesTransition() && !subject.document().requirements().isEmpty());
    finding = derived ? derivedFrom(saved) : saved;
  }

  private Entry.Finding derivedFrom(Entry.Finding saved) {
    try {
      Optional<Entry.Finding> closed =
          saved instanceof Entry.Cored
              ? Optional.empty()
              : derive(slice -> slice.rederived(subject.number(), monitor));
      return closed
          .or(this::cored)
          .orElse(
              saved instanceof Entry.Deferred
                  ? saved
                  : new Entry.Deferred("a transition vanishes, and the rest has no formula"));
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.UNDEFINED) {
        throw e;
      }
      return new Entry.Failed(e);
    }
  }

  /** Why the number has no value at any graph-preserving point, if that is so. */
  Optional<FragmcException> whyUndefined() {
    return finding instanceof Entry.Failed failed
        ? Optional.of(failed.failure())
        : Optional.empty();
  }

  /** What any value lies within, by its kind. */
  Enclosure range() {
    return subject.range(placement.hull());
  }

  /** Whether there is a formula, of a finite number. */
  boolean hasFormula() {
    return whyPointwise().isEmpty() && whyUndefined().isEmpty() && infinity() == 0;
  }

  /** Whether a division in the property or its rewards may be by 0 somewhere. */
  boolean mayHavePole() {
    Query query = subject.number().query();
    List<Query> parts = new ArrayList<>();
    if (query != null) {
      Queries.visit(query, parts::add);
    }
    Intervals columns = new Intervals(subject.columns());
    columns.evaluate(placement.hull());
    return !columns.isSmooth()
        || parts.stream()
            .anyMatch(
                part ->
                    part instanceof Query.Apply apply && apply.operator() == Operator.RECIPROCAL);
  }

  private Optional<Entry.Finding> cored() {
    return derive(slice -> slice.cored(subject.number(), numerics, monitor));
  }

  private Optional<Entry.Finding> derive(Function<Slice, Optional<Document>> way) {
    return sliced(way)
        .map(document -> document.entries().get(0).finding())
        .filter(found -> !(found instanceof Entry.Deferred));
  }

  private Optional<Document> sliced(Function<Slice, Optional<Document>> way) {
    return Rounding.DOUBLE.escalate(
        rounding -> way.apply(new Slice(subject.document(), placement.images(), rounding)));
  }

  Subject subject() {
    return subject;
  }

  /** The ranges of all parameters. */
  Box hull() {
    return placement.hull();
  }

  /** Whether, somewhere in a box, the number may not be the limit of its formula. */
  boolean mayJump(Box box) {
    return touchesBoundary() && jumps().map(found -> found.mayJump(box)).orElse(true);
  }

  /** Why there is no formula, if the number must be solved at each point. */
  Optional<String> whyPointwise() {
    return finding instanceof Entry.Deferred deferred
        ? Optional.of(deferred.reason())
        : Optional.empty();
  }

  /** The number if it is infinite at all graph-preserving points, and else 0. */
  double infinity() {
    return finding instanceof Entry.Fixed fixed
            && fixed.value() instanceof Value.Real real
            && Double.isInfinite(real.number())
        ? real.number()
        : 0;
  }

  /**
   * A formula, with the steps of it that are walls.
   *
   * @param walled steps of the formula that are at least 0 at all valid points
   */
  record Walled(CoredForm form, BitSet walled) {}

  /** The formula, negated or not; it is 0 if there is none. */
  Walled own(boolean negated) {
    try {
      return placed(negated);
    } catch (ArithmeticException | TooClose e) {
      throw Failures.undefined(
          "the property has no value: it divides by zero where " + placement.describe());
    }
  }

  private Walled placed(boolean negated) {
    CoredForm cored = finding instanceof Entry.Cored found ? found.form() : null;
    List<String> parameters = subject.document().parameters();
    Circuit circuit = new Circuit(cored == null ? parameters : cored.names(), Rounding.FINE);
    BitSet walls = States.of(placement.walls().copyTo(circuit));
    int[] arguments = circuit.parameterNodes();
    if (!derived) {
      System.arraycopy(placement.images().copyTo(circuit), 0, arguments, 0, parameters.size());
    }
    List<CoredForm.Stage> stages = new ArrayList<>();
    int node = Circuit.ZERO;
    if (cored != null) {
      for (CoredForm.Stage stage : cored.stages()) {
        int[] labels = cored.labels(stages.size()).instantiate(circuit, arguments);
        stages.add(new CoredForm.Stage(stage.core().withLabels(labels), stage.unknowns()));
      }
      node = cored.formula().instantiate(circuit, arguments)[0];
    } else if (finding instanceof Entry.Solved solved) {
      node = solved.form().program().instantiate(circuit, arguments)[0];
    } else if (finding instanceof Entry.Fixed fixed && infinity() == 0) {
      node = circuit.constant(constantOf(fixed));
    }
    node = negated ? circuit.subtract(Circuit.ZERO, node) : node;
    CoredForm form = new CoredForm(circuit, parameters.size(), node, stages, new Naming());
    placement.require(form.usedParameters());
    BitSet walled = new BitSet();
    for (int step = 0; step < form.formula().size(); step++) {
      walled.set(step, walls.get(form.formula().origin(step)));
    }
    return new Walled(form, walled);
  }

  private static Constant constantOf(Entry.Fixed fixed) {
    if (fixed.value() instanceof Value.Range || Double.isNaN(fixed.errorBound())) {
      throw Failures.unsupported(
          "it is " + fixed.value().text() + ", which is not one number with a proved error");
    }
    return (fixed.value() instanceof Value.Precise precise
            ? precise.number()
            : Constant.of(Rational.ofBinary(fixed.value().toDouble())))
        .widened(fixed.errorBound());
  }

  /** The same number with each problem of the chain as a core, in the model's own weights. */
  Optional<CoredForm> onChain() {
    return (derived && finding instanceof Entry.Cored ? Optional.of(finding) : cored())
        .filter(Entry.Cored.class::isInstance)
        .map(found -> ((Entry.Cored) found).form());
  }

  /** The transitions of the chain, or 0 if there is none. */
  int transitions() {
    LabelledChain chain = subject.document().chain();
    return chain == null ? 0 : chain.chain().matrix().entries();
  }

  /** Whether the region may hold boundary points that only the chain can tell of. */
  boolean touchesBoundary() {
    return placement.touchesBoundary()
        && !subject.document().requirements().isEmpty()
        && whyPointwise().isEmpty();
  }

  /** Where the number may jump; empty if no chain was saved. */
  Optional<Jumps> jumps() {
    if (jumps == null) {
      jumps =
          sliced(slice -> slice.pointwise(subject.number()))
              .map(slice -> new Subject(slice, slice.entries().get(0)))
              .map(there -> new Jumps(there, continuous(there)))
              .orElse(null);
    }
    return Optional.ofNullable(jumps);
  }

  /** The query that is continuous wherever the number is, or null if there is none. */
  private @Nullable Query continuous(Subject there) {
    Query query = Queries.withoutPrecomputed(requireNonNull(there.number().query()));
    if (!subject.number().truthValued()) {
      return hasFormula() ? query : null;
    }
    // A probability that is exactly 0 or 1 inside stays that wherever it is continuous.
    return query instanceof Query.Apply apply
            && Subjects.isQualitative(requireNonNull(there.document().chain()), apply)
            && finding instanceof Entry.Fixed fixed
            && fixed.value().equals(new Value.Truth(apply.operator().holds(0)))
        ? apply.operands().get(0)
        : null;
  }
}
