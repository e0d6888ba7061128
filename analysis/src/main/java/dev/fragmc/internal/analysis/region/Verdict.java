package dev.fragmc.internal.analysis.region;

import org.jspecify.annotations.Nullable;

/**
 * Whether a demand is met at all valid points of a region.
 *
 * @param worst the counterexample, or else the point that was found to come closest to one
 * @param bound no point's number is further towards a violation; NaN if no number is compared
 */
public record Verdict(Kind kind, @Nullable Witness worst, double bound, Account account) {
  /** Only the first two are proved. */
  public enum Kind {
    HOLDS,
    VIOLATED,
    UNKNOWN
  }
}
