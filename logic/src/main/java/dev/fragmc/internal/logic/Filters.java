package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.NodeFunctions;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.BitSet;

/** Combines the values of several states into one. */
final class Filters {
  private static final String PURPOSE =
      "which state has the extreme value depends on the parameters";

  private Filters() {}

  static int aggregate(Context context, Query.Aggregate aggregate, int[] values, BitSet selected) {
    int[] chosen = new int[selected.cardinality()];
    int holding = 0;
    for (int i = 0, s = selected.nextSetBit(0); s >= 0; i++, s = selected.nextSetBit(s + 1)) {
      chosen[i] = values[s];
      holding += values[s] == Circuit.ZERO ? 0 : 1;
    }
    Circuit circuit = context.circuit();
    return switch (aggregate) {
      case COUNT -> circuit.constant(Rational.of(holding));
      case FORALL -> holding == chosen.length ? Circuit.ONE : Circuit.ZERO;
      case EXISTS -> holding > 0 ? Circuit.ONE : Circuit.ZERO;
      case SUM ->
          chosen.length == 0 ? Circuit.ZERO : NodeFunctions.apply(context, Operator.SUM, chosen);
      case AVG ->
          NodeFunctions.apply(
              context,
              Operator.PRODUCT,
              NodeFunctions.apply(context, Operator.SUM, some(chosen)),
              circuit.constant(Rational.of(1, chosen.length)));
      case MIN, MAX -> extreme(context, some(chosen), aggregate == Query.Aggregate.MIN);
      case RANGE -> shared(context, some(chosen));
      case STATE, FIRST -> {
        if (some(chosen).length > 1) {
          throw Failures.undefined(
              "the filter must select one state, but selects " + Words.grouped(chosen.length));
        }
        yield chosen[0];
      }
    };
  }

  private static int[] some(int[] chosen) {
    if (chosen.length == 0) {
      throw Failures.undefined("the filter selects no state");
    }
    return chosen;
  }

  private static int extreme(Context context, int[] chosen, boolean least) {
    return NodeFunctions.extreme(context, chosen, least, PURPOSE);
  }

  /** The least and the greatest value, or just one if they cannot be told apart. */
  static int[] ends(Context context, int[] chosen) {
    int least = extreme(context, some(chosen), true);
    int greatest = extreme(context, chosen, false);
    boolean finite = !Infinities.isInfinite(least) && !Infinities.isInfinite(greatest);
    if (least == greatest || (finite && number(context, least).equals(number(context, greatest)))) {
      return new int[] {least};
    }
    if (!finite || !Decision.isOpen(number(context, least), number(context, greatest))) {
      return new int[] {least, greatest};
    }
    Circuit circuit = context.circuit();
    return new int[] {
      circuit.isConstant(least)
          ? circuit.constant(number(context, least).covering(number(context, greatest)))
          : least
    };
  }

  private static int shared(Context context, int[] chosen) {
    int[] ends = ends(context, chosen);
    if (ends.length == 1) {
      return ends[0];
    }
    throw Failures.undefined(
        "the value ranges from "
            + text(context, ends[0])
            + " to "
            + text(context, ends[1])
            + " over the initial or selected states; ask for one number with filter(min, ...),"
            + " filter(max, ...) or filter(avg, ...), or for nothing but filter(range, ...)");
  }

  private static Constant number(Context context, int node) {
    return context.number(node, PURPOSE);
  }

  private static String text(Context context, int node) {
    return Numbers.text(
        Infinities.isInfinite(node)
            ? Infinities.toDouble(node)
            : number(context, node).value().doubleValue());
  }
}
