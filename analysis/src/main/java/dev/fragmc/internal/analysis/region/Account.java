package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a search went.
 *
 * @param boxes how many were bounded
 * @param remarks sentences for the user on what was left out, or why there is no proof
 * @param limit the run's own limit, {@code --timeout} or Ctrl-C, if that ended the search
 */
public record Account(
    Ending ending, long boxes, List<String> remarks, @Nullable FragmcException limit) {
  /** Why a search ended. */
  public enum Ending {
    /** The question is answered. */
    SETTLED,
    /** Its time was up, or the run was stopped. */
    OUT_OF_TIME,
    /** More time would not help; a remark says why. */
    STUCK
  }
}
