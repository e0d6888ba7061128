package dev.fragmc.internal.logic.query;

import dev.fragmc.internal.logic.model.LabelledChain;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A property with its names resolved. It has a value in each state of a {@link LabelledChain}. */
public sealed interface Query {
  /** The operands whose values in the same state, or in others, this one is made from. */
  List<Query> operands();

  default List<Bound> bounds() {
    return List.of();
  }

  /** One of the chain's columns. */
  record Atom(int column) implements Query {
    @Override
    public List<Query> operands() {
      return List.of();
    }
  }

  /** An operator applied state by state. */
  record Apply(Operator operator, List<Query> operands) implements Query {}

  /** A probability or an expectation over the paths from a state. */
  record Measure(Kind kind, List<Query> operands, List<Bound> bounds) implements Query {}

  /**
   * Part of a nested path formula. It has no value in a state, and stands only in another such
   * part, or in a measure of the kind {@link Kind#PATH} or {@link Kind#REWARD_ALONG}.
   */
  record Path(Connective connective, List<Query> operands, List<Bound> bounds) implements Query {}

  /** What a {@link Path} is made with. Only an until takes a bound, on its steps. */
  enum Connective {
    NOT,
    NEXT,
    AND,
    OR,
    UNTIL;

    public int operands() {
      return this == NOT || this == NEXT ? 1 : 2;
    }
  }

  /** One value from those of the first operand in the states that the second selects. */
  record Filter(Aggregate aggregate, List<Query> operands) implements Query {}

  /** A query whose formula in every state is a column. That holds at graph-preserving points. */
  record Precomputed(int column, Query original) implements Query {
    @Override
    public List<Query> operands() {
      return List.of(original);
    }
  }

  /** An interval of steps or time or, with {@code rewards}, of accumulated reward. */
  record Bound(
      @Nullable Query rewards,
      @Nullable Query low,
      boolean lowOpen,
      @Nullable Query high,
      boolean highOpen) {}

  /** What a {@link Measure} measures, and from which operands. */
  enum Kind {
    /** The probability of {@code X goal}. */
    NEXT,
    /** The probability of {@code stay U goal}. */
    UNTIL,
    /**
     * The probability that {@code stay U goal} fails, which gives G, W and R with no subtraction.
     */
    NOT_UNTIL,
    /** The probability of a path formula; with a second one, under that condition. */
    PATH,
    /** The long-run probability of a set of states. */
    STEADY,
    /** Whether {@code stay U goal} fails on some path, even one of probability 0. */
    SOME_PATH_FAILS,
    /** The rewards earned until the goal. */
    REWARD_UNTIL,
    /**
     * The rewards earned until a co-safe formula is met; with a second one, under that condition.
     */
    REWARD_ALONG,
    /** The rewards of the state at the bound. */
    REWARD_AT,
    /** The rewards earned within the bound. */
    REWARD_DURING,
    /** The rewards earned for ever. */
    REWARD_TOTAL,
    /** The long-run average of the rewards. */
    REWARD_RATE;

    public boolean takesPaths() {
      return this == PATH || this == REWARD_ALONG;
    }

    public boolean isProbability() {
      return compareTo(STEADY) <= 0;
    }
  }

  /** How a {@link Filter} combines values. */
  enum Aggregate {
    MIN,
    MAX,
    SUM,
    AVG,
    COUNT,
    FORALL,
    EXISTS,
    /** The value in the only selected state. */
    STATE,
    /** The value in the selected state for which a third operand is least. */
    FIRST,
    /** The value that all selected states share. */
    RANGE;

    /** Whether it has no value over no state. */
    public boolean needsAState() {
      return this != SUM && this != COUNT && this != FORALL && this != EXISTS;
    }

    /** Whether the value stays the same when equivalent states are merged. */
    public boolean survivesLumping() {
      return this == MIN || this == MAX || this == FORALL || this == EXISTS || this == RANGE;
    }
  }
}
