package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether an unbounded until, a reward until a goal or a long-run average is continuous at a
 * boundary point. It is if the transitions that remain still lead every undecided state to a
 * decided one: the linear system is then regular, so its solution is the same rational function as
 * inside the region. Not thread-safe.
 */
public final class Exits {
  private final Matrix predecessors;
  private final BitSet undecided;
  private final int[] decided;
  private final Enclosures weights;

  /** For each entry of {@link #predecessors}, its output among the {@link #weights}. */
  private final int[] outputs;

  private Exits(LabelledChain model, BitSet undecided) {
    this.undecided = undecided;
    decided = States.complement(undecided, model.states()).stream().toArray();
    predecessors = model.chain().predecessors();
    IntArrayList nodes = new IntArrayList();
    Substitution numbering =
        distinct -> {
          nodes.addElements(0, distinct);
          return IntStream.range(0, distinct.length).toArray();
        };
    outputs = numbering.of(predecessors.weights());
    weights = new Enclosures(new Program(model.circuit(), nodes.toIntArray()));
  }

  /**
   * The exits of the number that an entry gives or compares, or null if it is not of a plain kind.
   */
  static @Nullable Exits of(Document document, Entry entry) {
    LabelledChain chain = document.chain();
    Query quantity = entry.query();
    // Under a condition such as p+q=1, a formula need not be the solution of the system as it is.
    if (chain == null
        || quantity == null
        || document.requirements().stream().anyMatch(one -> one.kind() == Requirement.Kind.SUM)) {
      return null;
    }
    if (entry.comparison() != null && quantity instanceof Query.Apply apply) {
      quantity = Compared.quantityOf(apply, chain);
    }
    BitSet undecided = undecided(chain, quantity);
    return undecided == null ? null : new Exits(chain, undecided);
  }

  /** The states that must be left for a query to be continuous, or null if it is not plain. */
  public static @Nullable BitSet undecided(LabelledChain model, Query query) {
    if (!(query instanceof Query.Measure measure) || !measure.bounds().isEmpty()) {
      return null;
    }
    if (measure.kind() == Query.Kind.STEADY || measure.kind() == Query.Kind.REWARD_RATE) {
      return measure.operands().get(0) instanceof Query.Atom ? ofLongRun(model) : null;
    }
    List<Query> operands = measure.operands();
    BitSet stay =
        switch (measure.kind()) {
          case UNTIL, NOT_UNTIL -> members(model, operands.get(0));
          case REWARD_UNTIL ->
              operands.get(0) instanceof Query.Atom ? States.all(model.states()) : null;
          default -> null;
        };
    BitSet goal = members(model, operands.get(operands.size() - 1));
    return stay == null || goal == null ? null : open(model.chain(), stay, goal, model.initial());
  }

  private static BitSet open(Chain chain, BitSet stay, BitSet goal, BitSet starts) {
    BitSet open = States.minus(chain.canReach(goal, stay), goal);
    return States.both(chain.matrix().reachable(starts, open), open);
  }

  /** No bottom component falls apart while all states reach the first state of one. */
  private static BitSet ofLongRun(LabelledChain model) {
    SparsePattern pattern = model.chain().matrix().pattern();
    Components components = new Components(pattern);
    BitSet firsts = new BitSet();
    components.bottom(pattern).stream()
        .forEach(index -> firsts.set(components.sortedMembers(index)[0]));
    return open(model.chain(), States.all(model.states()), firsts, States.all(model.states()));
  }

  private static @Nullable BitSet members(LabelledChain model, Query query) {
    Column column = query instanceof Query.Atom atom ? model.columns().get(atom.column()) : null;
    if (column instanceof Column.Uniform uniform && uniform.node() == Circuit.ONE) {
      return States.all(model.states());
    }
    return column instanceof Column.Subset subset ? subset.members() : null;
  }

  /** Whether weights that are proved positive at the point lead out of every undecided state. */
  boolean areOpenAt(Point point) {
    weights.evaluate(point.doubles());
    BitSet trapped = (BitSet) undecided.clone();
    IntArrayList pending = new IntArrayList(decided);
    while (!pending.isEmpty()) {
      int state = pending.popInt();
      for (int e = predecessors.start(state); e < predecessors.end(state); e++) {
        int source = predecessors.target(e);
        if (trapped.get(source) && weights.output(outputs[e]).low() > 0) {
          trapped.clear(source);
          pending.push(source);
        }
      }
    }
    return trapped.isEmpty();
  }
}
