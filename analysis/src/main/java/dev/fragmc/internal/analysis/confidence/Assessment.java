package dev.fragmc.internal.analysis.confidence;

import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A confidence interval for a property. Its ends are proved, also if the account is not settled;
 * they may then be wider than need be, or infinite.
 *
 * @param estimate the value at the observed frequencies; null if there is none, as a remark says
 * @param verdict null if nothing is required
 * @param parameters those with observations that matter, the most promising first
 */
public record Assessment(
    double level,
    double lower,
    double upper,
    @Nullable Value estimate,
    Entry.@Nullable Comparison requirement,
    @Nullable Verdict verdict,
    List<Observed> parameters,
    Account account) {
  /** What holds of a requirement, at the level. */
  public enum Verdict {
    MET,
    VIOLATED,
    UNDECIDED
  }

  /**
   * A parameter with its interval.
   *
   * @param narrowing about how far the finite ends would move inwards with twice the observations
   *     of this parameter, at the same frequency; NaN if that cannot be told
   */
  public record Observed(String name, Tally tally, Domain.Range interval, double narrowing) {}

  /** Whether both ends are within the precision of values that the property takes. */
  public boolean converged() {
    return account.ending() == Account.Ending.SETTLED;
  }
}
