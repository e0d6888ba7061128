package dev.fragmc.internal.analysis.region;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Exits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a number may differ from the limit of its formula: on faces of the valid region,
 * where a transition vanishes. An until, a reward or a long-run average jumps only if a set of
 * states is then never left. Of other kinds, any such face is suspect. Not thread-safe.
 */
final class Jumps {
  /** Covers the rounding of a running sum of probabilities. */
  private static final double SLACK = 1e-9;

  private final Subject subject;
  private final Program program;
  private final Intervals intervals;
  private final Intervals columns;
  private final BitSet neverNegative = new BitSet();
  private final int[] steps;

  /** For each measure, the states that must be left; null if the property is of another kind. */
  private final @Nullable List<BitSet> undecided;

  private final BitSet nonZero = new BitSet();

  /** For a subject with a chain, which is continuous wherever {@code query} is, if there is one. */
  Jumps(Subject subject, @Nullable Query query) {
    this.subject = subject;
    LabelledChain chain = requireNonNull(subject.document().chain());
    BitSet nodes = States.of(chain.chain().matrix().weights());
    weights().forEach(nodes::set);
    program = new Program(chain.circuit(), nodes.stream().toArray());
    steps = new int[nodes.length()];
    for (int k = 0; k < program.outputCount(); k++) {
      steps[program.origin(program.output(k))] = program.output(k);
      neverNegative.set(program.output(k));
    }
    intervals = new Intervals(program);
    columns = new Intervals(subject.columns());
    List<BitSet> sets = new ArrayList<>();
    undecided = query != null && isPlain(query, chain, sets) ? sets : null;
  }

  private IntStream weights() {
    return subject.document().requirements().stream()
        .filter(requirement -> requirement.kind() != Requirement.Kind.SUM)
        .mapToInt(Requirement::node);
  }

  private static boolean isPlain(Query query, LabelledChain chain, List<BitSet> sets) {
    if (query instanceof Query.Apply apply) {
      return apply.operator().isRational()
          && apply.operands().stream().allMatch(operand -> isPlain(operand, chain, sets));
    }
    BitSet states = Exits.undecided(chain, query);
    if (states != null) {
      return !isInfinite(query, chain, states) && sets.add(states);
    }
    // Within some steps, a value is a polynomial in the weights.
    return query instanceof Query.Atom
        || (query instanceof Query.Measure measure
            && !chain.chain().isContinuous()
            && measure.operands().stream().allMatch(Query.Atom.class::isInstance)
            && (measure.kind() == Query.Kind.NEXT || !measure.bounds().isEmpty())
            && measure.bounds().stream()
                .allMatch(bound -> bound.rewards() == null && bound.high() != null));
  }

  /** Such a reward may be finite on any face, and a quotient by it then jumps from 0. */
  private static boolean isInfinite(Query query, LabelledChain model, BitSet undecided) {
    if (!(query instanceof Query.Measure measure && measure.kind() == Query.Kind.REWARD_UNTIL)) {
      return false;
    }
    BitSet missed = model.chain().matrix().reachable(model.initial(), undecided);
    missed.andNot(undecided);
    return missed.stream().anyMatch(state -> goalOf(measure, model).at(state) != Circuit.ONE);
  }

  private static Column goalOf(Query.Measure reward, LabelledChain model) {
    return model.columns().get(((Query.Atom) reward.operands().get(1)).column());
  }

  /** Whether the number may jump somewhere in a box. */
  boolean mayJump(Box box) {
    return suspect(box, new BitSet()) >= 0;
  }

  /**
   * A function at whose zeros in a box the number may jump, apart from the zeros of those that were
   * {@code named} before. It is added to those.
   */
  Optional<Program> next(Box box, BitSet named) {
    int step = suspect(box, named);
    if (step < 0) {
      return Optional.empty();
    }
    // A product is 0 only where a factor is, and a sum of weights only where its first term is.
    while (program.isOperation(step) && (!program.op(step).isAdditive() || isSumOfWeights(step))) {
      step = nonZero.get(program.left(step)) ? program.right(step) : program.left(step);
    }
    named.set(step);
    return Optional.of(new Program(subject.document().circuit(), program.origin(step)));
  }

  private boolean isSumOfWeights(int step) {
    return program.op(step) == Op.ADD
        && intervals.step(program.left(step)).low() >= 0
        && intervals.step(program.right(step)).low() >= 0;
  }

  /** The step of a weight that matters and may vanish, or -1. */
  private int suspect(Box box, BitSet named) {
    intervals.evaluate(box::enclosure, neverNegative);
    for (int step = 0; step < program.size(); step++) {
      nonZero.set(
          step, named.get(step) || !intervals.step(step).containsZero() || isNonZeroByForm(step));
    }
    int any =
        weights().map(node -> steps[node]).filter(s -> !nonZero.get(s)).findFirst().orElse(-1);
    if (any < 0 || undecided == null) {
      return any;
    }
    // A reward with a pole may be multiplied by the weight that vanishes.
    columns.evaluate(box);
    return !columns.isSmooth()
        ? any
        : undecided.stream().mapToInt(this::lastWayOut).filter(s -> s >= 0).findFirst().orElse(-1);
  }

  private boolean isNonZeroByForm(int step) {
    if (!program.isOperation(step)) {
      return false;
    }
    boolean left = nonZero.get(program.left(step));
    boolean right = nonZero.get(program.right(step));
    return switch (program.op(step)) {
      case MULTIPLY -> left && right;
      case DIVIDE -> left;
      case ADD, SUBTRACT -> (left || right) && isSumOfWeights(step);
    };
  }

  /** The step of a weight out of the largest set that may never be left, or -1 if there is none. */
  private int lastWayOut(BitSet states) {
    Chain chain = requireNonNull(subject.document().chain()).chain();
    Matrix before = chain.predecessors();
    BitSet trapped = (BitSet) states.clone();
    double[] staying = new double[chain.states()];
    for (int e = 0; e < before.entries(); e++) {
      staying[before.target(e)] += greatest(before.weight(e));
    }
    IntArrayList left =
        new IntArrayList(States.complement(states, chain.states()).stream().toArray());
    while (!left.isEmpty()) {
      int state = left.popInt();
      for (int e = before.start(state); e < before.end(state); e++) {
        int source = before.target(e);
        staying[source] -= greatest(before.weight(e));
        boolean leaves =
            nonZero.get(steps[before.weight(e)])
                || (!chain.isContinuous() && staying[source] < 1 - SLACK);
        if (leaves && trapped.get(source)) {
          trapped.clear(source);
          left.push(source);
        }
      }
    }
    Matrix after = chain.matrix();
    return trapped.stream()
        .flatMap(state -> IntStream.range(after.start(state), after.end(state)))
        .filter(e -> !trapped.get(after.target(e)))
        .map(e -> steps[after.weight(e)])
        .findFirst()
        .orElse(-1);
  }

  private double greatest(int probability) {
    return Math.min(1, intervals.step(steps[probability]).high());
  }
}
