package dev.fragmc.internal.markov.core;

import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.elimination.Forecast;

/** When a problem is left to the numeric engine, rather than eliminated. */
public enum Budget {
  /** Never: a closed form, or an exact number, at any cost. */
  UNLIMITED,
  /** Where elimination is predicted to cost too much. */
  DEFAULT,
  /** Always, except to settle a tie on a small chain. */
  NONE;

  /** The most operations that a closed form may take by default. */
  public static final long OPERATIONS = 30_000_000;

  /** Past this many operations on numbers, fractions have long been rounded anyway. */
  private static final long OPERATIONS_ON_NUMBERS = 2_000_000;

  /** Why a problem that is past the default budget has no closed form. */
  public static final String TOO_COSTLY =
      "eliminating its states would take more than " + Words.grouped(OPERATIONS) + " operations";

  /** False if no problem with so many states is past the budget. */
  public boolean mayBeExceededBy(int states) {
    return this == NONE
        || (this == DEFAULT && !Forecast.isSurelyWithin(states, OPERATIONS_ON_NUMBERS / 2.0));
  }

  public boolean isExceededBy(Problem problem, Monitor monitor) {
    return isExceededBy(problem, 1, monitor);
  }

  /** The same for a formula that would be derived several times over. */
  public boolean isExceededBy(Problem problem, int times, Monitor monitor) {
    if (!mayBeExceededBy(problem.states())) {
      return false;
    }
    boolean constant = problem.isConstant();
    // Finer rounding is asked for only where doubles could not decide something.
    boolean doubles = problem.circuit().rounding() == Rounding.DOUBLE;
    if (this == NONE && (doubles || !constant)) {
      return true;
    }
    double operations = constant && doubles ? OPERATIONS_ON_NUMBERS : (double) OPERATIONS / times;
    // An average takes two eliminations.
    operations /= problem.exits() == 0 ? 2 : 1;
    return !Forecast.isSurelyWithin(problem.states(), operations)
        && new Forecast(problem, monitor).exceeds(operations);
  }
}
