package dev.fragmc.internal.language.typed;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;

/** Puts terms in the place of variables, and folds what that makes known. */
public final class Replacement {
  private final Function<Term.Read, Term> values;
  private final IdentityHashMap<Term, Term> done = new IdentityHashMap<>(4);

  private Replacement(Function<Term.Read, Term> values) {
    this.values = values;
  }

  public static Term apply(Term term, Function<Term.Read, Term> values) {
    return new Replacement(values).in(term);
  }

  /** A term in which nothing changes stays the same object, and so shares its compiled code. */
  @SuppressWarnings("ReferenceEquality")
  private Term in(Term term) {
    if (term instanceof Term.Read read) {
      return values.apply(read);
    }
    if (!(term instanceof Term.Call call) || !call.readsState()) {
      return term;
    }
    Term result = done.get(call);
    if (result == null) {
      List<Term> operands = new ArrayList<>();
      boolean changed = false;
      for (Term operand : call.operands()) {
        Term replaced = in(operand);
        changed |= replaced != operand;
        operands.add(replaced);
      }
      result = changed ? Calls.of(call.operator(), operands, call.type(), call.place()) : call;
      done.put(call, result);
    }
    return result;
  }
}
