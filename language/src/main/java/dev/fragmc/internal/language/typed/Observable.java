package dev.fragmc.internal.language.typed;

/** Says how to fill one {@code Column} from the states of a model. */
public sealed interface Observable {
  /** The value of an expression. */
  record Expression(Term term) implements Observable {}

  /**
   * A structure's state rewards and, if asked, the mean transition reward of a step or time unit.
   */
  record Earnings(TypedModel.Rewards structure, boolean withTransitions) implements Observable {}

  /**
   * The same with transition rewards, for a property to which it matters which transition earns.
   */
  record StepEarnings(TypedModel.Rewards structure) implements Observable {}

  /** What the exploration knows of a state. */
  enum Builtin implements Observable {
    INITIAL,
    DEADLOCK,
    /** The state's position when states are sorted by their variables. */
    RANK
  }
}
