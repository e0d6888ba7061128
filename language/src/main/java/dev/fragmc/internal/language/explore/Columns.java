package dev.fragmc.internal.language.explore;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.markov.States;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Evaluates what properties observe in every state of a state space. */
public final class Columns {
  private Columns() {}

  public static Column of(Observable observable, StateSpace space) {
    if (observable instanceof Observable.Expression expression) {
      try {
        return of(expression.term(), space);
      } catch (FragmcException somewhere) {
        return partial(expression.term(), space, somewhere);
      }
    }
    if (observable instanceof Observable.Earnings earnings) {
      return new Column.Table(
          inEachState(space, new RewardReader(space.model(), earnings)::reward));
    }
    return switch ((Observable.Builtin) observable) {
      case INITIAL -> new Column.Subset(States.all(space.initialCount()));
      case DEADLOCK -> new Column.Subset(space.deadlocks());
      case RANK -> ranks(space);
    };
  }

  private static Column of(Term term, StateSpace space) {
    CompiledModel model = space.model();
    long[] state = space.state(0);
    NodeBuilder builder = new NodeBuilder(model.circuit(), model.layout(), state);
    if (!term.readsState()) {
      return new Column.Uniform(builder.node(term));
    }
    if (term.type() == Type.BOOL) {
      Code code = model.compile(term);
      BitSet members = new BitSet();
      for (int s = 0; s < space.states().size(); s++) {
        if (code.run(space.states().read(s, state)) != 0) {
          members.set(s);
        }
      }
      return new Column.Subset(members);
    }
    return new Column.Table(nodes(term, space, NodeBuilder::node));
  }

  /** A term such as 1/s is no fault of the property unless it is needed where it has no value. */
  private static Column partial(Term term, StateSpace space, FragmcException fault) {
    if (fault.kind() != FragmcException.Kind.INPUT) {
      throw fault;
    }
    return new Column.Table(
        nodes(term, space, Columns::nodeOrUndefined), Failures.firstLine(fault));
  }

  private static int nodeOrUndefined(NodeBuilder builder, Term term) {
    try {
      return builder.node(term);
    } catch (FragmcException e) {
      return Column.UNDEFINED;
    }
  }

  private static int[] nodes(
      Term term, StateSpace space, ToIntBiFunction<NodeBuilder, Term> nodeOf) {
    CompiledModel model = space.model();
    StateMemo<Integer> memo = new StateMemo<>(model.layout(), term.variables());
    return inEachState(
        space,
        state -> {
          Integer known = memo.get(state);
          return known != null
              ? known
              : memo.put(
                  state,
                  nodeOf.applyAsInt(new NodeBuilder(model.circuit(), model.layout(), state), term));
        });
  }

  private static int[] inEachState(StateSpace space, ToIntFunction<long[]> nodeOf) {
    int[] nodes = new int[space.states().size()];
    long[] state = space.state(0);
    for (int s = 0; s < nodes.length; s++) {
      nodes[s] = nodeOf.applyAsInt(space.states().read(s, state));
    }
    return nodes;
  }

  private static Column ranks(StateSpace space) {
    StateLayout layout = space.model().layout();
    int[] order = IntStream.range(0, space.states().size()).toArray();
    long[] first = space.state(0);
    long[] second = space.state(0);
    IntArrays.quickSort(
        order,
        (a, b) -> {
          space.states().read(a, first);
          space.states().read(b, second);
          int comparison = 0;
          for (int v = 0; comparison == 0 && v < layout.variables().size(); v++) {
            comparison = Long.compare(layout.value(first, v), layout.value(second, v));
          }
          return comparison;
        });
    int[] nodes = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      nodes[order[rank]] = space.model().circuit().constant(Rational.of(rank));
    }
    return new Column.Table(nodes);
  }
}
