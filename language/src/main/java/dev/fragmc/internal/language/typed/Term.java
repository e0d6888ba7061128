package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.BitSet;
import java.util.List;

/** A type-checked expression. Truth values are 0 and 1. */
public sealed interface Term {

  Type type();

  default boolean readsState() {
    return this instanceof Read || this instanceof Among;
  }

  default boolean isParametric() {
    return this instanceof Parameter;
  }

  /** Whether it is a rational function of the parameters. */
  default boolean isRational() {
    return true;
  }

  /** The number of nodes when shared parts are written out. */
  default long size() {
    return 1;
  }

  default int depth() {
    return 1;
  }

  /** A known value. */
  record Value(Type type, Constant constant) implements Term {
    public static final Term TRUE = new Value(Type.BOOL, Constant.ONE);
    public static final Term FALSE = new Value(Type.BOOL, Constant.ZERO);
    static final Term ZERO = new Value(Type.INT, Constant.ZERO);
    static final Term ONE = new Value(Type.INT, Constant.ONE);
  }

  /** The value of a state variable. */
  record Read(Type type, int variable) implements Term {}

  /** Whether a state is among some, which are sorted, by the variable that holds its number. */
  record Among(int variable, int[] members) implements Term {
    @Override
    public Type type() {
      return Type.BOOL;
    }

    public boolean holdsFor(long value) {
      return java.util.Arrays.binarySearch(members, (int) value) >= 0;
    }
  }

  /** A parameter, by its index. One that is an int stands only in the bounds of properties. */
  record Parameter(int index, String name, Type type) implements Term {
    public Parameter(int index, String name) {
      this(index, name, Type.DOUBLE);
    }
  }

  /**
   * An operator on terms. One on values alone is left only where it fails, which it does when used.
   */
  record Call(
      Operator operator,
      List<Term> operands,
      Type type,
      Place place,
      boolean readsState,
      boolean isParametric,
      boolean isRational,
      long size,
      int depth)
      implements Term {}

  /** A part of a property that cannot be evaluated by looking at one state. */
  record Nested(Query query, Type type, long size, int depth) implements Term {}

  /** The indices of the variables that a term reads. */
  default BitSet variables() {
    BitSet found = new BitSet();
    collectVariables(this, found);
    return found;
  }

  private static void collectVariables(Term term, BitSet found) {
    if (term instanceof Read read) {
      found.set(read.variable());
    } else if (term instanceof Among among) {
      found.set(among.variable());
    } else if (term instanceof Call call && call.readsState()) {
      for (Term operand : call.operands()) {
        collectVariables(operand, found);
      }
    }
  }

  /** The name of a parameter in a parametric term. */
  default String someParameter() {
    Term term = this;
    while (term instanceof Call call) {
      term = call.operands().stream().filter(Term::isParametric).findFirst().orElseThrow();
    }
    return ((Parameter) term).name();
  }
}
