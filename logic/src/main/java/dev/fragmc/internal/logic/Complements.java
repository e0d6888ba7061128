package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Puts the probability of the opposite event in place of one near 1, where it would be subtracted
 * from 1 or compared with such a number. A rounded 0.999... has lost the digits that matter there.
 */
final class Complements {
  private static final Rational HALF = Rational.of(1, 2);

  /** An operator on the opposite probability, a number, and perhaps further operands. */
  record Rewritten(Operator operator, Query opposite, Constant number, List<Query> others) {
    int[] values(Context context, Evaluator evaluator, BitSet needed) {
      List<int[]> columns =
          new ArrayList<>(
              List.of(
                  evaluator.values(opposite, needed),
                  States.fill(
                      new int[context.states()], needed, context.circuit().constant(number))));
      others.forEach(other -> columns.add(evaluator.values(other, needed)));
      return evaluator.inEachState(operator, columns.toArray(int[][]::new), needed);
    }
  }

  private Complements() {}

  static Optional<Rewritten> rewritten(Query.Apply apply, LabelledChain model) {
    List<Query> operands = apply.operands();
    boolean relation = apply.operator().isRelation();
    for (int at = 0; at < operands.size() && (relation || apply.operator() == Operator.SUM); at++) {
      Constant number = model.constantOf(operands.get(at)).orElse(Constant.ZERO);
      for (int other = 0; other < operands.size() && number.value().compareTo(HALF) > 0; other++) {
        Optional<Query> opposite =
            relation
                ? opposite(operands.get(other))
                : operands.get(other) instanceof Query.Apply negation
                        && negation.operator() == Operator.NEGATE
                        && number.equals(Constant.ONE)
                    ? opposite(negation.operands().get(0))
                    : Optional.empty();
        if (opposite.isPresent()) {
          List<Query> others = new ArrayList<>(operands);
          others.remove(Math.max(at, other));
          others.remove(Math.min(at, other));
          return Optional.of(
              new Rewritten(
                  other == 0 ? apply.operator().mirrored() : apply.operator(),
                  opposite.get(),
                  Constant.ONE.apply(Op.SUBTRACT, number),
                  others));
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Query> opposite(Query query) {
    if (!(query instanceof Query.Measure measure)) {
      return Optional.empty();
    }
    return switch (measure.kind()) {
      case UNTIL, NOT_UNTIL ->
          Optional.of(
              new Query.Measure(
                  measure.kind() == Query.Kind.UNTIL ? Query.Kind.NOT_UNTIL : Query.Kind.UNTIL,
                  measure.operands(),
                  measure.bounds()));
      case PATH -> {
        List<Query> operands = new ArrayList<>(measure.operands());
        operands.set(0, new Query.Path(Query.Connective.NOT, List.of(operands.get(0)), List.of()));
        yield Optional.of(new Query.Measure(measure.kind(), operands, List.of()));
      }
      case NEXT, STEADY ->
          !measure.bounds().isEmpty()
              ? Optional.empty()
              : Optional.of(
                  new Query.Measure(
                      measure.kind(),
                      List.of(new Query.Apply(Operator.NOT, measure.operands())),
                      List.of()));
      default -> Optional.empty();
    };
  }
}
