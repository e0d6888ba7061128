package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.query.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression of a model or a property, as written. */
public sealed interface Expr {
  Place place();

  /**
   * One of the kinds that large models have by the hundred thousand. It holds the parts of its
   * place, which saves an object.
   */
  sealed interface Compact extends Expr {
    Source source();

    int offset();

    @Override
    default Place place() {
      return new Place(source(), offset());
    }
  }

  /** A number; it is {@code whole} if written with neither point nor exponent. */
  record Numeral(Rational value, boolean whole, Source source, int offset) implements Compact {
    public Numeral(Rational value, boolean whole, Place place) {
      this(value, whole, place.source(), place.offset());
    }
  }

  /** True or false. */
  record Truth(boolean value, Source source, int offset) implements Compact {}

  /** A constant, formula or variable. */
  record Name(String name, Source source, int offset) implements Compact {
    public Name(String name, Place place) {
      this(name, place.source(), place.offset());
    }
  }

  /** A label or a property's name, in quotes. */
  record Quoted(String name, Place place) implements Expr {}

  /** A function by its name, which a renaming may still change; see {@link Builtins}. */
  record Function(String name, List<Expr> arguments, Place place) implements Expr {}

  /** An operator; {@code written} is its spelling, for messages. */
  record Call(Operator operator, String written, List<Expr> operands, Source source, int offset)
      implements Compact {
    public Call(Operator operator, String written, List<Expr> operands, Place place) {
      this(operator, written, operands, place.source(), place.offset());
    }
  }

  /** One of X, F, G, U, W and R on paths. */
  record Temporal(char operator, List<Expr> operands, List<Span> bounds, Place place)
      implements Expr {}

  /** A path among those that satisfy a condition; it stands only as the body of a measure. */
  record Conditional(Expr path, Expr condition, Place place) implements Expr {}

  /** A bound on a path: on time, or on the reward of {@code structure}. */
  record Span(
      @Nullable Expr structure,
      @Nullable Expr low,
      boolean lowOpen,
      @Nullable Expr high,
      boolean highOpen) {}

  /** One of C, I and S inside R, earned only in the states of {@code restriction} if given. */
  record RewardPath(char kind, @Nullable Span bound, @Nullable Expr restriction, Place place)
      implements Expr {}

  /**
   * One of P, R, S, T, E and A, asking for its value. A threshold is a {@link Call} around it. L is
   * JANI's long-run average: S if the body is a truth value, and else that of the structure.
   */
  record Measure(char kind, @Nullable Expr structure, Expr body, Place place) implements Expr {}

  /** A reward that is written where a structure would be named: in each state, and on each step. */
  record Earned(@Nullable Expr inStates, @Nullable Expr onSteps, Place place) implements Expr {}

  /** A filter; without {@code states} it selects all. */
  record Filter(String aggregate, Expr operand, @Nullable Expr states, Place place)
      implements Expr {}

  /** A construct of PRISM's that fragmc reads but cannot check. */
  record Unsupported(String what, Place place) implements Expr {}
}
