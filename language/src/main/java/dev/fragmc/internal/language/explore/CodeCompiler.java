package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * Compiles terms to closures over packed states. Integer arithmetic runs on longs. Whatever
 * involves a real number is evaluated exactly, and remembered for the variables that it reads.
 */
public final class CodeCompiler {
  private final StateLayout layout;
  private final IdentityHashMap<Term, Code> compiled = new IdentityHashMap<>();

  CodeCompiler(StateLayout layout) {
    this.layout = layout;
  }

  public StateLayout layout() {
    return layout;
  }

  public Code compile(Term term) {
    if (term instanceof Term.Value value) {
      long number = value.constant().value().numerator().longValue();
      return state -> number;
    }
    if (term instanceof Term.Read read) {
      return layout.field(read.variable())::read;
    }
    if (term instanceof Term.Among among) {
      StateLayout.Field field = layout.field(among.variable());
      return state -> among.holdsFor(field.read(state)) ? 1 : 0;
    }
    Code code = compiled.get(term);
    if (code == null) {
      code = call((Term.Call) term);
      compiled.put(term, code);
    }
    return code;
  }

  private Code call(Term.Call call) {
    Operator operator = call.operator();
    if (operator == Operator.AND) {
      return new Guard(Guard.conjuncts(call), this);
    }
    for (Term operand : call.operands()) {
      if (operand.type() == Type.DOUBLE) {
        return exactly(call);
      }
    }
    if (operator.isRelation()) {
      return relation(call);
    }
    Code[] parts = new Code[call.operands().size()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = compile(call.operands().get(i));
    }
    Code first = parts[0];
    return switch (operator) {
      case NOT -> state -> first.run(state) ^ 1;
      case OR -> state -> Guard.decide(parts, 1, state);
      case IF ->
          state -> {
            int at = 0;
            while (at + 1 < parts.length && parts[at].run(state) == 0) {
              at += 2;
            }
            return parts[Math.min(at + 1, parts.length - 1)].run(state);
          };
      case FLOOR, CEIL, ROUND -> first;
      case SUM, NEGATE, PRODUCT, MIN, MAX, MOD -> state -> arithmetic(call, parts, state);
      default -> exactly(call);
    };
  }

  private long arithmetic(Term.Call call, Code[] parts, long[] state) {
    long result = parts[0].run(state);
    try {
      for (int i = 1; i < parts.length; i++) {
        long operand = parts[i].run(state);
        result =
            switch (call.operator()) {
              case SUM -> Math.addExact(result, operand);
              case PRODUCT -> Math.multiplyExact(result, operand);
              case MIN -> Math.min(result, operand);
              case MAX -> Math.max(result, operand);
              default -> Math.floorMod(result, Math.max(0, operand));
            };
      }
      return call.operator() == Operator.NEGATE ? Math.negateExact(result) : result;
    } catch (ArithmeticException e) {
      // The exact evaluator either gets past the overflow or names the cause.
      return exact(call, state);
    }
  }

  private Code relation(Term.Call call) {
    Code left = compile(call.operands().get(0));
    Code right = compile(call.operands().get(1));
    Operator operator = call.operator();
    long less = operator.holds(-1) ? 1 : 0;
    long equal = operator.holds(0) ? 1 : 0;
    long greater = operator.holds(1) ? 1 : 0;
    if (call.operands().get(0) instanceof Term.Read read
        && call.operands().get(1) instanceof Term.Value value) {
      StateLayout.Field field = layout.field(read.variable());
      long bound = value.constant().value().numerator().longValue();
      return state -> {
        long a = field.read(state);
        return a < bound ? less : a == bound ? equal : greater;
      };
    }
    return state -> {
      long a = left.run(state);
      long b = right.run(state);
      return a < b ? less : a == b ? equal : greater;
    };
  }

  private Code exactly(Term.Call call) {
    StateMemo<Long> memo = new StateMemo<>(layout, call.variables());
    Function<long[], Long> evaluation = state -> exact(call, state);
    return state -> memo.get(state, evaluation);
  }

  private long exact(Term.Call call, long[] state) {
    return Calls.evaluate(call, variable -> layout.value(state, variable))
        .value()
        .numerator()
        .longValueExact();
  }
}
