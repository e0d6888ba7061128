package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Guard;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.query.Operator;
import java.util.IdentityHashMap;
import java.util.function.Consumer;

/**
 * Enumerates the initial states. For {@code init ... endinit} it backtracks over the variables, and
 * drops a partial state as soon as the predicate is false whatever the rest may be.
 */
final class InitialStates {
  private final StateLayout layout;
  private final CodeCompiler compiler;
  private final IdentityHashMap<Term, Integer> variablesNeeded = new IdentityHashMap<>();

  private InitialStates(CodeCompiler compiler) {
    this.compiler = compiler;
    layout = compiler.layout();
  }

  /** Hands each initial state to {@code sink}, which must copy what it keeps. */
  static void enumerate(
      CommandModel model, CodeCompiler compiler, Monitor monitor, Consumer<long[]> sink) {
    StateLayout layout = compiler.layout();
    long[] state = new long[layout.words()];
    Term predicate = model.initial();
    if (predicate == null) {
      for (int v = 0; v < layout.variables().size(); v++) {
        layout.field(v).write(state, 0, layout.variables().get(v).start());
      }
      sink.accept(state);
    } else if (new InitialStates(compiler).search(predicate, state, monitor, sink) == 0) {
      throw model.place().error("no state satisfies the condition on initial states");
    }
  }

  private long search(Term predicate, long[] state, Monitor monitor, Consumer<long[]> sink) {
    int count = layout.variables().size();
    long[] low = layout.variables().stream().mapToLong(TypedModel.Variable::low).toArray();
    long[] high = layout.variables().stream().mapToLong(TypedModel.Variable::high).toArray();
    Guard.conjuncts(predicate).forEach(conjunct -> narrow(conjunct, low, high));
    long[] next = low.clone();
    long found = 0;
    int assigned = 0;
    for (long tried = 0; assigned >= 0; tried++) {
      if (tried % (1 << 16) == 0) {
        monitor.check();
      }
      if (assigned == count) {
        if (!isSurely(false, predicate, count, state)) {
          sink.accept(state);
          found++;
        }
        assigned--;
      } else if (next[assigned] > high[assigned]) {
        next[assigned] = low[assigned];
        assigned--;
      } else {
        layout.field(assigned).write(state, 0, next[assigned]++);
        assigned += isSurely(false, predicate, assigned + 1, state) ? 0 : 1;
      }
    }
    return found;
  }

  private static void narrow(Term conjunct, long[] low, long[] high) {
    for (int side = 0;
        side < 2 && conjunct instanceof Term.Call call && call.operator().isRelation();
        side++) {
      if (call.operands().get(side) instanceof Term.Read read
          && call.operands().get(1 - side) instanceof Term.Value value
          && value.type() == Type.INT) {
        Operator relation = side == 0 ? call.operator() : call.operator().mirrored();
        long bound = value.constant().value().numerator().longValue();
        int v = read.variable();
        low[v] = relation.holds(-1) ? low[v] : Math.max(low[v], bound);
        high[v] = relation.holds(1) ? high[v] : Math.min(high[v], bound);
      }
    }
  }

  /** Whether a term has the given truth value already, with only the first variables assigned. */
  private boolean isSurely(boolean truth, Term term, int assigned, long[] state) {
    if (variablesNeeded.computeIfAbsent(term, key -> term.variables().length()) <= assigned) {
      try {
        return (compiler.compile(term).run(state) != 0) == truth;
      } catch (NoValue e) {
        // Another operand, not yet decided, may keep this one from mattering.
        if (assigned == layout.variables().size()) {
          throw e.error(layout.describe(state));
        }
        return false;
      }
    }
    if (!(term instanceof Term.Call call)) {
      return false;
    }
    if (call.operator() == Operator.NOT) {
      return isSurely(!truth, call.operands().get(0), assigned, state);
    }
    if (call.operator() != Operator.AND && call.operator() != Operator.OR) {
      return false;
    }
    boolean oneSuffices = truth == (call.operator() == Operator.OR);
    for (Term operand : call.operands()) {
      if (isSurely(truth, operand, assigned, state) == oneSuffices) {
        return oneSuffices;
      }
    }
    return !oneSuffices;
  }
}
