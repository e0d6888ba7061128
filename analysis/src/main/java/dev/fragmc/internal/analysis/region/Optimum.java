package dev.fragmc.internal.analysis.region;

import org.jspecify.annotations.Nullable;

/**
 * The best point that was found, and what none passes.
 *
 * @param best null if no point was found that meets the demands; if the search is settled, there is
 *     none
 * @param bound no valid point of the region that meets the demands is better; it may be infinite
 */
public record Optimum(@Nullable Witness best, double bound, Account account) {
  /** Whether value and bound are within the precision. */
  public boolean converged() {
    return best != null && account.ending() == Account.Ending.SETTLED;
  }
}
