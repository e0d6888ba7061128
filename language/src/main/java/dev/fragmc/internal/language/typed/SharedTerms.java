package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands out one term for the repeats of a number, or of a test such as s=3 or !b, which are most of
 * a generated model. They cannot fail, so no message needs the place of a repeat. A new term may
 * take an older one's slot, which only loses some sharing.
 */
final class SharedTerms {
  private static final int SLOTS = 1 << 13;

  private final Term.@Nullable Value[] numbers = new Term.Value[SLOTS];
  private final Term.@Nullable Call[] tests = new Term.Call[SLOTS];

  /** The parser gives one object for each spelling of a number, so identity finds the repeats. */
  @SuppressWarnings("ReferenceEquality")
  Term number(Expr.Numeral numeral) {
    Rational value = numeral.value();
    int slot = hash(value) & (SLOTS - 1);
    Type type = numeral.whole() && value.bits() < 64 ? Type.INT : Type.DOUBLE;
    Term.Value known = numbers[slot];
    if (known == null || known.constant().value() != value || known.type() != type) {
      known = new Term.Value(type, Constant.of(value));
      numbers[slot] = known;
    }
    return known;
  }

  /** The checked term for a call on one or two operands, or null if it is no simple test. */
  @SuppressWarnings("ReferenceEquality")
  @Nullable Term test(Expr.Call written, Term first, Term last) {
    Operator operator = written.operator();
    if (!(first instanceof Term.Read read)) {
      return null;
    }
    int hash = 1237 * read.variable() + 97 * written.written().hashCode();
    if (last instanceof Term.Value value && operator.isRelation()) {
      hash += hash(value.constant().value());
    } else if (operator != Operator.NOT) {
      return null;
    }
    int slot = hash & (SLOTS - 1);
    Term.Call known = tests[slot];
    // <=> is = too, but on other types.
    if (known == null
        || known.operator() != operator
        || known.operands().get(0) != first
        || known.operands().get(known.operands().size() - 1) != last
        || written.written().equals("<=>")) {
      List<Term> operands = operator == Operator.NOT ? List.of(first) : List.of(first, last);
      known =
          (Term.Call) Calls.of(operator, operands, Calls.check(written, operands), written.place());
      tests[slot] = known;
    }
    return known;
  }

  private static int hash(Rational value) {
    return value.numerator().intValue() + 4099 * value.denominator().intValue();
  }
}
