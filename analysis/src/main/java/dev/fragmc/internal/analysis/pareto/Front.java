package dev.fragmc.internal.analysis.pareto;

import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.runtime.Value;
import java.util.List;

/**
 * Points of which none is better than another in both objectives.
 *
 * @param steps from the best in the first objective to the best in the second; none if no point was
 *     found that meets the demands, and one if the objectives do not conflict
 * @param account of all searches together; settled only if each of them is
 */
public record Front(List<Step> steps, Account account) {
  /**
   * A point with the value of each objective.
   *
   * @param bound no valid point that meets the demands, and is as good as this one in the second
   *     objective, is better than this in the first; it may be infinite
   */
  public record Step(Witness first, Value second, double bound) {}
}
