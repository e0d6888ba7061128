package dev.fragmc.internal.language.explore;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Evaluates what properties observe in every state of a state space. Where that has no value the
 * column says so, which is a fault only of a property that reads it there.
 */
public final class Columns {
  private static final int STATES_PER_CHECK = 256;

  private final StateSpace space;
  private final CompiledModel model;
  private final Monitor monitor;

  public Columns(StateSpace space, Monitor monitor) {
    this.space = space;
    this.monitor = monitor;
    model = space.model();
  }

  public Column of(Observable observable) {
    monitor.check();
    if (observable instanceof Observable.Expression expression) {
      return expression.term().readsState()
          ? varying(expression.term())
          : uniform(expression.term());
    }
    if (observable instanceof Observable.Earnings earnings) {
      return table(model.generator().rewards(earnings));
    }
    if (observable instanceof Observable.StepEarnings earnings) {
      Column.Table means =
          table(model.generator().rewards(new Observable.Earnings(earnings.structure(), true)));
      return new OutcomeReader(space, earnings.structure()).added(means, monitor);
    }
    return switch ((Observable.Builtin) observable) {
      case INITIAL -> new Column.Subset(States.all(space.initialCount()));
      case DEADLOCK -> new Column.Subset(space.deadlocks());
      case RANK -> ranks();
    };
  }

  private Column uniform(Term term) {
    try {
      return new Column.Uniform(model.node(term));
    } catch (NoValue e) {
      int[] nodes = new int[space.states().size()];
      Arrays.fill(nodes, Column.UNDEFINED);
      return new Column.Table(nodes, Failures.firstLine(e.error()));
    }
  }

  private Column varying(Term term) {
    if (term.type() == Type.BOOL) {
      Code code = model.compile(term);
      try {
        return subset(code);
      } catch (NoValue somewhere) {
        return table(state -> code.run(state) != 0 ? Circuit.ONE : Circuit.ZERO);
      }
    }
    StateMemo<Integer> memo = new StateMemo<>(model.layout(), term.variables());
    Function<long[], Integer> node =
        state -> new NodeBuilder(model.circuit(), model.layout(), state).node(term);
    return table(state -> memo.get(state, node));
  }

  private Column subset(Code code) {
    BitSet members = new BitSet();
    long[] state = space.state(0);
    for (int s = 0; s < space.states().size(); s++) {
      if (code.run(read(s, state)) != 0) {
        members.set(s);
      }
    }
    return new Column.Subset(members);
  }

  private Column.Table table(ToIntFunction<long[]> nodeOf) {
    int[] nodes = new int[space.states().size()];
    long[] state = space.state(0);
    FragmcException first = null;
    int undefined = 0;
    for (int s = 0; s < nodes.length; s++) {
      nodes[s] = Column.UNDEFINED;
      try {
        nodes[s] = nodeOf.applyAsInt(read(s, state));
      } catch (NoValue e) {
        first = undefined++ == 0 ? e.error(model.layout().describe(state)) : first;
      } catch (FragmcException e) {
        // A transition reward needs the rates of a state, even if exploration stopped there.
        if (e.kind() != FragmcException.Kind.INPUT) {
          throw e;
        }
        first = undefined++ == 0 ? e : first;
      }
    }
    return new Column.Table(nodes, first == null ? "" : fault(first, undefined));
  }

  /** A column has one text for all its states, and cannot know which a property will read. */
  private static String fault(FragmcException first, int undefined) {
    return Failures.firstLine(first)
        + (undefined == 1
            ? ""
            : "; that is the first of "
                + Words.count(undefined, "state")
                + " with no value, and the property needs at least one of them");
  }

  private long[] read(int index, long[] into) {
    if (index % STATES_PER_CHECK == 0) {
      monitor.check();
    }
    return space.states().read(index, into);
  }

  private Column ranks() {
    StateLayout layout = model.layout();
    int[] order = space.states().sort(IntStream.range(0, space.states().size()).toArray(), layout);
    int[] nodes = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      if (rank % STATES_PER_CHECK == 0) {
        monitor.check();
      }
      nodes[order[rank]] = model.circuit().constant(Rational.of(rank));
    }
    return new Column.Table(nodes);
  }
}
