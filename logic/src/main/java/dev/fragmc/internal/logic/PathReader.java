package dev.fragmc.internal.logic;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.ltl.Formulas;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.logic.steps.StepBounded;
import java.util.BitSet;
import java.util.IdentityHashMap;

/** Turns the query of a nested path formula into a formula over sets of states. */
final class PathReader {
  private final Context context;
  private final Evaluator evaluator;
  private final BitSet ahead;
  private final Formulas formulas = new Formulas();
  private final IdentityHashMap<Query, Integer> known = new IdentityHashMap<>();

  /** Its conditions on states are evaluated in all that lie {@code ahead}. */
  PathReader(Context context, Evaluator evaluator, BitSet ahead) {
    this.context = context;
    this.evaluator = evaluator;
    this.ahead = ahead;
  }

  Formulas formulas() {
    return formulas;
  }

  int read(Query query) {
    Integer formula = known.get(query);
    if (formula == null) {
      formula =
          query instanceof Query.Path path
              ? compose(path)
              : formulas.in(evaluator.satisfying(query, ahead));
      known.put(query, formula);
    }
    return formula;
  }

  private int compose(Query.Path path) {
    int first = read(path.operands().get(0));
    int last = read(path.operands().get(path.operands().size() - 1));
    return switch (path.connective()) {
      case NOT -> formulas.not(first);
      case AND -> formulas.and(first, last);
      case OR -> formulas.or(first, last);
      case NEXT -> formulas.next(first);
      case UNTIL -> {
        if (path.bounds().isEmpty()) {
          yield formulas.until(first, last, 0, Formulas.UNBOUNDED);
        }
        StepBounded.Range steps =
            StepBounded.range(context, evaluator.interval(path.bounds().get(0), null), false);
        yield formulas.until(
            first, last, steps.first(), steps.last() < 0 ? Formulas.UNBOUNDED : steps.last());
      }
    };
  }
}
